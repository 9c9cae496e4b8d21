// The bubble and dew lines over a range of pressure, and the bands that they cut it into.
#pragma once

#include <optional>
#include <vector>

#include "fit/mixture/critical_point.hpp"
#include "fit/mixture/line.hpp"

namespace fluidtab::mixtures {

/// Where the patches end, as shares of the range's lowest temperature. They are staggered so that
/// every patch has some width at every pressure of its band.
namespace margin {
inline constexpr double vapour_floor = 0.998;  ///< the dome starts where the dew line passes this
inline constexpr double dome_floor = 0.995;    ///< its cold edge, until it has a bubble line
inline constexpr double liquid_start = 0.993;  ///< which is where that line passes this
inline constexpr double liquid_floor = 0.98;
}  // namespace margin

/// Places along its lines are pressure coordinates. It keeps a reference to the flasher.
class Envelope {
public:
    /// Traces the lines. Where the bubble line ends above T_min, T_min rises if it may; otherwise,
    /// as for any line that cannot be followed, it throws SourceError.
    Envelope(Flasher& flasher, const CriticalPoint& critical, Interval p, double T_min,
             bool may_raise_T_min);

    double pc() const { return pc_; }
    double T_min() const { return T_min_; }
    double hottest_dew_point() const { return hottest_dew_point_; }
    const std::vector<BandOutline>& bands() const { return bands_; }

    /// The dome's edges in a band that has one; null where the source fails.
    const Sample* cold_edge(std::size_t band, double x);
    const Sample* dew_point(double x) { return dew_.reach(x); }

private:
    double trace_bubble_line(Interval x, bool may_raise_T_min);
    void add_bands_without_liquid(Interval x);
    void add_band(double x_max, Region first);

    Flasher* flasher_;
    double pc_;
    Interval p_;
    double T_min_;
    double hottest_dew_point_ = 0;
    Line dew_;
    std::optional<Line> bubble_;
    std::vector<BandOutline> bands_;
    std::map<std::size_t, Line> floors_;  // by band
};

}  // namespace fluidtab::mixtures
