#include "cli/csv/cells.hpp"

#include <algorithm>
#include <utility>

namespace fluidtab::cli {
namespace {

std::string_view after_any(std::string_view text, std::string_view letters) {
    return text.substr(std::min(text.find_first_not_of(letters), text.size()));
}

// Where a cell ends among blanks. A unit in brackets stays with its name: "p [bar]".
std::size_t end_of_word(std::string_view line) {
    const std::size_t end = std::min(line.find_first_of(" \t"), line.size());
    const std::size_t opening = std::min(line.substr(0, end).find_first_of("[("),
                                         line.size() - after_any(line.substr(end), " \t").size());
    if (opening < line.size() && (line[opening] == '[' || line[opening] == '(')) {
        constexpr std::size_t longest_unit = 40;
        int depth = 0;
        for (std::size_t at = opening; at < std::min(line.size(), opening + longest_unit); ++at) {
            depth += line[at] == '[' || line[at] == '(' ? 1 : 0;
            depth -= line[at] == ']' || line[at] == ')' ? 1 : 0;
            if (depth == 0 && (line[0] != '[' && line[0] != '(')) {
                return std::min(line.find_first_of(" \t", at), line.size());
            }
        }
    }
    return end;
}

}  // namespace

CellSplitter::CellSplitter(char separator, std::vector<std::string>& cells)
    : separator_(separator), cells_(&cells) {
    cells.clear();
}

// Moves the text up to the closing quote into the last cell. False if the line has none.
bool CellSplitter::finish_quoted(std::string_view& line) {
    while (true) {
        const std::size_t quote = line.find('"');
        cells_->back() += line.substr(0, quote);
        if (quote == std::string_view::npos) {
            return false;
        }
        line.remove_prefix(quote + 1);
        if (!line.starts_with('"')) {
            return true;
        }
        cells_->back() += '"';
        line.remove_prefix(1);
    }
}

// Moves the text up to the next separator into the last cell.
void CellSplitter::take_plain(std::string_view& line) {
    const std::size_t end =
        separator_ == ' ' ? end_of_word(line) : std::min(line.find(separator_), line.size());
    cells_->back() += line.substr(0, end);
    line.remove_prefix(end);
}

CellSplitter::Outcome CellSplitter::add_line(std::string_view line) {
    while (true) {
        const bool continued = std::exchange(open_, false);
        bool quoted = continued;
        if (continued) {
            cells_->back() += '\n';
        } else {
            if (separator_ == ' ') {
                line = after_any(line, " \t");
            }
            cells_->emplace_back();
            const std::string_view start = after_any(line, " ");
            quoted = start.starts_with('"');
            line = quoted ? start.substr(1) : line;
        }
        if (quoted && !finish_quoted(line)) {
            open_ = true;
            return Outcome::open;
        }
        const std::string_view next = separator_ == ' ' ? line : after_any(line, " ");
        if (quoted && (next.empty() || next[0] == separator_)) {
            line = next;
        } else if (continued) {
            return Outcome::broken;
        } else {
            take_plain(line);
        }
        if ((separator_ == ' ' ? after_any(line, " \t") : line).empty()) {
            return Outcome::complete;
        }
        line.remove_prefix(1);
    }
}

}  // namespace fluidtab::cli
