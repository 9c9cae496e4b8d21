// A source that shares no code with the library: van der Waals with CO2's critical point.
#pragma once

#include <cmath>
#include <functional>
#include <memory>

#include "fluidtab/source.hpp"

namespace fluidtab::test {

class VanDerWaals final : public Source {
public:
    static constexpr double R = 188.92;
    static constexpr double Tc = 304.13;
    static constexpr double pc = 7.3773e6;
    static constexpr double a = 27 * R * R * Tc * Tc / (64 * pc);
    static constexpr double b = R * Tc / (8 * pc);
    static constexpr double rhoc = 1 / (3 * b);

    SourceInfo description{.fluid = "Test gas",
                           .name = "van der Waals",
                           .version = "1",
                           .constants = {8.314462618 / R, R, Tc, pc, rhoc},
                           .T = {150, 1000},
                           .p_max = 1e8,
                           .has_viscosity = true,
                           .has_conductivity = true,
                           .has_surface_tension = true};
    /// Make a faulty source: each may change what it is given, or throw.
    std::function<void(SourceState&)> spoil_state;
    std::function<void(Transport&)> spoil_transport;

    SourceInfo info() const override { return description; }
    std::unique_ptr<Source> clone() const override { return std::make_unique<VanDerWaals>(*this); }

    SourceState state(const SourcePoint& point) override {
        const double rho = point.rho;
        const double T = point.T;
        const double free = 1 - b * rho;
        SourceState state{.p = rho * R * T / free - a * rho * rho,
                          .T = T,
                          .rho = rho,
                          .u = (cv0 + cv1 * T / 2) * T - a * rho,
                          .s = cv0 * std::log(T / Tc) + cv1 * T + R * std::log(free * rhoc / rho),
                          .cv = cv0 + cv1 * T,
                          .dp_drho = R * T / (free * free) - 2 * a * rho,
                          .dp_dT = rho * R / free};
        if (spoil_state) {
            spoil_state(state);
        }
        return state;
    }

    SourceState saturated(double T, Side side) override {
        double low = 0;
        double high = 8;
        for (int step = 0; step < 60; ++step) {
            const double y = (low + high) / 2;
            (Coexistence(y).T * Tc > T ? low : high) = y;
        }
        const Coexistence line(low);
        const double rho = rhoc * (side == Side::liquid ? line.liquid : line.vapour);
        SourceState result = state({rho, T, no_value, side});
        result.p = state({rhoc * line.vapour, T, no_value, side}).p;
        return result;
    }

    Transport transport(const SourceState& state) override {
        const double eta = b * state.rho;
        const double root = std::sqrt(state.T / Tc);
        Transport transport{1.5e-5 * root * (1 + 9 * eta * eta), 0.017 * root * (1 + 4 * eta)};
        if (spoil_transport) {
            spoil_transport(transport);
        }
        return transport;
    }

    double surface_tension(double T) override { return 0.08 * std::pow(1 - T / Tc, 1.5); }

private:
    static constexpr double cv0 = 2.5 * R;
    static constexpr double cv1 = R / Tc;

    // Lekner's closed form of the equal-area rule, in reduced units. y is (s'' - s')/(2 R).
    struct Coexistence {
        double T, liquid, vapour;

        explicit Coexistence(double y) {
            // f = (y cosh y - sinh y)/(sinh y cosh y - y), as series that do not cancel.
            double above = 0;
            double below = 0;
            double term = 1.0 / 6;
            double power = 4;
            for (int n = 1; term * power > 1e-18; ++n) {
                above += 2 * n * term;
                below += power * term;
                term *= y * y / ((2 * n + 2) * (2 * n + 3));
                power *= 4;
            }
            const double f = above / below;
            const double g = 1 + 2 * f * std::cosh(y) + f * f;
            T = 27 * f * (f + std::cosh(y)) / (4 * g * g);
            liquid = 3 * f * (f + std::exp(y)) / g;
            vapour = 3 * f * (f + std::exp(-y)) / g;
        }
    };
};

}  // namespace fluidtab::test
