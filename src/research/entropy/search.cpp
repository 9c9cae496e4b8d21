// Newton's method in rho and u. Its iterates stay stable and within the outline, where the Jacobian
// of every pair is regular.
#include "research/entropy/surface.hpp"

namespace fluidtab::entropy {

class Surface::Search {
public:
    Search(const Surface& surface, const Query& query, plane::Zones zones, bool either_side)
        : surface_(surface), query_(query), zones_(zones), either_side_(either_side) {}

    /// True once the state is found.
    bool run_from(Point start) {
        std::optional<Visit> here = visit(start);
        double share = 1;
        for (int steps = 0; here && steps < max_steps && share > least_share; ++steps) {
            const Point step = here->step_for(*here);
            const double length = here->length(step);
            if (length < last_length) {
                if (!here->on_its_side) {
                    return false;
                }
                best_ = {here->point.rho + step.rho, here->point.u + step.u};
                return true;
            }
            const double part = share * std::min(1.0, longest / length);
            const std::optional<Visit> next =
                visit({here->point.rho + part * step.rho, here->point.u + part * step.u});
            // Either test can fail on a good step: one in a liquid, the other near the critical
            // point.
            if (next && (here->length(here->step_for(*next)) < (1 - part / 4) * length ||
                         next->miss < 0.9 * here->miss)) {
                here = next;
                share = std::min(1.0, 2 * share);
            } else {
                share /= 4;
            }
        }
        return false;
    }

    std::optional<Point> best() const { return best_; }

private:
    static constexpr int max_steps = 50;
    static constexpr double least_share = 1e-3;
    static constexpr double longest = 0.6;
    static constexpr double last_length = 1e-8;  // the step after it would be round-off

    struct Visit {
        Point point;
        Dual first;  // the state's value less the query's
        Dual second;
        double energy;  // cv T, the scale of steps in u
        double miss;
        bool on_its_side;

        // Newton's step from `other`, with this visit's Jacobian.
        Point step_for(const Visit& other) const {
            const double determinant = first.dx * second.dy - first.dy * second.dx;
            return {(other.second.value * first.dy - other.first.value * second.dy) / determinant,
                    (other.first.value * second.dx - other.second.value * first.dx) / determinant};
        }
        double length(Point step) const {
            return std::abs(step.rho) / point.rho + std::abs(step.u) / energy;
        }
    };

    std::optional<Visit> visit(Point aim) {
        const Point point = surface_.outline_.clamp(aim);
        if (!surface_.outline_.contains(point) ||
            !surface_.evaluate(point, Slopes::first, state_)) {
            return std::nullopt;
        }
        const Pair pair = query_.pair;
        const Dual first = state_.*member_of(pair.first) - constant(query_.first);
        const Dual second = state_.*member_of(pair.second) - constant(query_.second);
        const double miss =
            std::max(std::abs(first.value) / surface_.scale_of(pair.first, state_),
                     std::abs(second.value) / surface_.scale_of(pair.second, state_));
        // Only (p,T) can be met by a metastable state of the other phase.
        const bool on_its_side =
            pair != plane::by_temperature || (surface_.zones_of(state_) & zones_) != 0;
        const double energy = state_.cv.value * state_.T.value;
        const Visit visit{point, first, second, energy, miss, on_its_side};
        // The inputs may lie just off the outline, or in the gap where two networks meet.
        if ((on_its_side || either_side_) && miss < least_miss_ &&
            miss <= surface_.slack_at(state_) && stays_in_box(visit)) {
            least_miss_ = miss;
            best_ = point;
        }
        return visit;
    }

    // Near the critical point a state far beyond the box has nearly the inputs of one within it.
    bool stays_in_box(const Visit& visit) const {
        const Frame& frame = surface_.outline_.frame();
        const Point step = visit.step_for(visit);
        // On a cubic with a flat inflection, Newton's step is a third of the way.
        const Point aim{visit.point.rho + 3 * step.rho, visit.point.u + 3 * step.u};
        return frame.partial == 0 || (frame.box.contains(visit.point) && frame.box.contains(aim));
    }

    const Surface& surface_;
    const Query& query_;
    plane::Zones zones_;
    bool either_side_;  // whether the other phase will do as a last resort
    LocalState state_;
    std::optional<Point> best_;
    double least_miss_ = HUGE_VAL;
};

std::optional<Point> Surface::find(const Query& query, plane::Zones zones,
                                   std::optional<Point> boiling) const noexcept {
    // The fit's critical point is not quite the fluid's, so near it one phase may have no root.
    const bool either_side = query.pair == plane::by_temperature &&
                             in_critical_box(query.first, query.second, fluid_) &&
                             (!boiling || outline_.contains(*boiling));
    Search search(*this, query, zones, either_side);
    if (query.pair.first == Property::rho) {
        const Interval energies = outline_.energies(outline_.lines(query.first));
        for (const double height : {0.4, 0.9, 0.1}) {
            if (!outline_.densities().contains(query.first) ||
                search.run_from({query.first, mix(energies.min, energies.max, height)})) {
                break;
            }
        }
        return search.best();
    }

    const plane::KdTree& tree = trees_[plane::pair_index(query.pair)];
    const plane::Coordinates keys{key({query.pair.first, query.first}),
                                  key({query.pair.second, query.second})};
    if (tree.empty() || !(plane::distance_squared(keys, {0.5, 0.5}) < 4)) {
        return std::nullopt;
    }
    std::array<plane::Neighbour, 6> room;
    const auto from_nearest = [&](std::size_t first, std::size_t end) {
        const auto found = tree.nearest(keys, zones, std::span(room).first(end));
        return std::any_of(
            found.begin() + std::ssize(found.first(std::min(first, found.size()))), found.end(),
            [&](const plane::Neighbour& start) { return search.run_from(starts_[start.index]); });
    };
    if (!from_nearest(0, 1) && !(boiling && search.run_from(*boiling))) {
        from_nearest(1, room.size());
    }
    return search.best();
}

}  // namespace fluidtab::entropy
