// Numbers for other programs to read, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <string>

namespace fluidtab::exporting {

/// Ten significant digits, such as -1.234567890e+05.
inline std::string scientific(double number) {
    std::array<char, 32> text{};
    return {text.data(), std::to_chars(text.data(), text.data() + text.size(), number,
                                       std::chars_format::scientific, 9)
                             .ptr};
}

}  // namespace fluidtab::exporting
