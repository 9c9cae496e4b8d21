// Makes the coarse tables that start the core's iterations. See core::View for what each holds.
#pragma once

#include <vector>

#include "fluidtab/core/view.hpp"

namespace fluidtab {

/// Needs the view's saturation curves and its (rho,u) surface.
std::vector<float> tie_line_guess(const core::View& view);

/// For an inverted pair. Needs the tie lines' guess.
std::vector<float> line_guess(const core::View& view, Pair pair);

/// Needs the view's isotherms and the guess for (p,T).
std::vector<float> isotherm_guess(const core::View& view);

}  // namespace fluidtab
