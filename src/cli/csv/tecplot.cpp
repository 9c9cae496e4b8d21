#include "cli/csv/tecplot.hpp"

#include <algorithm>

#include "cli/words.hpp"

namespace fluidtab::cli::tecplot {

std::optional<std::string_view> variable_list(std::string_view line) {
    const std::size_t equals = line.find('=');
    if (equals == std::string_view::npos ||
        lower_case(trim(line.substr(0, equals))) != "variables") {
        return std::nullopt;
    }
    return line.substr(equals + 1);
}

std::vector<std::string> variable_names(std::string_view list) {
    std::vector<std::string> names;
    constexpr std::string_view gaps = " ,\t";
    for (std::size_t at = list.find_first_not_of(gaps); at != std::string_view::npos;) {
        const bool quoted = list[at] == '"' || list[at] == '\'';
        const std::size_t start = at + (quoted ? 1 : 0);
        const std::size_t end =
            std::min(list.find_first_of(quoted ? list.substr(at, 1) : gaps, start), list.size());
        const std::string_view name = list.substr(start, end - start);
        if (!quoted && !names.empty() && (name.starts_with('[') || name.starts_with('('))) {
            names.back().append(" ").append(name);  // a unit
        } else {
            names.emplace_back(name);
        }
        at = list.find_first_not_of(gaps, end + 1);
    }
    return names;
}

bool is_record(std::string_view line) {
    return line.find('=') != std::string_view::npos || lower_case(trim(line)).starts_with("zone");
}

std::string layout_fault(std::string_view record) {
    const std::vector<std::string> words = split(lower_case(record), " \t,=");
    for (std::size_t n = 0; n + 1 < words.size(); ++n) {
        const std::string& key = words[n];
        const std::string& value = words[n + 1];
        if ((key == "f" || key == "datapacking") && value.ends_with("block")) {
            return "the Tecplot zone is packed in blocks; write it with DATAPACKING=POINT";
        }
        if (((key == "f" || key == "zonetype") && value.starts_with("fe")) || key == "et") {
            return "the Tecplot zone has elements, which are no states; write its nodes alone";
        }
        if (key == "varsharelist" || key == "passivevarlist") {
            return "the Tecplot zone leaves variables out; write all of them in each zone";
        }
    }
    return "";
}

}  // namespace fluidtab::cli::tecplot
