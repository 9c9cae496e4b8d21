// The ideal gas and the cubic equations of state, from constants that have been checked.
#pragma once

#include <memory>

#include "fluidtab/sources.hpp"
#include "source/cubic/ideal_gas.hpp"

namespace fluidtab::cubic {

inline constexpr double molar_gas_constant = 8.31446261815324;  // J/(mol K), exact in the SI

/// `info` brings the names and the parameters; the rest of it is filled in from `fluid`.
std::unique_ptr<Source> make_equation(Equation equation, const PureFluid& fluid, IdealGas gas,
                                      SourceInfo info);

}  // namespace fluidtab::cubic
