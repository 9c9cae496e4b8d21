// Reads a mixture's composition from CSV, as a laboratory or a spreadsheet writes it.
#pragma once

#include <iosfwd>
#include <string>
#include <utility>
#include <vector>

#include "cli/csv/basis.hpp"

namespace fluidtab::cli {

struct CompositionFile {
    std::vector<std::pair<std::string, double>> fractions;  ///< as written, each from 0 to 100
    Basis basis = Basis::mole;                              ///< mole or mass
    std::vector<std::string> notes;                         ///< what was assumed or left out
};

/// `given` is the basis that the user names, if any. Throws FileError if the stream is no table
/// of names and numbers, and RequestError if a row or the basis is in doubt; both with the cause
/// alone.
CompositionFile read_composition(std::istream& stream, Basis given = Basis::unstated);

}  // namespace fluidtab::cli
