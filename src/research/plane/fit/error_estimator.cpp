#include "research/plane/fit/error_estimator.hpp"

#include "fit/limits.hpp"

namespace fluidtab::plane {
namespace {

constexpr double error_ratio_of_no_answer = 1e3;
// Where refinement stops at a size, a liquid's compressibility must not have starved the values.
constexpr double heaviest_compressibility_error_ratio = 3;

double scale_for(Property property, const Sample& truth, const FluidConstants& fluid) {
    return truth.zones == zone::two_phase
               ? error_scale(property, value_of(truth.state, property), fluid)
               : error_scale(property, truth.state, fluid);
}

// The largest error among p, T, rho, u, h and s, each on its scale.
double state_error(const LocalState& found, const Sample& truth, const FluidConstants& fluid) {
    double worst = 0;
    for (const Property property : state_properties) {
        const double miss = (found.*member_of(property)).value - value_of(truth.state, property);
        worst = std::max(
            worst, std::isfinite(miss) ? std::abs(miss) / scale_for(property, truth, fluid) : 1.0);
    }
    return worst;
}

// NaN for a two-phase state, which has no slopes to compare with.
double slope_error(const LocalState& found, const Sample& truth, Pair pair,
                   const FluidConstants& fluid) {
    double worst = no_value;
    for (const auto& [by, held] : {pair, Pair{pair.second, pair.first}}) {
        const Dual true_by = with_slopes(truth.state, by);
        const Dual true_held = with_slopes(truth.state, held);
        for (const Property of : {Property::p, Property::T, Property::rho, Property::s}) {
            if (of != by && of != held) {
                const double slope = partial(with_slopes(truth.state, of), true_by, true_held);
                const double miss =
                    partial(found.*member_of(of), found.*member_of(by), found.*member_of(held)) -
                    slope;
                const double floor = scale_for(of, truth, fluid) / scale_for(by, truth, fluid);
                worst = std::fmax(worst, std::abs(miss) / std::max(std::abs(slope), floor));
            }
        }
    }
    return worst;
}

// A liquid's density changes so little with p that its other slopes say nothing of dp/drho|s. The
// reciprocal is measured, since that stays finite: an error e in it makes one of e / (1 - e).
double compressibility_error_ratio(const LocalState& found, const Sample& truth, double tolerance) {
    const double limit = derivative_limit_factor * tolerance;
    const double error =
        std::abs(partial(found.rho, found.p, found.s) * truth.state.c_squared() - 1);
    return std::min(error * (1 + limit) / limit, heaviest_compressibility_error_ratio);
}

Cursor cursor_for(const Sample& truth, const DomainSampler& domain) {
    return {truth.zones == zone::two_phase ? zone::two_phase : domain.side_of(truth.state)};
}

}  // namespace

double error_over_limit(const LocalState& found, const Sample& truth, const DomainSampler& domain) {
    const Info& info = domain.job().info;
    const FluidConstants& fluid = info.constants;
    // A smaller box than the promise's, so that a cell on its edge keeps the strict limits.
    const double within =
        std::min(critical_distance(truth.state.p, truth.state.T, fluid) / 0.75, 1.0);
    const bool box = within < 1;
    double worst = state_error(found, truth, fluid) / limit_factor(Property::T, box);
    const std::array<std::pair<Property, double>, 5> others{{{Property::c, found.c.value},
                                                             {Property::cp, 1 / found.cp.value},
                                                             {Property::cv, found.cv.value},
                                                             {Property::mu, found.mu.value},
                                                             {Property::k, found.k.value}}};
    const double* expected = &truth.values[all_channels - others.size()];
    for (const auto& [property, value] : others) {
        // Beyond a tenth, an error between samples is no longer close to theirs. Within the box
        // the limit fades, since a sample there may be the only sign of an error just outside.
        const double factor = std::min(limit_factor(property, false), 0.1 / info.tolerance);
        worst =
            std::fmax(worst, std::abs(std::log(value / *expected++)) * within * within / factor);
    }
    if (!box) {
        worst = std::fmax(worst, slope_error(found, truth, domain.layout().pair(), fluid) /
                                     derivative_limit_factor);
        worst = std::fmax(
            worst, info.tolerance * compressibility_error_ratio(found, truth, info.tolerance));
    }
    return worst / info.tolerance;
}

double error_over_limit(const PlaneModel& model, const Sample& truth, const DomainSampler& domain) {
    LocalState found;
    Cursor cursor = cursor_for(truth, domain);
    const Status status =
        model.interpolate(model.layout().query(truth.place),
                          {.slopes = true, .heat_capacities = true}, false, cursor, found);
    return status == Status::ok ? error_over_limit(found, truth, domain) : error_ratio_of_no_answer;
}

double edge_error(const PlaneModel& model, DomainSampler& domain) {
    const auto steps = [](const Sample& a, const Sample& b) {
        return 128 * cell_distance(a.place, b.place);
    };
    double worst = 0;
    for (const Chain& chain : domain.trace(steps)) {
        for (const Sample& sample : chain.samples) {
            LocalState found;
            Cursor cursor = cursor_for(sample, domain);
            // The interpolant itself decides the range, even where a model goes on to average
            // nodes.
            if (chain.kind == Chain::edge &&
                !in_critical_box(sample.state.p, sample.state.T, domain.job().info.constants) &&
                model.PlaneModel::interpolate(model.layout().query(sample.place), {}, false, cursor,
                                              found) == Status::ok) {
                worst = std::max(worst, state_error(found, sample, domain.job().info.constants));
            }
        }
    }
    return worst;
}

}  // namespace fluidtab::plane
