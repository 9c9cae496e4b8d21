// The saturation line of any equation in (rho,T), traced from near the critical point. Following
// the line keeps Newton's method off the false branches that equations have inside the dome.
#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <map>
#include <optional>

#include "base/text.hpp"
#include "fluidtab/sources.hpp"

namespace fluidtab {
namespace {

// The line is smooth in z = sqrt(1 - T/Tc).
constexpr double first_z = 0.05;
constexpr double z_step = 0.01;
constexpr int halvings_of_z = 5;  // closer to Tc, round-off outweighs the error of interpolating
constexpr int max_maxwell_steps = 20;

/// The logarithms of the densities, by Side.
using LogDensities = std::array<double, 2>;

struct Equilibrium {
    LogDensities densities;
    double p;
};

SourceState state_at(Source& source, double log_rho, double T, Side side) {
    return source.state({std::exp(log_rho), T, no_value, side});
}

// Each step goes to the common pressure at which, by dg = dp/rho, the Gibbs energies would agree.
std::optional<Equilibrium> solve_maxwell(Source& source, const FluidConstants& fluid, double T,
                                         LogDensities x) {
    const double tolerance = 1e-9 + 1e-13 / std::pow(1 - T / fluid.Tc, 1.5);
    for (int step = 0; step < max_maxwell_steps; ++step) {
        const SourceState liquid = state_at(source, x[0], T, Side::liquid);
        const SourceState vapour = state_at(source, x[1], T, Side::vapour);
        if (!(liquid.dp_drho > 0 && vapour.dp_drho > 0 && liquid.rho > fluid.rhoc &&
              vapour.rho < fluid.rhoc)) {
            break;
        }
        const double helmholtz_gap = liquid.u - vapour.u - T * (liquid.s - vapour.s);
        const double p = helmholtz_gap / (1 / vapour.rho - 1 / liquid.rho);
        const double liquid_step = (p - liquid.p) / (liquid.rho * liquid.dp_drho);
        const double vapour_step = (p - vapour.p) / (vapour.rho * vapour.dp_drho);
        x = {x[0] + liquid_step, x[1] + vapour_step};
        if (std::abs(liquid_step) + std::abs(vapour_step) < tolerance) {
            return Equilibrium{x, p};
        }
    }
    return std::nullopt;
}

// Near a classical critical point, the phases lie sqrt 3 times as far from it as the spinodals.
double first_guess(Source& source, const FluidConstants& fluid, double T, Side side) {
    const double outwards = side == Side::liquid ? 1 : -1;
    double distance = 0.5;  // comes from outside, where the fluid is certainly stable
    while (distance > 1e-3 &&
           source.state({fluid.rhoc * (1 + outwards * distance), T, no_value, side}).dp_drho > 0) {
        distance *= 0.9;
    }
    return std::log(fluid.rhoc * (1 + outwards * std::sqrt(3.0) * distance));
}

}  // namespace

struct MaxwellSource::Line {
    FluidConstants fluid;
    std::map<double, LogDensities> nodes;  // by z, from the critical point on

    explicit Line(Source& source) {
        const SourceInfo info = source.info();
        fluid = info.constants;
        nodes[0] = {std::log(fluid.rhoc), std::log(fluid.rhoc)};
        const double last_z = std::sqrt(1 - info.T.min / fluid.Tc);
        for (int n = 0; n < 2 || first_z + n * z_step < last_z; ++n) {
            add(source, first_z + n * z_step);
        }
        add(source, last_z);
        for (int n = 1; n <= halvings_of_z; ++n) {
            add(source, std::ldexp(first_z, -n));
        }
    }

    // A node that fails is left out. Its neighbours bridge the gap.
    void add(Source& source, double z) {
        const double T = fluid.Tc * (1 - z * z);
        const auto above = nodes.lower_bound(z * (1 - 1e-3));
        if (!(z > 0) || (above != nodes.end() && above->first < z * (1 + 1e-3))) {
            return;
        }
        try {
            const LogDensities start =
                nodes.size() > 1 ? interpolate(z)
                                 : LogDensities{first_guess(source, fluid, T, Side::liquid),
                                                first_guess(source, fluid, T, Side::vapour)};
            if (const auto found = solve_maxwell(source, fluid, T, start)) {
                nodes[z] = found->densities;
            }
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception&) {
            return;
        }
    }

    // Lagrange's polynomial through three nodes around z, or as many as there are.
    LogDensities interpolate(double z) const {
        const auto count = std::min<std::ptrdiff_t>(3, std::ssize(nodes));
        auto first = std::prev(nodes.upper_bound(z));
        auto last = first;
        for (std::ptrdiff_t n = 0; n < count; ++n) {
            last == nodes.end() ? --first : ++last;
        }
        LogDensities sum{};
        for (auto node = first; node != last; ++node) {
            double weight = 1;
            for (auto other = first; other != last; ++other) {
                weight *= other == node ? 1 : (z - other->first) / (node->first - other->first);
            }
            sum = {sum[0] + weight * node->second[0], sum[1] + weight * node->second[1]};
        }
        return sum;
    }
};

SourceState MaxwellSource::saturated(double T, Side side) {
    if (!line_) {
        line_ = std::make_shared<const Line>(*this);
    }
    const double z = std::sqrt(1 - T / line_->fluid.Tc);
    std::optional<Equilibrium> found;
    if (line_->nodes.size() > 1 && z >= 0) {
        const LogDensities start = line_->interpolate(z);
        if (z < std::min(first_z, std::next(line_->nodes.begin())->first)) {
            // Both sides report one pressure, as everywhere else.
            found = {start, state_at(*this, start[1], T, Side::vapour).p};
        } else {
            found = solve_maxwell(*this, line_->fluid, T, start);
        }
    }
    if (!found) {
        throw SourceError("no liquid and vapour are in equilibrium at T = " + short_text(T) +
                          " K; check that Tc and rhoc are the equation's own");
    }
    SourceState result = state_at(*this, found->densities[side == Side::liquid ? 0 : 1], T, side);
    result.p = found->p;
    return result;
}

}  // namespace fluidtab
