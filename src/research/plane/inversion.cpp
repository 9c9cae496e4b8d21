// Finds the place where an interpolant has given values of any pair: Newton's method, from the
// nearest seed point in that pair's own plane. Sheets may have kinks, small jumps and holes.
#include "research/plane/newton.hpp"
#include "research/plane/plane_model.hpp"

namespace fluidtab::plane {

class PlaneModel::Inversion {
public:
    Inversion(const PlaneModel& model, const Query& query, std::size_t channels, Cursor& cursor,
              LocalState& state)
        : model_(model),
          query_(query),
          channels_(channels),
          wanted_(cursor.zones),
          cursor_(cursor),
          state_(state),
          first_(state.*key_member(query.pair.first)),
          second_(state.*key_member(query.pair.second)) {}

    bool run(const KdTree& tree, Coordinates keys) {
        if (Neighbour near{}; tree.nearby(keys, wanted_, near) &&
                              (from_tangent(near, keys) || from_seed_point(near, near.zones))) {
            return finish();
        }
        if (from_saturation()) {
            return finish();
        }
        std::array<Neighbour, 4> room;
        for (const Neighbour& seed_point : tree.nearest(keys, wanted_, room)) {
            if (from_seed_point(seed_point,
                                &seed_point == room.data() ? zone::any : seed_point.zones)) {
                break;
            }
        }
        return finish();
    }

    /// Searches on the far side of the density's maximum from `cold`, which has the same inputs.
    bool run_warmer(const LocalState& cold) {
        const auto [x, y] = model_.layout_.coordinates(cold);
        const Coordinates step = newton_step(cold.p, cold.T, 0, -warming * cold.T.value);
        // The range or the liquid may end sooner.
        for (const double share : {1.0, 0.5, 0.25, 0.125}) {
            search({x.value + share * step.x, y.value + share * step.y}, wanted_, no_index);
            if (finish()) {
                return !shrinks_when_warmed(state_) && model_.T_.contains(state_.T.value);
            }
        }
        return false;
    }

private:
    static constexpr double warming = 0.04;  // of T; water's twins are up to 3 % apart
    static constexpr int max_reads = 60;
    static constexpr int max_fruitless_reads = 12;
    static constexpr double widest_gap = 0.05;

    struct Iterate {
        Coordinates place;
        Dual a;  // the misses of the two inputs, over their scales
        Dual b;
        double miss = HUGE_VAL;
        Coordinates step;
        Zones zones;
        bool astray;
        bool blocked;  // at the interpolant's edge

        Coordinates correction(const Iterate& at) const {
            return newton_step(a, b, at.a.value, at.b.value);
        }
        bool converged() const { return miss < converged_step && length(step) < converged_step; }
        double rank() const { return astray ? miss + widest_gap / 10 : miss; }
    };

    bool from_seed_point(const Neighbour& seed_point, Zones own) {
        return search(model_.seed_points_.places()[seed_point.index], own, seed_point.index);
    }

    bool from_tangent(const Neighbour& seed_point, const Coordinates& keys) {
        Coordinates start = model_.start_near(query_, keys, seed_point.index);
        if (const std::size_t channel = model_.layout_.channel_along_y(query_.pair);
            channel < all_channels) {
            Cursor cursor{.zones = static_cast<Zones>(wanted_ & seed_point.zones),
                          .seed_point = seed_point.index};
            model_.interpolant_->solve_for_y(
                start, channel, given_and_other(query_, model_.layout_.pair().first)[1], cursor);
        }
        return search(start, seed_point.zones, seed_point.index);
    }

    // Close to the dome an isobar bends sharply, and only its own end is a safe start.
    bool from_saturation() {
        const Saturation* curves = model_.dome_ ? &model_.dome_->curves() : nullptr;
        if (curves == nullptr || query_.pair.first != Property::p || !curves->spans(query_.first)) {
            return false;
        }
        const TieLine<double> line =
            curves->tie_line(Saturation::coordinate(query_.first, curves->pc));
        const SaturatedPhase<double>& end = wanted_ == zone::liquid ? line.liquid : line.vapour;
        const auto [x, y] = model_.layout_.coordinates(
            saturated_state({line.p}, {{end.T}, {end.h}, {end.v}, {end.s}}));
        return search({x.value, y.value}, wanted_, no_index);
    }

