#include "table/spline/liquid_line.hpp"

#include <algorithm>

namespace fluidtab {
namespace {

constexpr double last_boiling_x = 0.9;  // 0.99 pc; above it the line bends too sharply

struct BoilingLiquid {
    double u;
    double rho;
    double drho_du;

    BoilingLiquid(const Saturation& saturation, double x) {
        const TieLine<double> at = saturation.tie_line(x);
        const TieLine<double> slope = saturation.slopes(x);
        u = at.liquid.h - at.p * at.liquid.v;
        rho = 1 / at.liquid.v;
        drho_du = -rho * rho * slope.liquid.v /
                  (slope.liquid.h - slope.p * at.liquid.v - at.p * slope.liquid.v);
    }
};

}  // namespace

// Hermite's cubic on each interval of the curves, raised by four times its error.
LiquidLine::LiquidLine(const Saturation& saturation) {
    const std::span<const double> x = saturation.axis().breaks();
    BoilingLiquid start(saturation, x[0]);
    std::vector<double> breaks{start.u};
    for (std::size_t n = 1; n < x.size() && x[n] <= last_boiling_x; ++n) {
        const BoilingLiquid end(saturation, x[n]);
        const double width = end.u - start.u;
        if (!(width > 0)) {
            break;
        }
        const double chord = (end.rho - start.rho) / width;
        Cubic cubic{start.rho, start.drho_du, (3 * chord - 2 * start.drho_du - end.drho_du) / width,
                    (start.drho_du + end.drho_du - 2 * chord) / (width * width)};
        double error = 0;
        for (const double share : {0.25, 0.5, 0.75}) {
            const BoilingLiquid probe(saturation, std::lerp(x[n - 1], x[n], share));
            error = std::max(error, std::abs(value(cubic, probe.u - start.u) - probe.rho));
        }
        cubic[0] += 4 * error + 1e-9 * start.rho;
        cubics_.push_back(cubic);
        breaks.push_back(end.u);
        start = end;
    }
    if (spline::Axis::valid(breaks)) {
        energies_.emplace(breaks);
    }
}

}  // namespace fluidtab
