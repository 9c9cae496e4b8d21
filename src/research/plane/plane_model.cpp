#include "research/plane/plane_model.hpp"

#include <utility>

#include "table/outputs.hpp"

namespace fluidtab::plane {
namespace {

Pair plane_of(const Info& info) {
    if (info.native_pairs.size() != 1 || pair_index(info.native_pairs[0]) == state_pairs.size()) {
        throw_malformed("info: pair", "is not the one plane of this method");
    }
    return info.native_pairs[0];
}

Interval widened(Interval range, double share) {
    return {range.min - share * std::abs(range.min), range.max + share * std::abs(range.max)};
}

// An answer that is NaN for one of these has met a gap in the data.
constexpr PropertySet gapped_properties{
    Property::p, Property::T,  Property::rho,   Property::v,    Property::u,  Property::h,
    Property::s, Property::c,  Property::cp,    Property::cv,   Property::mu, Property::k,
    Property::Z, Property::Pr, Property::cp_cv, Property::kappa};

// Without p, a subcooled liquid has all but the same inputs as one that barely boils, and the
// rounding of the data decides between them.
bool may_be_subcooled(Pair pair, const LocalState& mixture, double liquid_volume) {
    using enum Property;
    if (pair.first == p || pair.second == p || pair.second == Q) {
        return false;
    }
    return pair.first == rho ? mixture.rho.value * liquid_volume > 0.999
                             : mixture.Q.value < (pair.first == h ? 1e-2 : 1e-4);
}

// The phase of a state among measured ones, as far as their labels tell it.
Phase measured_phase(Zones zones, const Info& info) {
    switch (zones) {
        case zone::liquid: return Phase::liquid;
        case zone::vapour: return Phase::vapour;
        case zone::two_phase: return Phase::two_phase;
        default:
            return info.properties.contains(Property::phase) ? Phase::supercritical
                                                             : Phase::unknown;
    }
}

}  // namespace

PlaneModel::PlaneModel(Archive file, Info description, InterpolantOpener open_interpolant)
    : Model(std::move(file), std::move(description)),
      frame_(archive().array<Frame>("plane.frame", 1)[0]),
      layout_(plane_of(info()), frame_, info().properties),
      seed_points_(archive(), layout_.pair()),
      interpolant_(open_interpolant(archive(), info(), seed_points_)),
      has_gaps_(archive().has("plane.gaps")) {
    if (archive().has("saturation.breaks")) {
        dome_.emplace(archive(), frame_.measured != 0
                                     ? measured_dome_.emplace(archive(), info()).scales()
                                     : info());
    }
    const double margin = frame_.measured != 0 ? 1e-9 : 2 * info().tolerance;
    // The curves pass the saturated rows within the error of their fit.
    p_ = widened(info().p, measured_dome_ ? 1e-4 : margin);
    T_ = widened(info().T, measured_dome_ ? 1e-5 : margin);
    const Interval first = widened(frame_.first, margin);
    const Interval second = widened(frame_.second, margin);
    const Coordinates low = layout_.place(first.min, second.min);
    const Coordinates high = layout_.place(first.max, second.max);
    x_ = {low.x, high.x};
    y_ = {low.y, high.y};
    const bool inverts = std::ranges::any_of(state_pairs, [&](Pair pair) {
        return pair != layout_.pair() && seed_points_.tree(pair) != nullptr;
    });
    tangents_.resize(inverts ? seed_points_.places().size() : 0);
    for (std::uint32_t seed_point = 0; seed_point < tangents_.size(); ++seed_point) {
        tangents_[seed_point] = tangent_at(seed_point);
    }
}

bool PlaneModel::accepts(Pair pair) const noexcept {
    if (pair.second == Property::Q) {
        return (frame_.measured == 0 || dome_) &&
               (pair.first == Property::p || pair.first == Property::T);
    }
    return pair == layout_.pair() || seed_points_.tree(pair) != nullptr;
}

bool PlaneModel::read_interpolant(const Query& native, const Coordinates& place,
                                  std::size_t channels, Cursor& cursor,
                                  Reading& reading) const noexcept {
    // Over (p,T) each side of the saturation line has its own interpolant. Above pc or Tc there is
    // one.
    const Zones wanted = cursor.zones;
    if (dome_ && !measured_dome_ && native.pair == by_temperature &&
        (wanted == zone::single_phase || native.first >= info().constants.pc ||
         native.second >= info().constants.Tc)) {
        cursor.zones = dome_->side(native.first, native.second);
    }
    const bool covered = x_.contains(place.x) && y_.contains(place.y) &&
                         interpolant_->read(place, channels, cursor, reading);
    cursor.zones = wanted;
    return covered;
}

bool PlaneModel::read(const Query& native, const Coordinates& place, std::size_t channels,
                      Cursor& cursor, LocalState& state) const noexcept {
    Reading reading;
    const bool covered = read_interpolant(native, place, channels, cursor, reading);
    if (covered) {
        layout_.decode(native, reading, channels, state);
    }
    return covered;
}

double PlaneModel::scale_of(Property property, const LocalState& state) const noexcept {
    const double value = (state.*member_of(property)).value;
    if (property == Property::p) {
        return pressure_scale(std::abs(value), state.rho.value, state.c.value);
    }
    // Measured states come with no gas constant to keep the scale of u, h or s from zero.
    return std::max(error_scale(property, value, info().constants),
                    property == Property::rho ? 0.0 : 1.0);
}

double PlaneModel::slack_at(const LocalState& state) const noexcept {
    return in_critical_box(state.p.value, state.T.value, info().constants)
               ? std::max(frame_.slack, std::min(critical_box_factor * frame_.slack, 0.02))
               : frame_.slack;
}

// False unless the table's own error may be what took the state out of the range.
bool PlaneModel::move_into_range(Pair inputs, LocalState& state) const noexcept {
    for (const auto& [property, range] : {std::pair{Property::p, p_}, {Property::T, T_}}) {
        Dual& own = state.*member_of(property);
        if (range.contains(own.value)) {
            continue;
        }
        double scale = scale_of(property, state);
        if (inputs != layout_.pair()) {
            const Dual first = state.*member_of(inputs.first);
            const Dual second = state.*member_of(inputs.second);
            scale += std::abs(partial(own, first, second)) * scale_of(inputs.first, state) +
                     std::abs(partial(own, second, first)) * scale_of(inputs.second, state);
        }
        const double edge = own.value < range.min ? range.min : range.max;
        if (!(std::abs(own.value - edge) <= slack_at(state) * scale)) {
            return false;
        }
        own.value = edge;
    }
    return true;
}

Status PlaneModel::interpolate(const Query& query, Needs needs, bool bounded, Cursor& cursor,
                               LocalState& state) const noexcept {
    const std::size_t channels = channels_for(needs);
    if (query.pair == layout_.pair()) {
        const Coordinates place = layout_.place(query.first, query.second);
        if (!read(query, place, channels, cursor, state)) {
            const bool beyond = !x_.contains(place.x) || !y_.contains(place.y);
            return beyond && frame_.measured != 0 ? Status::outside_range : Status::not_covered;
        }
    } else if (!invert(query, channels, cursor, state)) {
        return Status::not_covered;
    }
    return !bounded || move_into_range(query.pair, state) ? Status::ok : Status::outside_range;
}

// The interpolant's state at the place of one that the curves gave.
Status PlaneModel::interpolate_like(const LocalState& known, Zones zones, Needs needs,
                                    bool same_coordinates, LocalState& state) const noexcept {
    const Pair pair = layout_.pair();
    const Query native{pair, (known.*member_of(pair.first)).value,
                       (known.*member_of(pair.second)).value};
    Cursor cursor{zones};
    const Status status = interpolate(native, needs, false, cursor, state);
    if (same_coordinates) {
        const auto [x, y] = layout_.coordinates(known);
        for (const auto member : interpolated_members) {
            state.*member = compose(state.*member, x, y);
        }
    }
    return status;
}

Status PlaneModel::evaluate_two_phase(DomePoint point, Needs needs,
                                      LocalState& state) const noexcept {
    if (!dome_) {
        return Status::outside_range;
    }
    const TieLine<Dual> ends =
        evaluate_equilibrium(dome_->curves(), dome_->curves().at<1>(point.x), point, needs, state);
    if (!p_.contains(state.p.value) || !T_.contains(state.T.value)) {
        return Status::outside_range;
    }
    if (measured_dome_) {
        measured_dome_->add_responses(dome_->curves(), point, needs, state);
        return Status::ok;
    }
    const auto phase = [&](Zones side, bool same_coordinates, LocalState& own) {
        return interpolate_like(
            saturated_state(ends.p, side == zone::liquid ? ends.liquid : ends.vapour), side, needs,
            same_coordinates, own);
    };

    if ((point.Q == 0 || point.Q == 1) && !needs.equilibrium) {
        // One saturated phase: the curves' values, with the phase's own c and derivatives.
        LocalState own{.phase = Phase::two_phase};
        const Status status = phase(point.Q == 0 ? zone::liquid : zone::vapour, false, own);
        for (const auto member :
             {&LocalState::p, &LocalState::T, &LocalState::rho, &LocalState::u, &LocalState::h,
              &LocalState::s, &LocalState::Q, &LocalState::sigma}) {
            (own.*member).value = (state.*member).value;
        }
        state = own;
        return status;
    }
    if (frame_.meshed_dome != 0) {
        LocalState meshed{.Q = state.Q, .sigma = state.sigma, .phase = Phase::two_phase};
        if (interpolate_like(state, zone::two_phase, needs, true, meshed) == Status::ok) {
            state = meshed;
            return Status::ok;
        }
    }
    if (channels_for(needs) == all_channels) {
        LocalState liquid;
        LocalState vapour;
        if (phase(zone::liquid, true, liquid) != Status::ok ||
            phase(zone::vapour, true, vapour) != Status::ok) {
            return Status::not_covered;
        }
        mix_phases(liquid, vapour, state);
    }
    return Status::ok;
}

Dome::Verdict PlaneModel::verdict_on(const Query& query, Phase hint) const noexcept {
    const auto beyond = [&](Property property, double value) {
        return (property == Property::p && !p_.contains(value)) ||
               (property == Property::T && !T_.contains(value));
    };
    if (beyond(query.pair.first, query.first) || beyond(query.pair.second, query.second)) {
        return {0, {}};
    }
    if (measured_dome_ && query.pair == by_temperature && !dome_->curves().spans(query.first)) {
        return {zone::single_phase, {}};
    }
    return dome_ ? dome_->find(query, hint)
                 : Dome::Verdict{frame_.measured != 0 ? zone::any : zone::single_phase, {}};
}

// The inputs come back exactly, and h = u + p/rho holds.
void PlaneModel::restore_inputs(const Query& query, LocalState& state) const noexcept {
    const Pair pair = query.pair;
    (state.*key_member(pair.first)).value = query.first;
    (state.*(pair.second == Property::Q ? &LocalState::Q : key_member(pair.second))).value =
        query.second;
    const bool h_is_input = pair.first == Property::h || pair.second == Property::h;
    if (pair.second == Property::u || (layout_.energy() == Property::u && !h_is_input)) {
        state.h.value = state.u.value + state.p.value / state.rho.value;
    } else {
        state.u.value = state.h.value - state.p.value / state.rho.value;
    }
}

Status PlaneModel::solve_on_side(const Query& query, Needs needs, Dome::Verdict verdict,
                                 LocalState& state) const noexcept {
    if (verdict.zones == 0 ||
        (query.pair.second == Property::Q && verdict.zones != zone::two_phase)) {
        return Status::outside_range;
    }
    const bool measured = frame_.measured != 0;
    Cursor cursor{verdict.zones};
    const Status status = verdict.zones == zone::two_phase
                              ? evaluate_two_phase(verdict.point, needs, state)
                              : interpolate(query, needs, !measured, cursor, state);
    if (status != Status::ok) {
        return status;
    }
    restore_inputs(query, state);
    if (measured_dome_ && verdict.zones == zone::two_phase &&
        may_be_subcooled(query.pair, state, dome_->curves().tie_line(verdict.point.x).liquid.v)) {
        return Status::not_covered;
    }
    if (measured && verdict.zones != zone::two_phase) {
        if (measured_dome_ && measured_dome_->doubts(dome_->curves(), state, cursor.found)) {
            return Status::not_covered;
        }
        state.phase = measured_phase(cursor.found, info());
        state.Q = cursor.Q;
    } else if (verdict.zones != zone::two_phase) {
        state.phase =
            single_phase_label(state.p.value, state.T.value, state.rho.value, info().constants);
    }
    return Status::ok;
}

State PlaneModel::at(Value first, Value second, PropertySet wanted,
                     Options options) const noexcept {
    State state = Model::at(first, second, wanted, options);
    const PropertySet checked = wanted & gapped_properties & state_members;
    for (std::size_t n = 0; has_gaps_ && state.status == Status::ok && n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n);
            checked.contains(property) && std::isnan(state[property])) {
            state.status = Status::missing_property;
        }
    }
    return state;
}

