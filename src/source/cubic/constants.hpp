// From a user's parameters to a built-in equation of state.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "fluidtab/sources.hpp"

namespace fluidtab::cubic {

/// In the order of Equation.
inline constexpr std::array<std::string_view, 6> equation_names{"ideal", "vdw", "rk",
                                                                "srk",   "pr",  "prsv"};

/// Constants that `parameters` lacks come from CoolProp, if it has the fluid. Throws RequestError.
std::unique_ptr<Source> open_equation(Equation equation, std::string_view fluid,
                                      const Parameters& parameters);

}  // namespace fluidtab::cubic
