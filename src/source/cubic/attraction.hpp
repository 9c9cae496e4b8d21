// How the attraction a(T) of each cubic equation varies with temperature.
#pragma once

#include <cmath>

#include "fluidtab/sources.hpp"
#include "source/cubic/isotherm.hpp"

namespace fluidtab::cubic {

/// alpha = a(T) / a(Tc), with its derivatives by Tr = T / Tc.
struct Alpha {
    double value;
    double slope;
    double curvature;
};

struct Attraction {
    Equation equation;
    double kappa0;
    double kappa1;

    /// Except for Redlich and Kwong's, alpha = (1 + kappa (1 - sqrt Tr))^2, with
    /// kappa = kappa0 + kappa1 (1 + sqrt Tr) (0.7 - Tr).
    Alpha alpha(double Tr) const {
        const double root = std::sqrt(Tr);
        if (equation == Equation::rk) {
            const double value = 1 / root;
            return {value, -0.5 * value / Tr, 0.75 * value / (Tr * Tr)};
        }
        const double f = 1 + kappa0 * (1 - root) + kappa1 * (1 - Tr) * (0.7 - Tr);
        const double df = -kappa0 / (2 * root) + kappa1 * (2 * Tr - 1.7);
        const double ddf = kappa0 / (4 * root * Tr) + 2 * kappa1;
        return {f * f, 2 * f * df, 2 * (df * df + f * ddf)};
    }
};

/// Soave (1972), Peng and Robinson (1976), Stryjek and Vera (1986).
constexpr double kappa0_of(Equation equation, double omega) {
    switch (equation) {
        case Equation::srk: return 0.480 + omega * (1.574 - omega * 0.176);
        case Equation::pr: return 0.37464 + omega * (1.54226 - omega * 0.26992);
        case Equation::prsv:
            return 0.378893 + omega * (1.4897153 + omega * (-0.17131848 + omega * 0.0196554));
        default: return 0;
    }
}

constexpr Family family_of(Equation equation) {
    switch (equation) {
        case Equation::vdw: return van_der_waals;
        case Equation::rk:
        case Equation::srk: return redlich_kwong;
        default: return peng_robinson;
    }
}

}  // namespace fluidtab::cubic
