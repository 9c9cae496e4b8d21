// Splits lines into cells, by RFC 4180 and with the liberties that people take.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace fluidtab::cli {

class CellSplitter {
public:
    /// A space as `separator` stands for any run of spaces and tabs. Clears `cells`.
    CellSplitter(char separator, std::vector<std::string>& cells);

    enum class Outcome : std::uint8_t {
        complete,
        open,    ///< a quoted cell goes on in the next line
        broken,  ///< text follows the quote that ends a cell of several lines
    };
    Outcome add_line(std::string_view line);

private:
    bool finish_quoted(std::string_view& line);
    void take_plain(std::string_view& line);

    char separator_;
    std::vector<std::string>* cells_;
    bool open_ = false;
};

}  // namespace fluidtab::cli
