#include "cli/csv/qualifiers.hpp"

#include <algorithm>

#include "cli/words.hpp"

namespace fluidtab::cli {

std::string plain_heading(std::string_view cell) {
    std::string text = replaced(std::string(trim(cell)), "\u00a0", " ");
    // Reduced, critical or cold, and film or fluid, as often as Rankine, Celsius and Fahrenheit.
    if (text == "T_r" || text == "T_R" || text == "t_r" || text == "T_c" || text == "T_f") {
        return "T [subscript " + text.substr(2) + "]";
    }
    constexpr std::string_view gaps = " _-.,";
    for (const std::string_view word : {"static", "stat", "absolute", "abs"}) {
        const std::string lower = lower_case(text);
        const std::size_t at = lower.find(word);
        if (at == std::string::npos) {
            continue;
        }
        const std::size_t end = at + word.size();
        const std::size_t next = std::min(text.find_first_not_of(gaps, end), text.size());
        if (at == 0) {
            // "Static Pressure", "absolute-pressure", "AbsolutePressure"
            const bool capital = end < text.size() && text[end] != lower[end];
            text.erase(0, (next > end || capital) && next < text.size() ? next : 0);
        } else if (text[at - 1] == '(' && text[end] == ')') {
            text.erase(at - 1, word.size() + 2);  // "Pressure (abs) [bar]"
        } else if ((gaps.find(text[at - 1]) != std::string_view::npos ||
                    (at == 1 && lower[0] == 'p')) &&
                   (end == text.size() || next > end || text[end] == '[' || text[end] == '(')) {
            text.replace(at, next - at, at == 1 ? " " : "");  // "p_abs [bar]", "Pabs"
            const std::size_t start = text.find_last_not_of(gaps, at - 1) + 1;
            text.replace(start, at - start, " ");
        }
    }
    return text;
}

bool names_total(std::string_view cell) {
    cell = trim(cell);
    const std::string label = lower_case(trim(cell.substr(0, cell.find_first_of(":(["))));
    return label == "total" || label == "totals" || label == "grand total" || label == "subtotal" ||
           label == "sum" || label == "summe";
}

}  // namespace fluidtab::cli
