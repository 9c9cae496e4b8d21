#include "table/mixture/mixture_model.hpp"

#include <algorithm>

#include "fluidtab/core/quiet_arithmetic.hpp"
#include "fluidtab/core/roots.hpp"
#include "table/mixture/states.hpp"
#include "table/outside.hpp"

namespace fluidtab {
namespace {

constexpr bool is_vapour_share(Property property) {
    return property == Property::Q || property == Property::Q_mole;
}

constexpr std::size_t input_channel(Property property) {
    switch (property) {
        case Property::T: return mixtures::channel::T;
        case Property::h: return mixtures::channel::h;
        case Property::s: return mixtures::channel::s;
        case Property::Q: return mixtures::channel::Q;
        default: return mixtures::channel::Q_mole;
    }
}

// Whether a LocalState is too little for this output.
constexpr bool needs_full_state(Output output) {
    const auto is_stored_apart = [](Property property) {
        return property >= Property::alpha && property <= Property::kappa_vapour;
    };
    return !output.is_second_derivative &&
           (is_stored_apart(output.property) || is_stored_apart(output.by) ||
            is_stored_apart(output.constant));
}

const MixtureModel* as_mixture(const Table& table) {
    return dynamic_cast<const MixtureModel*>(&table.model());
}

}  // namespace

bool MixtureModel::accepts(Pair pair) const noexcept {
    if (is_vapour_share(pair.second)) {
        return pair.first == Property::p || pair.first == Property::T;
    }
    return pair.first == Property::p &&
           PropertySet{Property::T, Property::h, Property::s}.contains(pair.second);
}

Status MixtureModel::locate_on_isobar(double p, Property property, double value,
                                      mixtures::LocatedState& location) const noexcept {
    constexpr double round_off = 1e-13;
    if (p < info().p.min * (1 - round_off) || p > info().p.max * (1 + round_off)) {
        return Status::outside_range;
    }
    if (p > covered().max * (1 + round_off)) {
        const bool beyond = property == Property::T
                                ? !info().T.contains(value)
                                : is_vapour_share(property) && !Interval{0, 1}.contains(value);
        return beyond ? Status::outside_range : Status::not_covered;
    }
    const mixtures::Band* band = &bands_.back();
    while (band != bands_.data() && p < band->outline().p.min) {
        --band;
    }
    return band->locate(p, input_channel(property), value, location) ? Status::ok
                                                                     : Status::outside_range;
}

// A dew line may turn back in temperature. This finds the lower of its two pressures.
Status MixtureModel::locate_on_isotherm(double T, Value quality,
                                        mixtures::LocatedState& location) const noexcept {
    if (!info().T.contains(T) || !Interval{0, 1}.contains(quality.value)) {
        return Status::outside_range;
    }
    double miss = HUGE_VAL;
    const auto residual = [&](double ln_p) -> core::Residual {
        const double p = std::clamp(std::exp(ln_p), covered().min, covered().max);
        if (locate_on_isobar(p, quality.property, quality.value, location) != Status::ok) {
            miss = -HUGE_VAL;  // that state is colder than the range
            return {miss, no_value};
        }
        const Dual found = location.point.value(mixtures::channel::T);
        const Dual held = location.point.value(input_channel(quality.property));
        const bool on_edge = location.point.fraction() == 1 || quality.value == 0;
        const double by_x = on_edge ? found.dx : partial(found, {0, 1, 0}, held);
        miss = found.value - T;
        return {by_x < 0 && miss < 0 ? HUGE_VAL : miss, by_x / (1 - location.point.row().Pr)};
    };
    const double low = std::log(covered().min);
    const double high = std::log(covered().max);
    const double ln_p = core::find_root(residual, low, high, high - 1, 1e-14 * T);
    if (std::abs(miss) <= 1e-9 * T) {
        return Status::ok;
    }
    // Two bands may leave a gap as wide as the tolerance.
    if (ln_p > low && ln_p < high && std::abs(miss) <= info().tolerance * T) {
        return Status::ok;
    }
    return ln_p >= high && info().p.max > covered().max ? Status::not_covered
                                                        : Status::outside_range;
}

Status MixtureModel::locate(const Query& query, mixtures::LocatedState& location) const noexcept {
    if (query.pair.first == Property::T) {
        return locate_on_isotherm(query.first, {query.pair.second, query.second}, location);
    }
    const Status status = locate_on_isobar(query.first, query.pair.second, query.second, location);
    if (status != Status::ok) {
        return status;
    }
    // The source's own state on an edge of the range must have an answer.
    const bool given = query.pair.second == Property::T;
    const double slack = given ? 1e-13 : info().tolerance;
    const double T = given ? query.second : location.point.value(mixtures::channel::T).value;
    return T >= info().T.min * (1 - slack) && T <= info().T.max * (1 + slack)
               ? Status::ok
               : Status::outside_range;
}

bool MixtureModel::locate_answered(const Query& query, Status status,
                                   mixtures::LocatedState& location) const noexcept {
    if (status == Status::clamped || status == Status::extrapolated) {
        return locate(nearest_inside(*this, query), location) == Status::ok;
    }
    return (status == Status::ok || status == Status::missing_property) &&
           locate(query, location) == Status::ok;
}

Status MixtureModel::solve(const Query& query, Needs needs, Phase /*hint*/,
                           LocalState& state) const noexcept {
    mixtures::LocatedState location;
    const Status status = locate(query, location);
    if (status != Status::ok) {
        return status;
    }
    mixtures::evaluate(location, info(), needs, state);
    (state.*member_of(query.pair.first)).value = query.first;
    if (const auto member = member_of(query.pair.second)) {
        (state.*member).value = query.second;
    }
    return status;
}

std::size_t MixtureModel::eval(const Batch& batch) const noexcept {
    Needs needs = batch.needs;
    bool any = false;
    for (const Column& column : batch.columns) {
        any = any || needs_full_state(column.output);
    }
    if (!any) {
        return Model::eval(batch);
    }
    constexpr PropertySet transport{Property::mu_liquid, Property::mu_vapour, Property::k_liquid,
                                    Property::k_vapour};
    needs.transport = needs.transport || batch.request.valued.contains_any(transport) ||
                      batch.request.differentiated.contains_any(transport);

    std::size_t flagged = 0;
    for (std::size_t index = 0; index < batch.count; ++index) {
        const Status status = eval_one(batch, index);
        flagged += status == Status::ok ? 0U : 1U;
        mixtures::LocatedState location;
        if (!locate_answered(batch.query(index), status, location)) {
            continue;
        }
        const mixtures::FullState state(location, info(), needs);
        for (const auto& [output, values] : batch.columns) {
            if (needs_full_state(output)) {
                const Dual of = state[output.property];
                values[index] = output.is_derivative
                                    ? partial(of, state[output.by], state[output.constant])
                                    : of.value;
            }
        }
    }
    return flagged;
}

Status MixtureModel::compositions(const Query& query, std::span<double> liquid,
                                  std::span<double> vapour, Options options) const noexcept {
    LocalState state;
    const Status status = answer(query, {}, options, state);
    if (mixtures::LocatedState location; locate_answered(query, status, location)) {
        mixtures::phase_fractions(location, Side::liquid, overall_, liquid);
        mixtures::phase_fractions(location, Side::vapour, overall_, vapour);
    }
    return status;
}

std::span<const Component> components(const Table& table) noexcept {
    const MixtureModel* model = as_mixture(table);
    return model != nullptr ? model->components() : std::span<const Component>();
}

Interval covered_pressures(const Table& table) noexcept {
    const MixtureModel* model = as_mixture(table);
    return model != nullptr ? model->covered() : table.info().p;
}

Status phase_compositions(const Table& table, Value first, Value second, std::span<double> liquid,
                          std::span<double> vapour, Options options) noexcept {
    const core::QuietArithmetic quiet;
    std::fill(liquid.begin(), liquid.end(), no_value);
    std::fill(vapour.begin(), vapour.end(), no_value);
    const MixtureModel* model = as_mixture(table);
    if (model == nullptr) {
        return Status::missing_property;
    }
    if (liquid.size() != model->components().size() || vapour.size() != liquid.size()) {
        return Status::invalid_input;
    }
    return model->compositions(make_query(first, second), liquid, vapour, options);
}

}  // namespace fluidtab
