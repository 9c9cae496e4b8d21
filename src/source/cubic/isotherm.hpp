// The isotherms of a cubic equation of state, in variables that leave no trace of the fluid:
//
//     P = eta / (1 - eta) - theta eta^2 / ((1 + d1 eta) (1 + d2 eta)),
//
// where eta = b rho, P = b p / (R T) and theta = a(T) / (b R T).
#pragma once

#include <cmath>

namespace fluidtab::cubic {

/// The constants that tell one family of cubic equations from another.
struct Family {
    double d1;
    double d2;
    double critical_eta;

    constexpr double denominator(double eta) const { return (1 + d1 * eta) * (1 + d2 * eta); }
    /// The derivative of eta^2 / denominator.
    constexpr double attraction_slope(double eta) const {
        return eta * (2 + (d1 + d2) * eta) / (denominator(eta) * denominator(eta));
    }
    /// The integral of 1 / denominator from 0 to eta.
    double attraction_integral(double eta) const {
        const double x = eta / (1 + d2 * eta);
        return d1 == d2 ? x : std::log1p((d1 - d2) * x) / (d1 - d2);
    }
    constexpr double critical_theta() const {
        return 1 / ((1 - critical_eta) * (1 - critical_eta) * attraction_slope(critical_eta));
    }
};

inline constexpr Family van_der_waals{0, 0, 1.0 / 3};
/// critical_eta = 2^(1/3) - 1
inline constexpr Family redlich_kwong{1, 0, 0.25992104989487316};
/// d = 1 +- sqrt 2, and critical_eta = 1 / (1 + (4 - sqrt 8)^(1/3) + (4 + sqrt 8)^(1/3))
inline constexpr Family peng_robinson{2.414213562373095, -0.41421356237309505, 0.25307658654159946};

struct Isotherm {
    Family family;
    double theta;

    constexpr double pressure(double eta) const {
        return eta / (1 - eta) - theta * eta * eta / family.denominator(eta);
    }
    /// dP/deta
    constexpr double slope(double eta) const {
        return 1 / ((1 - eta) * (1 - eta)) - theta * family.attraction_slope(eta);
    }
};

constexpr double critical_P(const Family& family) {
    return Isotherm{family, family.critical_theta()}.pressure(family.critical_eta);
}

/// The values of eta in two phases at equilibrium.
struct Coexistence {
    double liquid;
    double vapour;
};

/// Accurate to round-off from vanishing pressure up to the critical point, where it stays for any
/// smaller theta.
Coexistence coexistence(const Isotherm& isotherm);

}  // namespace fluidtab::cubic
