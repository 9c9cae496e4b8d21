// Finds the place where a sheet has given values of any pair: Newton's method, from the nearest
// landmark in that pair's own plane. Sheets may have kinks, small jumps and holes.
#include "table/plane/plane_model.hpp"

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
          first_(state.*member_of(query.pair.first)),
          second_(state.*member_of(query.pair.second)) {}

    bool run(const KdTree& tree, Place keys) {
        std::array<Neighbour, 4> room;
        for (const Neighbour& landmark : tree.nearest(keys, wanted_, std::span(room).first(1))) {
            if (from_shared_axis(landmark) || from_landmark(landmark, landmark.zones)) {
                return finish();
            }
        }
        if (from_saturation()) {
            return finish();
        }
        for (const Neighbour& landmark : tree.nearest(keys, wanted_, room)) {
            if (from_landmark(landmark, &landmark == room.data() ? zone::any : landmark.zones)) {
                break;
            }
        }
        return finish();
    }

private:
    static constexpr int max_reads = 60;
    static constexpr int max_fruitless_reads = 12;
    static constexpr double longest_step = 0.3;
    static constexpr double widest_gap = 0.05;

    struct Iterate {
        Place place;
        Dual a;  // the misses of the two inputs, over their scales
        Dual b;
        double miss = HUGE_VAL;
        Place step;
        Zones zones;
        bool astray;   // on the other phase's branch, or between the two
        bool blocked;  // at the sheet's edge

        Place correction(const Iterate& at) const {
            const double inverse = 1 / (a.dx * b.dy - a.dy * b.dx);
            return {(at.b.value * a.dy - at.a.value * b.dy) * inverse,
                    (at.a.value * b.dx - at.b.value * a.dx) * inverse};
        }
        // One more step, taken to first order, then leaves only round-off.
        bool converged() const { return miss < 3e-8 && length(step) < 3e-8; }
        double rank() const { return astray ? miss + widest_gap / 10 : miss; }
    };

    static double length(Place step) { return std::abs(step.x) + std::abs(step.y); }

    bool from_landmark(const Neighbour& landmark, Zones own) {
        return search(model_.landmarks_.places()[landmark.index], own, landmark.index);
    }

    // Where the first input is an axis, only y is unknown, and some sheets can solve for it.
    bool from_shared_axis(const Neighbour& landmark) {
        const Layout& layout = model_.layout_;
        if (query_.pair.first != layout.pair().first) {
            return false;
        }
        Place start{layout.place(query_.first, 0).x, model_.landmarks_.places()[landmark.index].y};
        if (const std::size_t channel = layout.plain_channel(query_.pair.second);
            channel < all_channels) {
            start.y = model_.sheet_->solve_for_y(start, channel, query_.second);
        }
        return search(start, landmark.zones, landmark.index);
    }

    // Close to the dome an isobar bends sharply, and only its own end is a safe start.
    bool from_saturation() {
        const Saturation* curves = model_.dome_ ? &model_.dome_->curves() : nullptr;
        if (curves == nullptr || query_.pair.first != Property::p || !curves->spans(query_.first)) {
            return false;
        }
        const TieLine<double> line =
            curves->tie_line(Saturation::coordinate(query_.first, curves->pc()));
        const SaturatedPhase<double>& end = wanted_ == zone::liquid ? line.liquid : line.vapour;
        const auto [x, y] = model_.layout_.coordinates(
            saturated_state({line.p}, {{end.T}, {end.h}, {end.v}, {end.s}}));
        return search({x.value, y.value}, wanted_, no_index);
    }

    // True if no other start could do much better.
    bool search(Place start, Zones own, std::uint32_t landmark) {
        const bool measured = model_.frame_.measured != 0;
        cursor_ = {.zones = static_cast<Zones>(measured ? wanted_ : wanted_ & own),
                   .landmark = landmark};
        if (!visit(start, main_channels)) {
            return false;
        }
        Iterate best = last_;
        Iterate current = last_;
        double damping = 1;
        for (int reads = 0, fruitless = 0;
             reads < max_reads && fruitless < max_fruitless_reads && !best.converged(); ++reads) {
            const Place full = current.step;
            const double share = damping * std::min(1.0, longest_step / length(full));
            const Place aim{current.place.x + share * full.x, current.place.y + share * full.y};
            const Place trial = within_frame(current, aim, damping);
            // The read after a short step is usually the last.
            const bool covered = visit(trial, length(full) < 2e-4 ? channels_ : main_channels);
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

    bool visit(Place place, std::size_t channels) {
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
        if (model_.dome_ && query_.pair == by_temperature && wanted_ != zone::single_phase &&
            query_.second < model_.info().constants.Tc) {
            const bool dense = state_.rho.value > model_.info().constants.rhoc;
            last_.astray =
                dense != (wanted_ == zone::liquid) || partial(state_.p, state_.rho, state_.T) < 0;
        }
        return std::isfinite(last_.miss);
    }

    // Where an edge stops one coordinate, the other goes to the least miss along that edge.
    Place within_frame(const Iterate& from, Place aim, double damping) const {
        const auto clamped = [&](Place place) {
            return Place{std::min(std::max(place.x, model_.x_.min), model_.x_.max),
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
        Place place = clamped(aim);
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
        // Where the sheet jumps, the inputs may lie in the gap. The nearer side then continues,
        // unless it is so close to a fold that the step says nothing.
        const bool in_gap = !best_.blocked && best_.miss < widest_gap;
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
    Place weight_{no_value, no_value};
    Iterate last_{};
    Iterate best_{};
    std::size_t channels_read_ = 0;
};

bool PlaneModel::invert(const Query& query, std::size_t channels, Cursor& cursor,
                        LocalState& state) const noexcept {
    const KdTree* tree = landmarks_.tree(query.pair);
    const Place keys = landmarks_.keys(query);
    if (tree == nullptr || !(distance_squared(keys, {0.5, 0.5}) < 4)) {
        return false;
    }
    const Zones wanted = cursor.zones;
    const bool found = Inversion(*this, query, channels, cursor, state).run(*tree, keys);
    cursor.zones = wanted;
    return found;
}

}  // namespace fluidtab::plane
