// What an equation of state tends to at low density.
#pragma once

#include <functional>
#include <vector>

#include "source/coolprop_state.hpp"

namespace fluidtab::cubic {

/// The ideal gas at one temperature and 1 kg/m3.
struct Caloric {
    double u;   ///< J/kg
    double s;   ///< J/(kg K)
    double cv;  ///< J/(kg K)
};

/// For one thread. A copy may serve another.
using IdealGas = std::function<Caloric(double T)>;

/// cp = cp[0] + cp[1] T + ..., with h = 0 at 0 K, and s = 0 at 298.15 K and 101325 Pa.
IdealGas polynomial_gas(std::vector<double> cp, double gas_constant);

/// The ideal part of a CoolProp fluid, with its zeros of energy and entropy.
IdealGas coolprop_gas(CoolPropState state);

}  // namespace fluidtab::cubic
