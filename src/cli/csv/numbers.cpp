#include "cli/csv/numbers.hpp"

#include <array>
#include <string>

#include "cli/units.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

bool digit_at(std::string_view text, std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
}

// Removes the digits, marks and group separators that `text` starts with, and returns them with
// a space for each separator that cannot be a decimal mark.
std::string take_mantissa(std::string_view& text) {
    static constexpr std::array<std::string_view, 6> separators{" ",      "'",      "\u2019",
                                                                "\u00a0", "\u202f", "\u2009"};
    std::string mantissa;
    for (std::size_t before = 0; !text.empty() && text.size() != before;) {
        before = text.size();
        if (digit_at(text, 0) || text[0] == '.' || text[0] == ',') {
            mantissa += text[0];
            text.remove_prefix(1);
            continue;
        }
        for (const std::string_view separator : separators) {
            if (!mantissa.empty() && text.starts_with(separator) &&
                digit_at(text, separator.size())) {
                mantissa += ' ';
                text.remove_prefix(separator.size());
            }
        }
    }
    return mantissa;
}

// Removes an exponent, which Fortran may write with a D, and returns it with an e.
std::string take_exponent(std::string_view& text) {
    if (text.empty() || std::string_view("eEdD").find(text[0]) == std::string_view::npos) {
        return "";
    }
    const std::string_view sign = text.substr(1, text.substr(1).starts_with("−") ? 3 : 1);
    const bool negative = sign == "-" || sign == "−";
    const std::size_t start = negative || sign == "+" ? 1 + sign.size() : 1;
    std::size_t end = start;
    while (digit_at(text, end)) {
        ++end;
    }
    if (end == start) {
        return "";
    }
    std::string exponent = (negative ? "e-" : "e") + std::string(text.substr(start, end - start));
    text.remove_prefix(end);
    return exponent;
}

// One kind of separator, before groups of three digits, or of two as in India's 12,34,567.
bool well_grouped(std::string_view whole) {
    const std::size_t first = whole.find_first_of(" .,");
    if (first == 0 || first > 3 || whole[0] == '0') {
        return false;
    }
    const std::size_t second = whole.find_first_of(" .,", first + 1);
    const std::size_t size = whole[first] == ',' && first < 3 && second == first + 3 ? 2 : 3;
    for (std::size_t at = first; at != std::string_view::npos;) {
        const std::size_t next = whole.find_first_of(" .,", at + 1);
        const bool last = next == std::string_view::npos;
        if (whole[at] != whole[first] || (last ? whole.size() - at != 4 : next - at != size + 1)) {
            return false;
        }
        at = next;
    }
    return true;
}

std::optional<double> value_under(char mark, std::string_view mantissa,
                                  const std::string& exponent) {
    const std::string_view whole = mantissa.substr(0, mantissa.find(mark));
    const std::string_view fraction = mantissa.substr(std::min(whole.size() + 1, mantissa.size()));
    const bool grouped = whole.find_first_of(" .,") != std::string_view::npos;
    if (fraction.find_first_of(" .,") != std::string_view::npos ||
        (grouped && !(exponent.empty() && well_grouped(whole)))) {
        return std::nullopt;
    }
    std::string plain(whole);
    std::erase_if(plain, [](char letter) { return letter < '0'; });
    plain.append(".").append(fraction).append(exponent);
    std::string_view rest = plain;
    return take_number(rest);
}

}  // namespace

WrittenNumber read_written_number(std::string_view cell) {
    std::string_view text = trim(cell);
    double sign = 1;
    for (const std::string_view prefix : {"+", "-", "−", "–"}) {
        if (text.starts_with(prefix)) {
            sign = prefix == "+" ? 1 : -1;
            text.remove_prefix(prefix.size());
            break;
        }
    }
    const std::string mantissa = take_mantissa(text);
    const std::string exponent = take_exponent(text);
    const auto under = [&](char mark) {
        const std::optional<double> value = value_under(mark, mantissa, exponent);
        return value ? std::optional(sign * *value) : value;
    };
    return {under('.'), under(','), trim(text)};
}

}  // namespace fluidtab::cli
