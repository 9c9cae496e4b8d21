// Appends a table's outputs to each row of a CSV stream, in bounded memory.
#pragma once

#include <functional>
#include <optional>

#include "cli/csv/state_reader.hpp"
#include "cli/states.hpp"

namespace fluidtab::cli {

struct CsvEvaluation {
    CsvFormat format;
    std::optional<Pair> pair;    ///< needed if more than two columns could be inputs
    std::optional<Value> fixed;  ///< an input that is the same for all rows
    std::vector<ColumnName> names;
    std::vector<WantedOutput> outputs;  ///< if empty, every property but the inputs
    Options options;
    int digits = 17;
    /// Start with a byte-order mark unless the input is plain UTF-8, for Excel's sake.
    bool mark_encoding = false;
};

struct CsvOutcome {
    std::size_t rows = 0;
    std::size_t bad_rows = 0;
    std::vector<std::string> first_faults;  ///< "line 7: T is empty"
    std::vector<std::string> notes;
};

/// `write` takes the output piece by piece. Throws RequestError, or FileError with `label`, which
/// names the stream.
CsvOutcome evaluate_csv(const Table& table, std::istream& stream, const std::string& label,
                        const CsvEvaluation& request,
                        const std::function<void(std::string_view)>& write);

}  // namespace fluidtab::cli
