// The states of a steady, adiabatic and reversible stream: s = s0 and h + V^2/2 = h0.
#pragma once

#include <functional>

#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::flow {

/// A root of the rising function `residual` between `low` and `high`, by secants and bisection.
/// Its last call was at the root.
double secant_root(const std::function<double(double)>& residual, double low, double high,
                   double start, double start_slope, double tolerance);

/// The searches throw NoState if the state that they seek is not the fluid's.
class Isentrope {
public:
    Isentrope(Fluid& fluid, const FluidState& total) : fluid_(&fluid), total_(total) {}

    Fluid& fluid() const { return *fluid_; }
    const FluidState& total() const { return total_; }

    double speed(const FluidState& state) const;  ///< m/s
    /// rho V, in kg/(m2 s)
    double flux(const FluidState& state) const { return state.rho * speed(state); }

    /// Lowers the pressure from `from` to the first state where `excess` is no longer negative.
    FluidState descend(FluidState from,
                       const std::function<double(const FluidState&)>& excess) const;
    FluidState at_mach(double mach) const;
    /// Above or below the total pressure.
    FluidState at_pressure(double p) const;
    /// The state that carries `flux` with a pressure in `bracket`, all of which is on one side of
    /// the sonic point.
    FluidState at_flux(double flux, Interval bracket, bool supersonic,
                       const FluidState& near) const;

    /// The state behind a normal shock. `sonic` is at_mach(1).
    FluidState behind_shock(const FluidState& ahead, const FluidState& sonic) const;
    /// The fundamental derivative, 1 + (rho/c) dc/drho at constant s.
    double fundamental_derivative(const FluidState& state) const;

private:
    Fluid* fluid_;
    FluidState total_;
};

}  // namespace fluidtab::flow