std::size_t PlaneModel::eval_with_gaps(const Batch& batch) const noexcept {
    std::size_t flagged = 0;
    for (std::size_t index = 0; index < batch.count; ++index) {
        Status status = eval_one(batch, index);
        if (status == Status::ok && std::ranges::any_of(batch.columns, [&](const Column& column) {
                const Output output = column.output;
                const bool by_quality = output.is_derivative && (output.by == Property::Q ||
                                                                 output.constant == Property::Q);
                return gapped_properties.contains(output.property) && !by_quality &&
                       std::isnan(column.values[index]);
            })) {
            status = Status::missing_property;
        }
        if (batch.status != nullptr) {
            batch.status[index] = status;
        }
        flagged += status == Status::ok ? 0U : 1U;
    }
    return flagged;
}

Status PlaneModel::solve(const Query& query, Needs needs, Phase hint,
                         LocalState& state) const noexcept {
    const Dome::Verdict verdict = verdict_on(query, hint);
    const auto solve_as = [&](const Dome::Verdict& zone, LocalState& found) {
        return solve_on_side(query, needs, zone, found);
    };
    Status status =
        dome_ ? dome_->solve(query, verdict, solve_as, state) : solve_as(verdict, state);
    // Within the tolerance of the saturation line either phase will do, if the interpolant has only
    // one.
    if (status == Status::not_covered && dome_ && query.pair == by_temperature) {
        const Dome::Verdict other =
            verdict_on(query, verdict.zones == zone::liquid ? Phase::vapour : Phase::liquid);
        if (other.zones != verdict.zones) {
            status = solve_on_side(query, needs, other, state);
        }
    }
    return status == Status::ok || frame_.partial != 0 ? status : Status::outside_range;
}

}  // namespace fluidtab::plane
