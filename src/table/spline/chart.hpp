// Equilibrium states over one native pair: its surface in one phase, the saturation curves in two.
#pragma once

#include <cstdint>
#include <optional>

#include "table/saturation.hpp"
#include "table/spline/guide.hpp"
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

    /// `site` must be somewhere.
    void describe(const Site& site, Needs needs, LocalState& state) const noexcept;

    /// The range grows by this much, relatively, so that no state on its edge is lost to the
    /// table's own error.
    double slack() const noexcept { return slack_; }
    bool in_range(double p, double T, double p_scale) const noexcept {
        return T >= info_->T.min * (1 - slack_) && T <= info_->T.max * (1 + slack_) &&
               p >= info_->p.min - slack_ * p_scale && p <= info_->p.max + slack_ * p_scale;
    }
    /// A liquid's error in p can exceed a low p itself. Outputs stay above this.
    double pressure_floor() const noexcept { return info_->p.min / 2; }

private:
    void describe_mixture(DomePoint point, Needs needs, LocalState& state) const noexcept;

    const Info* info_;
    Surface surface_;
    const Saturation* saturation_;
    std::optional<Guide> tie_guide_;
    double slack_;
};

}  // namespace fluidtab
