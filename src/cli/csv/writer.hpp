// Writes CSV text in UTF-8, with LF line ends.
#pragma once

#include <string>
#include <string_view>
#include <utility>

namespace fluidtab::cli {

class CsvWriter {
public:
    /// 17 `digits` give the shortest text that reads back as the same double.
    explicit CsvWriter(char separator = ',', char decimal = '.', int digits = 17)
        : separator_(separator), decimal_(decimal), digits_(digits) {}

    /// What a spreadsheet would run as a formula gets an apostrophe before it, and so stays text.
    void text(std::string_view cell);
    /// NaN gives an empty cell.
    void number(double value);
    void end_row();

    /// What was written since the last call.
    std::string take() { return std::exchange(written_, {}); }

private:
    void start_cell();

    char separator_;
    char decimal_;
    int digits_;
    bool in_row_ = false;
    std::string written_;
};

}  // namespace fluidtab::cli
