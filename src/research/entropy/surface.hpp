// The homogeneous states of a potential within its outline, and the search for one by any pair.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "research/entropy/outline.hpp"
#include "research/plane/kd_tree.hpp"

namespace fluidtab::entropy {

inline constexpr Pair native_pair{Property::rho, Property::u};

inline bool is_stable(double T, double cv, double stiffness) {
    return T > 0 && cv > 0 && stiffness > 0;
}

/// Reads a method's own sections. Throws FileError.
using PotentialOpener = std::unique_ptr<const Potential> (*)(const Archive&, double R);

class Surface {
public:
    /// The archive must outlive it. Throws FileError.
    Surface(const Archive& archive, const FluidConstants& fluid, PotentialOpener open_potential);

    const Outline& outline() const noexcept { return outline_; }
    const Potential& potential() const noexcept { return *potential_; }

    /// Sets p, T, rho, u, h, s, c, cp and cv, with slopes by rho and u. False unless the state is
    /// stable. It does not look at the outline.
    bool evaluate(Point point, Slopes slopes, LocalState& state) const noexcept;

    /// The state in `zones` that has the values of a pair other than (rho,u), or else one that
    /// comes within the frame's slack of them. `boiling` is one more place to start from.
    std::optional<Point> find(const Query& query, plane::Zones zones,
                              std::optional<Point> boiling) const noexcept;

    /// What an error in the state's `property` is divided by.
    double scale_of(Property property, const LocalState& state) const noexcept;
    /// The frame's slack, which is wider in the critical box.
    double slack_at(const LocalState& state) const noexcept;

private:
    class Search;

    void place_starts();
    plane::Zones zones_of(const LocalState& state) const noexcept;
    double key(Value value) const noexcept;

    FluidConstants fluid_;
    Outline outline_;
    std::unique_ptr<const Potential> potential_;
    // Searches by a pair without rho start from the nearest of these, in that pair's own plane.
    std::vector<Point> starts_;
    std::array<Interval, plane::state_properties.size()> key_ranges_;
    std::array<plane::KdTree, plane::state_pairs.size()> trees_;
};

}  // namespace fluidtab::entropy
