#include "source/cubic/isotherm.hpp"

#include <algorithm>
#include <array>
#include <cstddef>

#include "fluidtab/core/roots.hpp"
#include "fluidtab/state.hpp"

namespace fluidtab::cubic {
namespace {

// Up to this excess of theta over its critical value, the series below converges to round-off.
constexpr double series_reach = 0.01;
constexpr std::size_t series_terms = 40;
constexpr int series_steps = 5;

// The Taylor coefficients of P = 1/(x - 1) - theta/((x + d1)(x + d2)) in the volume x = 1/eta.
std::array<double, series_terms + 2> taylor_series(const Isotherm& isotherm, double x) {
    const Family& family = isotherm.family;
    const double q0 = (x + family.d1) * (x + family.d2);
    const double q1 = 2 * x + family.d1 + family.d2;
    std::array<double, series_terms + 2> series{};
    double repulsion = 1 / (x - 1);
    double attraction = 1 / q0;
    double before = 0;
    for (double& coefficient : series) {
        coefficient = repulsion - isotherm.theta * attraction;
        repulsion /= 1 - x;
        const double next = -(q1 * attraction + before) / q0;
        before = attraction;
        attraction = next;
    }
    return series;
}

// Near the critical point, differences of pressure and Gibbs energy cancel to nothing. With the
// phases at x = m -+ sqrt(W), and P's series c about m, the vanishing factors divide out:
//     equal pressures:  sum over odd n   of c[n] W^((n-1)/2) = 0
//     equal areas:      sum over even n  of c[n] W^((n-2)/2) n/(n+1) = 0
// Newton's method on (m, W) is regular there.
Coexistence near_critical(const Isotherm& isotherm) {
    struct Sum {
        double value = 0;
        double by_m = 0;
        double by_W = 0;
    };
    double m = 1 / isotherm.family.critical_eta;
    double W = 0;
    for (int step = 0; step < series_steps; ++step) {
        const auto c = taylor_series(isotherm, m);
        Sum odd;
        Sum even;
        for (std::size_t n = series_terms; n > 0; --n) {
            const auto next = static_cast<double>(n + 1);
            const double weight = n % 2 == 1 ? 1 : (next - 1) / next;
            Sum& sum = n % 2 == 1 ? odd : even;
            sum = {sum.value * W + weight * c[n], sum.by_m * W + weight * next * c[n + 1],
                   sum.by_W * W + sum.value};
        }
        const double determinant = odd.by_m * even.by_W - odd.by_W * even.by_m;
        m -= (odd.value * even.by_W - even.value * odd.by_W) / determinant;
        W -= (even.value * odd.by_m - odd.value * even.by_m) / determinant;
    }
    const double half_width = std::sqrt(std::max(W, 0.0));
    return {1 / (m - half_width), 1 / (m + half_width)};
}

// The densest state with the pressure of `vapour`, or NaN. One root of the cubic is known, so a
// quadratic is left.
double liquid_beside(const Isotherm& isotherm, double vapour) {
    const double sum = isotherm.family.d1 + isotherm.family.d2;
    const double product = isotherm.family.d1 * isotherm.family.d2;
    const double P = isotherm.pressure(vapour);
    const double a = isotherm.theta + product * (P + 1);
    const double b = sum - isotherm.theta + P * (sum - product) + vapour * a;
    const double c = 1 + P * (1 - sum) + vapour * b;
    const double discriminant = b * b - 4 * a * c;
    return discriminant >= 0 ? (std::sqrt(discriminant) - b) / (2 * a) : no_value;
}

// The residual Helmholtz energy over R T.
double residual_energy(const Isotherm& isotherm, double eta) {
    return -std::log1p(-eta) - isotherm.theta * isotherm.family.attraction_integral(eta);
}

// Equal Gibbs energies, solved for the logarithm of the vapour's density. The pressure is always
// the vapour's, since a cold liquid's is lost in round-off.
Coexistence far_from_critical(const Isotherm& isotherm, double excess) {
    Coexistence phases{};
    const auto gibbs_difference = [&](double log_vapour) -> core::Residual {
        const double vapour = std::exp(log_vapour);
        const double liquid = liquid_beside(isotherm, vapour);
        phases = {liquid, vapour};
        const double slope = isotherm.slope(vapour);
        if (!(slope > 0) || std::isnan(liquid)) {
            return {slope > 0 ? -HUGE_VAL : HUGE_VAL, no_value};
        }
        const double Z =
            1 / (1 - vapour) - isotherm.theta * vapour / isotherm.family.denominator(vapour);
        const double gap = 1 - vapour / liquid;
        return {log_vapour - std::log(liquid) + residual_energy(isotherm, vapour) -
                    residual_energy(isotherm, liquid) + Z * gap,
                slope * gap};
    };

    // Start from a liquid at zero pressure under an ideal gas, or else from the critical point.
    const double highest = std::log(isotherm.family.critical_eta);
    const double cold = liquid_beside(isotherm, 0);
    const double start = std::isnan(cold) ? highest - 3 * std::sqrt(excess)
                                          : std::log(cold) + residual_energy(isotherm, cold) - 1;
    core::find_root(gibbs_difference, start - 3, highest, start, -1e-15 * start);
    return phases;
}

}  // namespace

Coexistence coexistence(const Isotherm& isotherm) {
    const double excess = isotherm.theta / isotherm.family.critical_theta() - 1;
    if (excess <= 0) {
        return {isotherm.family.critical_eta, isotherm.family.critical_eta};
    }
    return excess < series_reach ? near_critical(isotherm) : far_from_critical(isotherm, excess);
}

}  // namespace fluidtab::cubic