    // True if no other start could do much better.
    bool search(Coordinates start, Zones own, std::uint32_t seed_point) {
        const bool measured = model_.frame_.measured != 0;
        cursor_ = {.zones = static_cast<Zones>(measured ? wanted_ : wanted_ & own),
                   .seed_point = seed_point};
        if (!visit(start, main_channels)) {
            return false;
        }
        Iterate best = last_;
        Iterate current = last_;
        double damping = 1;
        for (int reads = 0, fruitless = 0;
             reads < max_reads && fruitless < max_fruitless_reads && !best.converged(); ++reads) {
            const Coordinates full = current.step;
            const double share = damping * std::min(1.0, longest_step / length(full));
            const Coordinates aim{current.place.x + share * full.x,
                                  current.place.y + share * full.y};
            const Coordinates trial = within_frame(current, aim, damping);
            const bool covered =
                visit(trial, length(full) < nearly_converged_step ? channels_ : main_channels);
            fruitless = covered && last_.miss < 0.9 * best.miss ? 0 : fruitless + 1;
            best = covered && last_.miss < best.miss ? last_ : best;
            best.blocked = best.blocked || !covered || trial.x != aim.x || trial.y != aim.y;
            // The old Jacobian's next step shrinks if this one helped, whatever the inputs' scales.
            if (covered && (last_.miss < 0.99 * current.miss ||
                            length(current.correction(last_)) < (1 - share / 4) * length(full))) {
                current = last_;
                damping = std::min(1.0, 2 * damping);
            } else {
                damping /= 3;
            }
        }
        best_ = best.rank() < best_.rank() ? best : best_;
        return best_.converged() && !best_.astray;
    }

    bool visit(Coordinates place, std::size_t channels) {
        channels_read_ = 0;
        if (!model_.read(model_.layout_.query(place), place, channels, cursor_, state_)) {
            return false;
        }
        channels_read_ = channels;
        if (std::isnan(weight_.x)) {
            weight_ = {1 / model_.scale_of(query_.pair.first, state_),
                       1 / model_.scale_of(query_.pair.second, state_)};
        }
        last_ = {.place = place,
                 .a = weight_.x * (first_ - constant(query_.first)),
                 .b = weight_.y * (second_ - constant(query_.second)),
                 .zones = cursor_.zones};
        last_.step = last_.correction(last_);
        last_.miss = std::sqrt(last_.a.value * last_.a.value + last_.b.value * last_.b.value);
        last_.astray = model_.may_stray(query_, wanted_) && model_.astray(wanted_, state_);
        return std::isfinite(last_.miss);
    }

    // Where an edge stops one coordinate, the other goes to the least miss along that edge.
    Coordinates within_frame(const Iterate& from, Coordinates aim, double damping) const {
        const auto clamped = [&](Coordinates place) {
            return Coordinates{std::min(std::max(place.x, model_.x_.min), model_.x_.max),
                               std::min(std::max(place.y, model_.y_.min), model_.y_.max)};
        };
        const auto along = [&](double Dual::*free, double Dual::*stopped, double moved) {
            const Dual a = from.a;
            const Dual b = from.b;
            return -damping *
                   (a.*free * (a.value + a.*stopped * moved) +
                    b.*free * (b.value + b.*stopped * moved)) /
                   (a.*free * a.*free + b.*free * b.*free);
        };
        Coordinates place = clamped(aim);
        if (place.x != aim.x) {
            place.y = from.place.y + along(&Dual::dy, &Dual::dx, place.x - from.place.x);
        } else if (place.y != aim.y) {
            place.x = from.place.x + along(&Dual::dx, &Dual::dy, place.y - from.place.y);
        }
        return clamped(place);
    }

