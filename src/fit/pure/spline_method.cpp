#include "fit/pure/spline_method.hpp"

#include <algorithm>
#include <cmath>

#include "fit/limits.hpp"
#include "fit/pure/refinement.hpp"
#include "fit/pure/saturation_fit.hpp"
#include "fluidtab/core/located_state.hpp"
#include "table/spline/spline_view.hpp"

namespace fluidtab {
namespace {

std::vector<Pair> native_pairs(const BuildRequest& request) {
    for (const Pair pair : request.pairs) {
        if (canonical(pair) != pressure_enthalpy && canonical(pair) != density_energy) {
            throw RequestError("'" + name(pair) +
                               "' is not a native pair; choose p,h or rho,u or both. The other "
                               "pairs come with these");
        }
    }
    std::vector<Pair> pairs;
    for (const Pair native : {pressure_enthalpy, density_energy}) {
        const auto is_native = [&](Pair pair) { return canonical(pair) == native; };
        if (request.pairs.empty() ||
            std::any_of(request.pairs.begin(), request.pairs.end(), is_native)) {
            pairs.push_back(native);
        }
    }
    return pairs;
}

// The extremes of rho, u, h and s over a range lie on its boundary.
class Extents {
public:
    Extents(Job& job, Domain& domain) : info_(job.info) {
        // Fine enough in p and T that an extreme between two states is missed by far less than
        // the margin of axis().
        const Trace::Distance distance = [&](const SourceState& a, const SourceState& b) {
            return std::max(std::abs(a.T - b.T) / (info_.T.max - info_.T.min),
                            std::abs(a.p - b.p) / (info_.p.max - info_.p.min));
        };
        for (Trace& trace : domain.traces()) {
            const auto states = trace.states(job.workers.sampler(), distance, 1.0 / 200);
            states_.insert(states_.end(), states.begin(), states.end());
        }
    }

    Interval of(Property property) const {
        Interval range;
        for (const SourceState& state : states_) {
            const double value = value_of(state, property);
            range = {std::fmin(range.min, value), std::fmax(range.max, value)};
        }
        if (!(range.min < range.max)) {
            throw SourceError("the source gives no states on the edges of the range");
        }
        return range;
    }

    // With a margin for states on the edge whose inputs carry the table's own error.
    Interval axis(Property property) const {
        const double slack = 2 * info_.tolerance;
        if (property == Property::p) {
            return {info_.p.min * (1 - slack), info_.p.max * (1 + slack)};
        }
        const Interval range = of(property);
        const double margin = std::max(1e-4, 2 * slack);
        if (property == Property::rho) {
            return {range.min * (1 - margin), range.max * (1 + margin)};
        }
        const double step = margin * (range.max - range.min);
        return {range.min - step, range.max + step};
    }

private:
    const Info& info_;
    std::vector<SourceState> states_;
};

void write_grid(Job& job, const std::string& name, const TensorSpline& spline) {
    job.archive.put(name + ".x", spline.x.breaks());
    job.archive.put(name + ".y", spline.y.breaks());
    job.archive.put(name + ".x_basis", spline.x_basis);
    job.archive.put(name + ".y_basis", spline.y_basis);
    job.info.details.emplace_back(
        name + " intervals",
        std::to_string(spline.x.intervals()) + " x " + std::to_string(spline.y.intervals()));
}

void write_coefficients(Job& job, const std::string& name, const TensorSpline& spline,
                        std::size_t first, std::size_t count) {
    std::vector<double> coefficients;
    coefficients.reserve(spline.nodes.size() * count);
    for (std::size_t node = 0; node < spline.nodes.size(); ++node) {
        const double* values = &spline.coefficients[node * spline.channels + first];
        coefficients.insert(coefficients.end(), values, values + count);
    }
    job.archive.put(name, coefficients);
}

void write_surface(Job& job, const FittedSurface& surface, Pair pair) {
    const std::string prefix = name(pair);
    write_grid(job, prefix, surface.spline);
    job.archive.put(prefix + ".cells", surface.flags);
    write_coefficients(job, prefix + ".main", surface.spline, 0, core::channel::count);
    write_coefficients(job, prefix + ".heat", surface.spline, core::channel::count, 2);
}

// Where the fit misses T on an end of the range, as beside helium's lambda line, the range reaches
// that much further. Such states then have an answer, and their error is measured and mapped.
void write_reach(Job& job, const core::View& view) {
    constexpr int steps = 600;
    const Info& info = job.info;
    std::array<double, 2> reach{};
    for (std::size_t end = 0; end < reach.size(); ++end) {
        const double T = end == 0 ? info.T.min : info.T.max;
        for (int n = 0; n <= steps; ++n) {
            const double share = static_cast<double>(n) / steps;
            const double p = n % 2 == 0 ? std::lerp(info.p.min, info.p.max, share)
                                        : info.p.min * std::pow(info.p.max / info.p.min, share);
            const Sampler::Result truth = job.workers.sampler().at(p, T);
            for (const Pair pair : truth && !in_critical_box(p, T, info.constants)
                                       ? info.native_pairs
                                       : std::vector<Pair>()) {
                const core::Surface& surface = *route_of(view, pair).surface;
                const core::LocatedState located = locate_on_surface(
                    surface, value_of(*truth, pair.first), value_of(*truth, pair.second));
                core::LocalState<double> state;
                if (located.kind == core::LocatedState::Kind::surface) {
                    evaluate(view, surface, located, {}, state);
                    reach[end] = std::max(reach[end], 2 * std::abs(state.T / T - 1));
                }
            }
        }
    }
    if (std::max(reach[0], reach[1]) > 1.5 * view.range.slack) {
        job.archive.put("range.reach", reach);
    }
}

}  // namespace

void fit_spline_table(Job& job) {
    Info& info = job.info;
    info.native_pairs = native_pairs(job.request);

    const bool condenses = info.constants.condenses && info.T.min < info.constants.Tc;
    if (condenses) {
        fit_saturation(job);
    }
    const Archive curves = job.archive.finish();
    std::optional<Saturation> line;
    const Saturation* saturation = condenses ? &line.emplace(curves, info) : nullptr;

    Domain domain(info, saturation, job.workers.sampler());
    const Extents extents(job, domain);
    info.rho = extents.of(Property::rho);
    info.s = extents.of(Property::s);
    const std::vector<Sample> spot_checks = draw_spot_checks(job.workers, info);
    const auto refine = [&](Pair pair) {
        return refine_surface(job, domain, spot_checks, Target(job, pair), extents.axis(pair.first),
                              extents.axis(pair.second));
    };
    for (const Pair pair : info.native_pairs) {
        write_surface(job, refine(pair), pair);
    }
    if (info.properties.contains_any({Property::mu, Property::k})) {
        const TensorSpline transport = refine(density_temperature).spline;
        write_grid(job, "transport", transport);
        write_coefficients(job, "transport", transport, 0, 2);
    }

    job.workers.stage("initial guesses");
    const Archive fitted = job.archive.finish();
    const SplineView view(fitted, info);
    for (const auto& [section, values] : view.made_guesses()) {
        job.archive.put(section, values);
    }
    write_reach(job, view.view());
    if (condenses) {
        fit_saturated_responses(job, view.view());
    }
}

}  // namespace fluidtab
