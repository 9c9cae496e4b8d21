// Equilibrium states over one native pair: its surface in one phase, the saturation curves in two.
#pragma once

#include <cstdint>
#include <optional>

#include "table/saturation.hpp"
#include "table/spline/guide.hpp"
#include "table/spline/liquid_line.hpp"
#include "table/spline/surface.hpp"

namespace fluidtab {

/// Where a state is: on the surface, in the dome, or on neither.
struct Site {
    enum class Kind : std::uint8_t { nowhere, surface, dome };

    Kind kind = Kind::nowhere;
    double x = 0;
    double y = 0;
    spline::Spot spot{};
    DomePoint dome{};
    bool beneath_dome = false;  ///< nowhere, because it is below the lowest tie line
};

/// The range, grown so that no state on its edge is lost to the table's own error.
struct SlackRange {
    double slack;  ///< relative
    Interval p;    ///< as requested
    Interval T;    ///< with the slack

    explicit SlackRange(const Info& info)
        : slack(2 * info.tolerance),
          p(info.p),
          T{info.T.min * (1 - slack), info.T.max * (1 + slack)} {}

    bool contains(double pressure, double temperature, double p_scale) const noexcept {
        const double reach = slack * p_scale;
        return T.contains(temperature) && pressure >= p.min - reach && pressure <= p.max + reach;
    }
};

class Chart {
public:
    /// `saturation` is null for a range with no dome. All arguments must outlive the chart.
    Chart(const Archive& archive, const Info& info, Pair pair, const Saturation* saturation);
    Chart(const Chart&) = delete;
    Chart& operator=(const Chart&) = delete;

    const Surface& surface() const noexcept { return surface_; }
    const Saturation* saturation() const noexcept { return saturation_; }
    const FluidConstants& fluid() const noexcept { return info_->constants; }

    /// Decides the phase. A site may still lie outside the range: see in_range().
    Site find(double x, double y) const noexcept;
    /// The same for a state known to have one phase.
    Site find_on_surface(double x, double y) const noexcept;
    /// On (rho,u): the saturation coordinate from which to seek the tie line through `spot`.
    double tie_line_start(const spline::Spot& spot) const noexcept {
        return tie_guide_->value({spot.ix, spot.dx}, {spot.iy, spot.dy});
    }

    /// On (rho,u), in a range with a dome.
    const LiquidLine& liquid_line() const noexcept { return *liquid_line_; }
    /// Whether a state in a cell with these flags has one phase, as far as a quick test can tell.
    bool is_plainly_on_surface(std::uint8_t flags, double x, double y) const noexcept {
        return !cell::may_be_two_phase(flags) ||
               ((flags & cell::fitted) != 0 && liquid_line_ && liquid_line_->proves_liquid(x, y));
    }

    /// `site` must be somewhere.
    void describe(const Site& site, Needs needs, LocalState& state) const noexcept;

    const SlackRange& range() const noexcept { return range_; }
    double slack() const noexcept { return range_.slack; }
    bool in_range(double p, double T, double p_scale) const noexcept {
        return range_.contains(p, T, p_scale);
    }
    /// A liquid's error in p can exceed a low p itself. Outputs stay above this.
    double pressure_floor() const noexcept { return info_->p.min / 2; }

private:
    void describe_mixture(DomePoint point, Needs needs, LocalState& state) const noexcept;

    const Info* info_;
    Surface surface_;
    const Saturation* saturation_;
    std::optional<Guide> tie_guide_;
    std::optional<LiquidLine> liquid_line_;
    SlackRange range_;
};

}  // namespace fluidtab
