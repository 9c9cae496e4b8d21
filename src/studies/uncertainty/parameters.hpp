// The uncertain constants of the Peng-Robinson equation.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

#include "studies/flow/fluid/cubic_fluid.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t parameter_count = 4;
/// kappa's own share comes on top of what omega does to it.
inline constexpr std::array<std::string_view, parameter_count> parameter_names{"Tc", "pc", "omega",
                                                                               "kappa"};

/// The relative change of each parameter.
using Changes = std::array<double, parameter_count>;

inline constexpr Changes default_spreads{0.03, 0.05, 0.05, 0.05};  // Praneeth, table 1

/// A spread is the half width of a uniform distribution, and the deviation of a normal one.
enum class Distribution : std::uint8_t { uniform, normal };

/// From a Latin hypercube.
std::vector<Changes> draw_changes(const Changes& spreads, Distribution distribution,
                                  std::size_t count, std::uint64_t seed);

/// Throws RequestError if Tc or pc would not be positive.
std::unique_ptr<Fluid> changed_fluid(CubicModel model, const Changes& changes);

}  // namespace fluidtab::flow
