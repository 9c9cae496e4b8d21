// Numbers as spreadsheets write them: 1234.5, 1234,5, 1,234.5, 1.234,5, 1 234,5 and 1.2345E+03.
#pragma once

#include <optional>
#include <string_view>

#include "fluidtab/state.hpp"

namespace fluidtab::cli {

/// What a cell says under each decimal mark. 1.234 is a number under both, and not the same one.
struct WrittenNumber {
    std::optional<double> with_point;
    std::optional<double> with_comma;
    std::string_view rest;  ///< what follows the number, trimmed, such as a unit

    bool valid() const { return with_point || with_comma; }
    bool ambiguous() const { return with_point && with_comma && *with_point != *with_comma; }
    /// '.' or ',' if only that mark makes it a number, and otherwise 0.
    char mark() const {
        return with_point.has_value() == with_comma.has_value() ? '\0' : with_point ? '.' : ',';
    }
};

/// Takes digits only: NaN and infinity are not numbers here.
WrittenNumber read_written_number(std::string_view cell);

}  // namespace fluidtab::cli