    bool finish() {
        const bool at_best = last_.place.x == best_.place.x && last_.place.y == best_.place.y &&
                             last_.zones == best_.zones && channels_read_ >= channels_;
        cursor_.zones = best_.zones;
        if (!(best_.miss < 1) || (!at_best && !visit(best_.place, channels_))) {
            return false;
        }
        const auto change = [&](Dual of) { return of.dx * best_.step.x + of.dy * best_.step.y; };
        if (best_.converged()) {
            for (const auto member : interpolated_members) {
                (state_.*member).value += change(state_.*member);
            }
            return true;
        }
        // Where the interpolant jumps, the inputs may lie in the gap. The nearer side then
        // continues, unless it is so close to a fold that the step says nothing.
        // Among data, a near miss of a pair without p may be a state of another phase.
        const double widest = !model_.measured_dome_             ? widest_gap
                              : query_.pair.first == Property::p ? widest_gap / 10
                                                                 : 0;
        const bool in_gap = !best_.blocked && best_.miss < widest;
        if (in_gap && std::ranges::none_of(state_properties, [&](Property property) {
                return std::abs(change(state_.*member_of(property))) >
                       std::min(30 * best_.miss, 0.5) * model_.scale_of(property, state_);
            })) {
            for (const Property property : state_properties) {
                (state_.*member_of(property)).value += change(state_.*member_of(property));
            }
        }
        return in_gap || best_.miss <= model_.slack_at(state_);
    }

    const PlaneModel& model_;
    const Query& query_;
    std::size_t channels_;
    Zones wanted_;
    Cursor& cursor_;
    LocalState& state_;
    const Dual& first_;
    const Dual& second_;
    Coordinates weight_{no_value, no_value};
    Iterate last_{};
    Iterate best_{};
    std::size_t channels_read_ = 0;
};

PlaneModel::Tangent PlaneModel::tangent_at(std::uint32_t seed_point) const noexcept {
    Tangent tangent{seed_points_.places()[seed_point], {}};
    const bool any_zone = frame_.measured != 0 && !dome_;  // the triangles decide
    Cursor cursor{.zones = any_zone ? zone::any : seed_points_.zones()[seed_point],
                  .seed_point = seed_point};
    LocalState state;
    read(layout_.query(tangent.place), tangent.place, main_channels, cursor, state);
    for (const Property property : state_properties) {
        const auto [value, dx, dy] = seed_points_.scale(property).key(state.*key_member(property));
        tangent.keys[key_index(property)] = {static_cast<float>(value), static_cast<float>(dx),
                                             static_cast<float>(dy)};
    }
    return tangent;
}

// Newton's first step needs no read.
Coordinates PlaneModel::start_near(const Query& query, const Coordinates& keys,
                                   std::uint32_t seed_point) const noexcept {
    const Tangent& tangent = tangents_[seed_point];
    const Tangent::Key& a = tangent.keys[key_index(query.pair.first)];
    const Tangent::Key& b = tangent.keys[key_index(query.pair.second)];
    const Coordinates step = newton_step({a.value, a.dx, a.dy}, {b.value, b.dx, b.dy},
                                         a.value - keys.x, b.value - keys.y);
    Coordinates start = tangent.place;
    if (length(step) < longest_step) {
        start = {std::min(std::max(start.x + step.x, 0.0), 1.0),
                 std::min(std::max(start.y + step.y, 0.0), 1.0)};
    }
    if (const Property axis = layout_.pair().first;
        query.pair.first == axis || query.pair.second == axis) {
        start.x = layout_.place(given_and_other(query, axis)[0], 0).x;
    }
    return start;
}

// Whether a state found by p and T is on the other phase's branch, or between the two.
bool PlaneModel::astray(Zones wanted, const LocalState& state) const noexcept {
    return (state.rho.value > info().constants.rhoc) != (wanted == zone::liquid) ||
           partial(state.p, state.rho, state.T) < 0;
}

bool PlaneModel::invert(const Query& query, std::size_t channels, Cursor& cursor,
                        LocalState& state) const noexcept {
    const KdTree* tree = seed_points_.tree(query.pair);
    const Coordinates keys = seed_points_.keys(query);
    if (tree == nullptr || !near_seed_points(keys)) {
        return false;
    }
    const Zones wanted = cursor.zones;
    const bool found = Inversion(*this, query, channels, cursor, state).run(*tree, keys);
    if (found && may_have_twin(query.pair) && shrinks_when_warmed(state)) {
        LocalState warmer = state;
        if (Cursor own{wanted}; Inversion(*this, query, channels, own, warmer).run_warmer(state)) {
            state = warmer;
            cursor = own;
        }
    }
    cursor.zones = wanted;
    return found;
}

}  // namespace fluidtab::plane
