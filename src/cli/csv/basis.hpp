// Whether words say that fractions are by mole, by mass or by volume.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fluidtab::cli {

enum class Basis : std::uint8_t { unstated, mole, mass, volume, several };

/// "mole", "mass" or "volume"; empty for the others.
std::string_view basis_name(Basis basis);

/// What two statements say together.
Basis combined(Basis a, Basis b);

/// The basis in a heading, unit or sentence: "Mol %", "w/w", "kg/kg", "% m/m", "by weight". A
/// molar mass is none.
Basis basis_in(std::string_view text);

/// The runs of letters, in lower case. "MassFraction" is two.
std::vector<std::string> words_in(std::string_view text);

}  // namespace fluidtab::cli
