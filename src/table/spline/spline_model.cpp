#include "table/spline/spline_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "table/spline/block.hpp"

namespace fluidtab {
namespace {

constexpr Pair pressure_temperature{Property::p, Property::T};
constexpr Pair temperature_entropy{Property::T, Property::s};
constexpr std::size_t smallest_block = 4;  // fewer states are quicker one by one

bool is_saturated(Pair pair) {
    return pair.second == Property::Q && (pair.first == Property::p || pair.first == Property::T);
}

// An inversion magnifies the surface's error, by |s|/cv for T from (rho,s). A state on the range's
// edge may then seem to lie beyond it, by as much as an error of tol in the target would move it.
bool may_be_in_range(const Chart& chart, const Site& site, const Query& query, const Info& info) {
    LocalState state;
    chart.describe(site, {.slopes = true}, state);
    const Dual held = state.*member_of(query.pair.first);
    const Dual target = state.*member_of(query.pair.second);
    const double p_scale = pressure_scale(state.p.value, state.rho.value, state.c.value);
    const double scale = query.pair.second == Property::p
                             ? p_scale
                             : error_scale(query.pair.second, query.second, info.constants);
    const auto moved_in = [&](Property property, Interval range, double own_scale) {
        const Dual of = state.*member_of(property);
        if (property == query.pair.first || property == query.pair.second) {
            return property == query.pair.first ? query.first : query.second;
        }
        const double reach =
            info.tolerance * std::min(std::abs(partial(of, target, held)) * scale, 100 * own_scale);
        return of.value +
               std::min(std::max(std::clamp(of.value, range.min, range.max) - of.value, -reach),
                        reach);
    };
    const double p = moved_in(Property::p, info.p, p_scale);
    const bool p_is_input = query.pair.first == Property::p || query.pair.second == Property::p;
    return chart.in_range(p, moved_in(Property::T, info.T, state.T.value),
                          p_is_input ? p : p_scale);
}

}  // namespace

SplineModel::SplineModel(Archive file, Info description)
    : Model(std::move(file), std::move(description)) {
    if (archive().has("saturation.breaks")) {
        saturation_.emplace(archive(), info());
    }
    for (const Pair pair : info().native_pairs) {
        if (pair != pressure_enthalpy && pair != density_energy) {
            throw_malformed("info: pair", "is not a pair of the spline method");
        }
        (pair == pressure_enthalpy ? by_pressure_ : by_density_)
            .emplace(archive(), info(), pair, saturation());
    }
    if (!by_pressure_ && !by_density_) {
        throw_malformed("info: pair", "is missing");
    }
    for (const Line line : inverted_lines) {
        if (const Chart* chart = native_chart(line.native)) {
            inversions_.emplace_back(archive(), *chart, line);
        }
    }
}

const Chart* SplineModel::native_chart(Pair pair) const noexcept {
    if (pair == pressure_enthalpy && by_pressure_) {
        return &*by_pressure_;
    }
    return pair == density_energy && by_density_ ? &*by_density_ : nullptr;
}

const Inversion* SplineModel::inversion(Pair pair) const noexcept {
    for (const Inversion& candidate : inversions_) {
        if (candidate.line().pair == pair) {
            return &candidate;
        }
    }
    return nullptr;
}

bool SplineModel::accepts(Pair pair) const noexcept {
    return native_chart(pair) != nullptr || inversion(pair) != nullptr || is_saturated(pair) ||
           (pair == temperature_entropy && by_pressure_);
}

Site SplineModel::find_saturated(const Query& query) const noexcept {
    const double Q = query.second;
    if (!saturation_ || Q < 0 || Q > 1) {
        return {};
    }
    const double x = query.pair.first == Property::p
                         ? Saturation::coordinate(query.first, saturation_->pc())
                         : saturation_->at_temperature(query.first, Q).value_or(no_value);
    return x >= saturation_->bottom() ? Site{.kind = Site::Kind::dome, .dome = {x, Q}} : Site{};
}

Status SplineModel::solve(const Query& query, Needs needs, Phase hint,
                          LocalState& state) const noexcept {
    const Chart* chart = native_chart(query.pair);
    Site site;
    if (chart != nullptr) {
        site = chart->find(query.first, query.second);
    } else if (const Inversion* line = inversion(query.pair)) {
        chart = &line->chart();
        site = line->find(query.first, query.second, hint);
    } else {
        chart = by_pressure_ ? &*by_pressure_ : &*by_density_;
        site = is_saturated(query.pair) ? find_saturated(query)
                                        : find_on_isotherm(*inversion(pressure_temperature),
                                                           *inversion({Property::p, Property::s}),
                                                           query.first, query.second);
    }
    if (site.kind == Site::Kind::nowhere) {
        return Status::outside_range;
    }

    chart->describe(site, needs, state);
    (state.*member_of(query.pair.first)).value = query.first;
    (state.*member_of(query.pair.second)).value = query.second;

    const double p = state.p.value;
    const bool p_is_input = query.pair.first == Property::p || query.pair.second == Property::p;
    const double widening =
        in_critical_box(p, state.T.value, info().constants) ? critical_box_factor : 1;
    const double p_scale =
        p_is_input ? p : widening * pressure_scale(p, state.rho.value, state.c.value);
    if (!chart->in_range(p, state.T.value, p_scale) &&
        !(inversion(query.pair) != nullptr && may_be_in_range(*chart, site, query, info()))) {
        return Status::outside_range;
    }
    state.p.value = std::max(p, chart->pressure_floor());
    if (site.kind == Site::Kind::surface) {
        state.phase =
            single_phase_label(state.p.value, state.T.value, state.rho.value, info().constants);
    }
    return Status::ok;
}

State SplineModel::at(const Query& query, PropertySet wanted, Options options) const noexcept {
    using enum Property;
    const Chart* chart = native_chart(query.pair);
    if (chart == nullptr || wanted.contains_any({cp, cv, mu, k, sigma})) {
        return Model::at(query, wanted, options);
    }
    const Surface& surface = chart->surface();
    const spline::Spot spot = surface.grid().locate(query.first, query.second);
    const std::uint8_t flags = surface.flags(spot);
    if (!surface.grid().contains(query.first, query.second) ||
        !chart->is_plainly_on_surface(flags, query.first, query.second)) {
        return Model::at(query, wanted, options);
    }

    std::array<double, channel::count> values;
    surface.kernels().point4(surface.main(), spot, values.data());
    const bool over_pressure = surface.over_pressure();
    const double pressure = over_pressure ? query.first : values[channel::rho_or_p];
    if (flags != cell::fitted && !chart->in_range(pressure, values[channel::T], pressure)) {
        return Model::at(query, wanted, options);
    }
    State state{.p = pressure,
                .T = values[channel::T],
                .rho = over_pressure ? values[channel::rho_or_p] : query.first,
                .s = values[channel::s],
                .c = values[channel::c]};
    (over_pressure ? state.h : state.u) = query.second;
    if (wanted.contains_any({v, u, h, Z})) {
        state.v = 1 / state.rho;
        const double work = state.p * state.v;
        (over_pressure ? state.u : state.h) = query.second + (over_pressure ? -work : work);
        state.Z = work / (info().constants.gas_constant * state.T);
    }
    if (wanted.contains(phase)) {
        state.phase = single_phase_label(state.p, state.T, state.rho, info().constants);
    }
    return state;
}

std::size_t SplineModel::eval(const Batch& batch) const noexcept {
    const Inversion* line = inversion(batch.pair);
    const Chart* chart = line != nullptr ? &line->chart() : native_chart(batch.pair);
    if (chart == nullptr || batch.count < smallest_block || !suits_blocks(batch)) {
        return Model::eval(batch);
    }
    return eval_in_blocks(*this, *chart, line, batch);
}

}  // namespace fluidtab
