// Stability: T > 0, cv > 0 and dp/drho > 0 at constant T. Then s is concave in (v,u), and c^2 > 0.
// The last is zero at the critical point, so near it the slightest error of a fit would break it.
#pragma once

#include "research/entropy/fit/region.hpp"
#include "research/entropy/fit/targets.hpp"

namespace fluidtab::entropy {

/// What a scan of a lattice found.
struct Stability {
    std::size_t states = 0;
    std::size_t unstable = 0;
    double unstable_p = no_value;  ///< of the first such state
    double unstable_T = no_value;
    double least_cv = HUGE_VAL;
    double least_c_squared = HUGE_VAL;
    double least_ratio = HUGE_VAL;  ///< cv/cp
    /// On each isochore that has one, the weakest state below the floor.
    std::vector<Point> weak;

    std::size_t faults() const { return unstable + weak.size(); }
};

/// A linear condition that a stable jet meets: dot(row, jet) >= bound. Both sides are of order 1.
struct Guard {
    Point point;
    Six row;
    double bound;
};

class StabilityCheck {
public:
    /// The lattice grows finer with the tolerance. `region` must outlive the check.
    StabilityCheck(const Region& region, const Info& info);

    /// The stiffness over R T that fits aim to stay above. Half of it is enough.
    double floor() const { return floor_; }

    /// The lattice includes the region's edges, and crowds near the critical point. Each `round`
    /// shifts it.
    Stability scan(const Potential& potential, std::size_t round) const;
    /// Conditions that lift up to `most` weak states to the source's curvature, and to a stiffness
    /// over R T of at least `aim`.
    std::vector<Guard> guards(const Potential& potential, std::span<const Point> weak,
                              std::size_t most, double aim, Sampler& sampler) const;

    /// Scans a lattice that no round has seen, and records the outcome.
    void report(const Potential& potential, Info& info) const;

private:
    std::vector<double> densities(double shift) const;

    const Region& region_;
    FluidConstants fluid_;
    double floor_;
    std::size_t side_;
};

}  // namespace fluidtab::entropy
