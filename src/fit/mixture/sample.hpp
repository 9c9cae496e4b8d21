// One state of a mixture, as its source gave it.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "fluidtab/mixture_source.hpp"
#include "table/mixture/layout.hpp"

namespace fluidtab::mixtures {

struct PhaseSample {
    SourceState state;
    std::vector<double> fractions;  ///< by mole; empty if the phase is absent
    double M = no_value;            ///< kg/mol
    Transport transport;

    /// 1/K
    double alpha() const { return state.dp_dT / (state.rho * state.dp_drho); }
    /// K/Pa
    double mu_JT() const { return (state.T * alpha() - 1) / (state.rho * state.cp()); }
};

struct Sample {
    double p = no_value;
    double T = no_value;
    double Q = no_value;
    double Q_mole = no_value;
    std::array<PhaseSample, 2> phases;
    double sigma = no_value;
    bool has_transport = false;  ///< whether it was asked for

    const PhaseSample& phase(Side side) const { return phases[index(side)]; }
    bool has(Side side) const { return !phase(side).fractions.empty(); }
    bool two_phase() const { return has(Side::liquid) && has(Side::vapour); }
    /// The phase of a sample that has one.
    Side side() const { return has(Side::liquid) ? Side::liquid : Side::vapour; }

    /// One of T, v, h, s, Q and Q_mole.
    double whole(Property property) const;
    /// ln(rho_liquid / rho_vapour), which vanishes at the critical point and in a trivial solution.
    double density_gap() const;
    /// One of the phases, as a sample of its own.
    Sample alone(Side side) const;
    Split split() const;
};

/// The weights that interpolate values at `nodes` by a polynomial, and evaluate it at `at`.
std::vector<double> lagrange_weights(std::span<const double> nodes, double at);

/// A guess: the weighted sum of two-phase samples, in variables that change about linearly.
Split combine(std::span<const Sample* const> samples, std::span<const double> weights);

/// Whether a solution is the one that was guessed at, and not a false one or another branch's.
bool resembles(const Sample& found, const Split& guess);

}  // namespace fluidtab::mixtures
