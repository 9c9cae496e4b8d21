// States and outputs as users name them, checked against a table.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/units.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab::cli {

/// A property's exact symbol, or its name in words: "rho", "density". Throws RequestError with the
/// valid names, and for "gamma", which has two meanings.
Property parse_symbol_or_words(std::string_view text);
/// The same, with the symbol in any letter case.
Property parse_property_name(std::string_view text);

/// "p=80bar". Throws RequestError.
Value parse_value(std::string_view text, const Info& table);

/// An output, and the unit to show it in.
struct WantedOutput {
    Output output;
    std::string unit_name;  ///< empty for a pure number
    Unit unit;
};

/// "T", "T[degC]" or "drho/dp|h". Throws RequestError, also if the table lacks the output.
WantedOutput parse_wanted(std::string_view text, const Info& table);

/// Every property that the table has, in SI units.
std::vector<WantedOutput> all_outputs(const Info& table);

/// Throws RequestError, with the pairs that would do, unless the table accepts `pair`.
void require_pair(const Table& table, Pair pair);

/// True for ok, clamped and extrapolated.
bool has_answer(Status status);
/// "p = 1 Pa, T = 300 K: the state is outside the table's range (...)"
std::string why_no_answer(const Info& table, Value first, Value second, Status status);

/// Where an input outside the range would be inside it in a usual unit: "numbers are in SI units,
/// and 80 bar is 8e+06 Pa". Otherwise empty.
std::string unit_hint(const Info& table, Value first, Value second);

/// The phase of a state that has an answer, if that is not the one that `options` hints at.
std::optional<Phase> unused_hint(const Table& table, Value first, Value second, Options options);
std::string unused_hint_note(Phase hint, const std::string& instead);

/// The phase that the output `phase` stands for.
Phase phase_of(double number);

}  // namespace fluidtab::cli
