// The ideal gas and the cubic equations of state, from constants that have been checked.
#pragma once

#include <memory>

#include "fluidtab/sources.hpp"
#include "source/cubic/attraction.hpp"
#include "source/cubic/ideal_gas.hpp"

namespace fluidtab::cubic {

inline constexpr double molar_gas_constant = 8.31446261815324;  // J/(mol K), exact in the SI

/// All that defines one of these equations.
struct Recipe {
    Equation equation;
    PureFluid fluid;
    IdealGas gas;
    SourceInfo info;          ///< the names and the parameters; the rest is filled in from `fluid`
    double kappa_factor = 1;  ///< multiplies the kappa0 that follows from omega

    Attraction attraction() const {
        return {equation, kappa_factor * kappa0_of(equation, fluid.omega),
                equation == Equation::prsv ? fluid.kappa1 : 0};
    }
    /// b, in m3/kg
    double covolume() const {
        return critical_P(family_of(equation)) * (molar_gas_constant / fluid.M) * fluid.Tc /
               fluid.pc;
    }
};

std::unique_ptr<Source> make_equation(Recipe recipe);
/// Null unless make_equation() made `source`.
const Recipe* recipe_of(const Source& source);

/// `info` brings the names and the parameters; the rest of it is filled in from `fluid`.
std::unique_ptr<Source> make_equation(Equation equation, const PureFluid& fluid, IdealGas gas,
                                      SourceInfo info);

}  // namespace fluidtab::cubic
