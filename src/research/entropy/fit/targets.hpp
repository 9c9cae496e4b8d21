// What a potential should be at a source's state, and what it costs to miss that.
#pragma once

#include <array>

#include "fit/job.hpp"
#include "research/entropy/potential.hpp"

namespace fluidtab::entropy {

/// The members of a Jet, or one number for each.
using Six = std::array<double, jet_size>;
/// Rows that each weigh the members of a jet.
using Weights = std::array<Six, jet_size>;

inline double dot(const Six& a, const Six& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3] + a[4] * b[4] + a[5] * b[5];
}

inline Point point_of(const SourceState& state) { return {state.rho, state.u}; }

/// The jet from which derive() gives this state back.
Six jet_of(const SourceState& state);
/// The jet of -R ln(rho).
Six ideal_jet(double R, double rho);
/// The potential's jet at each state.
std::vector<Six> jets_at(const Potential& potential, std::span<const SourceState> states);

class Targets {
public:
    static constexpr std::array judged{Property::s, Property::T,  Property::p,
                                       Property::c, Property::cv, Property::cp};

    explicit Targets(Job& job);

    double tolerance() const { return tolerance_; }

    /// To first order, these rows turn an error in the jet into relative errors of s, T, p, cv,
    /// dp/dT and the stiffness. The last three count `curvature` times as much as the first.
    Weights weights(const SourceState& state, double curvature) const;
    /// Of the `judged` properties, on the scales of the accuracy promise. Infinite for no value.
    Six errors(const SourceState& state, const Six& jet) const;
    /// The largest error over its limit.
    double error_ratio(const SourceState& state, const Six& jet) const;

private:
    FluidConstants fluid_;
    double tolerance_;
    // Whether cv diverges at the critical point. If not, the critical box needs no wider limits.
    bool singular_;
};

}  // namespace fluidtab::entropy
