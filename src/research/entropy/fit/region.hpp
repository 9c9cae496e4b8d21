// The single-phase states that a potential is fitted to, as a span of u at each density.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "fit/job.hpp"
#include "research/entropy/outline.hpp"

namespace fluidtab::entropy {

inline constexpr Box no_box{{0, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}};

class Region {
public:
    /// The states of the job's range that lie in `box`. It writes the saturation curves. Throws
    /// RequestError if there are no such states.
    Region(Job& job, Box box);
    /// All of a finite box, with no source behind it. `energies` narrows it at each density.
    Region(Box box, const std::function<Interval(double rho)>& energies);

    /// The part at these densities. Throws RequestError if it is empty.
    Region within(Interval rho) const;

    Box bounds() const { return bounds_; }
    /// NaN where there are no states.
    Interval energies(double rho) const;
    /// Densities for shares from 0 to 1. They crowd where the region's edges are long.
    double density(double share) const;
    /// The densities at which the edges bend, in order.
    std::span<const double> corners() const { return corners_; }

    /// The source's state at `point`, or within `slop` of its u. `near` may be null.
    Sampler::Result state(Sampler& sampler, Point point, double slop = 0,
                          const SourceState* near = nullptr) const;
    /// States at both ends of many isochores, among which every property has its extremes.
    std::vector<SourceState> rim(Sampler& sampler) const;

    /// Writes the sections "entropy.*"; see Frame.
    void write_outline(ArchiveWriter& archive, double slack, double R) const;

private:
    // The range's states at one density, whatever the box.
    struct Isochore {
        double rho;
        Interval u;
        bool joined = false;  // with the next one; the dome may part the liquid from the vapour
        SourceState coldest;  // close to the ends
        SourceState hottest;
    };

    void cross(const std::vector<std::vector<SourceState>>& edges);
    void measure();
    std::size_t isochore_before(double rho) const;

    Box box_;
    bool partial_ = false;
    std::vector<Isochore> isochores_;
    Box bounds_;
    std::vector<double> corners_;
    std::vector<double> lengths_;  // from the first corner to each
};

/// The options `rho` and `u`, or else `fallback`'s intervals.
Box read_box(const Parameters& options, Box fallback = no_box);

/// What both methods start with. It narrows the job's range to what `box` needs, and fills in the
/// native pair, the properties and the extremes of rho and s.
Region open_region(Job& job, Box box);

}  // namespace fluidtab::entropy
