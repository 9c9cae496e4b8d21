// Tabulates an equation of state that fluidtab does not have: Berthelot's, for argon.
//
//     p = rho R T / (1 - b rho) - a rho^2 / T
#include <cmath>
#include <iostream>

#include "fluidtab/build.hpp"
#include "fluidtab/sources.hpp"

namespace {

constexpr double M = 0.039948;  // kg/mol
constexpr double Tc = 150.687;  // K
constexpr double pc = 4.863e6;  // Pa
constexpr double R = 8.314462618 / M;
constexpr double a = 27 * R * R * Tc * Tc * Tc / (64 * pc);
constexpr double b = R * Tc / (8 * pc);

// MaxwellSource solves the saturation line. Derive from Source to give your own.
class Berthelot final : public fluidtab::MaxwellSource {
public:
    fluidtab::SourceInfo info() const override {
        return {.fluid = "Argon",
                .name = "Berthelot",
                .constants =
                    {.molar_mass = M, .gas_constant = R, .Tc = Tc, .pc = pc, .rhoc = 1 / (3 * b)},
                .T = {84, 700},
                .p_max = 1e8};
    }

    std::unique_ptr<Source> clone() const override { return std::make_unique<Berthelot>(*this); }

    fluidtab::SourceState state(const fluidtab::SourcePoint& point) override {
        const double rho = point.rho;
        const double T = point.T;
        const double free = 1 - b * rho;
        const double attraction = a * rho / T;  // J/kg
        return {.p = rho * (R * T / free - attraction),
                .T = T,
                .rho = rho,
                .u = 1.5 * R * T - 2 * attraction,
                .s = R * (1.5 * std::log(T) + std::log(free / rho)) - attraction / T,
                .cv = 1.5 * R + 2 * attraction / T,
                .dp_drho = R * T / (free * free) - 2 * attraction,
                .dp_dT = rho * (R / free + attraction / T)};
    }
};

}  // namespace

int main() try {
    const fluidtab::Table argon =
        fluidtab::build(Berthelot(), {.p = {{1e5, 2e6}}, .T = {{100, 300}}, .tolerance = 1e-4});
    const fluidtab::State boiling = argon.at(fluidtab::Pressure{1e6}, fluidtab::Quality{0});
    std::cout << "At 10 bar it boils at " << boiling.T << " K\n";
    for (const std::string& miss : argon.info().accuracy.misses()) {
        std::cout << "Missed: " << miss << '\n';
    }
    return argon.info().accuracy.met() ? 0 : 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
