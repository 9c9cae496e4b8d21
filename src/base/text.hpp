// Numbers as text, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <limits>
#include <string>
#include <string_view>

namespace fluidtab {

/// NaN unless all of the text is one number.
inline double number_in(std::string_view text) {
    double number = std::numeric_limits<double>::quiet_NaN();
    const auto read = std::from_chars(text.data(), text.data() + text.size(), number);
    return read.ptr == text.data() + text.size() ? number
                                                 : std::numeric_limits<double>::quiet_NaN();
}

/// The shortest text that reads back as the same double.
inline std::string exact_text(double number) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number).ptr};
}

/// For messages: `digits` significant digits, at most 17.
inline std::string short_text(double number, int digits = 6) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number,
                                       std::chars_format::general, digits)
                             .ptr};
}

/// "p = 101325 Pa, T = 300 K"
inline std::string place_text(double p, double T) {
    return "p = " + short_text(p) + " Pa, T = " + short_text(T) + " K";
}

}  // namespace fluidtab
