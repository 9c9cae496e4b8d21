// What every source must satisfy, and the fluid that most tests use.
#pragma once

#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <string>

#include "fluidtab/build.hpp"
#include "fluidtab/sources.hpp"

namespace fluidtab::testing_sources {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

inline PureFluid oxygen() {
    return {.name = "O2", .M = 0.032, .Tc = 154.6, .pc = 5.043e6, .omega = 0.022, .gamma = 1.4};
}

inline SourceState at(Source& source, double rho, double T) {
    return source.state({rho, T, no_value, Side::vapour});
}

/// The message of the `Thrown` that `action` throws.
template <class Thrown = RequestError>
std::string refusal(const std::function<void()>& action) {
    try {
        action();
    } catch (const Thrown& error) {
        return error.what();
    }
    return "nothing was thrown";
}

/// The slopes against central differences, with du = T ds - p dv and Maxwell's relation.
inline void expect_identities(Source& source, double rho, double T) {
    SCOPED_TRACE("rho = " + std::to_string(rho) + ", T = " + std::to_string(T));
    constexpr double step = 1e-6;
    const SourceState here = at(source, rho, T);
    const auto by_log_rho = [&](double SourceState::*x) {
        return (at(source, rho * (1 + step), T).*x - at(source, rho * (1 - step), T).*x) / 2 / step;
    };
    const auto by_log_T = [&](double SourceState::*x) {
        return (at(source, rho, T * (1 + step)).*x - at(source, rho, T * (1 - step)).*x) / 2 / step;
    };
    const double energy =
        1e-6 * (source.info().constants.gas_constant * T + std::abs(here.dp_drho));
    EXPECT_NEAR(by_log_rho(&SourceState::p) / rho, here.dp_drho, energy);
    EXPECT_NEAR(by_log_T(&SourceState::p) / rho, T * here.dp_dT / rho, energy);
    EXPECT_NEAR(by_log_T(&SourceState::u), T * here.cv, energy);
    EXPECT_NEAR(T * by_log_T(&SourceState::s), T * here.cv, energy);
    EXPECT_NEAR(T * by_log_rho(&SourceState::s), -T * here.dp_dT / rho, energy);
    EXPECT_NEAR(by_log_rho(&SourceState::u), (here.p - T * here.dp_dT) / rho, energy);
}

/// The area between the isotherm and the tie line, over the tie line's own: Simpson's rule in ln v.
inline double maxwell_imbalance(Source& source, double T) {
    const SourceState liquid = source.saturated(T, Side::liquid);
    const SourceState vapour = source.saturated(T, Side::vapour);
    constexpr int steps = 8000;
    const double step = std::log(liquid.rho / vapour.rho) / steps;
    double area = 0;
    for (int n = 0; n <= steps; ++n) {
        const double rho = vapour.rho * std::exp(n * step);
        const int weight = n == 0 || n == steps ? 1 : 2 + 2 * (n % 2);
        area += weight * (at(source, rho, T).p - vapour.p) / rho * step / 3;
    }
    return area / (vapour.p * (1 / vapour.rho - 1 / liquid.rho));
}

/// Quick to build, and it holds liquid, vapour and the dome of oxygen.
inline BuildRequest small_request() {
    return {.p = {{2e5, 2e6}},
            .T = {{90, 250}},
            .tolerance = 1e-4,
            .pairs = {{Property::p, Property::h}},
            .threads = 1};
}

}  // namespace fluidtab::testing_sources
