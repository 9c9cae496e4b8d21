#include "table/saturation.hpp"

#include <algorithm>

namespace fluidtab {

spline::Axis read_axis(const Archive& archive, const std::string& name) {
    const std::span<const double> breaks = archive.array<double>(name);
    if (!spline::Axis::valid(breaks)) {
        throw_malformed(name, "is not a rising list of 2 to 8193 finite numbers");
    }
    return spline::Axis(breaks);
}

Saturation::Saturation(const Archive& archive, const Info& info)
    : axis_(read_axis(archive, "saturation.breaks")) {
    axis = axis_;
    curves = spline::array_of(
        archive.array<double>("saturation.curves", axis.intervals() * core::basis_size));
    if (archive.has("saturation.sigma")) {
        tension = spline::array_of(
            archive.array<double>("saturation.sigma", axis.intervals() * core::order));
    }
    pc = info.constants.pc;
    // d ln p / d ln T is below 50 on a saturation line, and the range has 2 tol of slack.
    bottom = axis.min() * (1 - std::min(100 * info.tolerance, 0.02));
    p_bottom = pressure(bottom, pc);
    p_top = pressure(top, pc);
    const TieLine<double> lowest = tie_line(bottom);
    h_lowest_dew = lowest.vapour.h;
    glides = lowest.vapour.T > lowest.liquid.T * (1 + 1e-6);

    std::vector<double> temperatures;
    for (const double x : breaks()) {
        temperatures.push_back(tie_line(x).liquid.T);
    }
    if (spline::Axis::valid(temperatures)) {
        boiling_points = boiling_points_.emplace(temperatures);
    }
}

}  // namespace fluidtab
