// Thermodynamics from the entropy s(rho,u) alone. The equation numbers are those of Pini et al.
// (2023). `Real` is a double, a vector of doubles or a Dual.
#pragma once

namespace fluidtab::entropy {

/// The entropy and its derivatives by rho and u, each with the other held.
template <class Real>
struct Jet {
    Real s, s_rho, s_u, s_rho_rho, s_rho_u, s_u_u;
};

template <class Real>
struct Derived {
    Real T, p, h;
    Real c_squared, cp, cv;
    Real dT_drho, dp_drho;  ///< at constant u
    Real dT_du, dp_du;      ///< at constant rho
    Real dp_dT;             ///< at constant rho
    /// dp/drho at constant T. With it and cv positive, s is concave in (v,u), and c^2 > 0.
    Real stiffness;
};

/// From T ds = du - p drho / rho^2.
template <class Real>
[[gnu::always_inline]] inline Derived<Real> derive(const Real& rho, const Real& u,
                                                   const Jet<Real>& jet) {
    Derived<Real> state;
    const Real T = state.T = 1.0 / jet.s_u;  // (1)
    const Real minus_T = -1.0 * T;
    const Real rho_squared = rho * rho;
    const Real du_drho_s = minus_T * jet.s_rho;
    const Real work = rho * du_drho_s;  // p/rho
    state.p = rho * work;               // (2)
    state.h = u + work;                 // (3)

    state.dT_du = minus_T * T * jet.s_u_u;                                          // (5)
    state.dT_drho = minus_T * T * jet.s_rho_u;                                      // (6)
    state.dp_du = rho_squared * (minus_T * jet.s_rho_u - state.dT_du * jet.s_rho);  // (7)
    state.dp_drho =
        2.0 * work + rho_squared * (minus_T * jet.s_rho_rho - state.dT_drho * jet.s_rho);  // (8)
    state.c_squared = state.dp_drho + state.dp_du * du_drho_s;                             // (4)

    state.cv = 1.0 / state.dT_du;
    state.dp_dT = state.dp_du * state.cv;
    state.stiffness = state.dp_drho - state.dp_dT * state.dT_drho;
    state.cp = state.cv * state.c_squared / state.stiffness;
    return state;
}

/// Adds an ideal gas's -R ln(rho), which has no good polynomial or network in a thin gas.
template <class Real>
[[gnu::always_inline]] inline void add_ideal_gas(double R, const Real& rho, const Real& log_rho,
                                                 Jet<Real>& jet) {
    const Real v = 1.0 / rho;
    jet.s = jet.s - R * log_rho;
    jet.s_rho = jet.s_rho - R * v;
    jet.s_rho_rho = jet.s_rho_rho + R * (v * v);
}

}  // namespace fluidtab::entropy
