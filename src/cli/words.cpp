#include "cli/words.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"

namespace fluidtab::cli {

std::string_view trim(std::string_view text) {
    static constexpr std::array<std::string_view, 8> blanks{" ",      "\t",     "\r",     "\n",
                                                            "\u00a0", "\u202f", "\u200b", "\ufeff"};
    const auto visible = [](char letter) { return letter > ' ' && letter <= '~'; };
    for (std::size_t before = 0; before != text.size() && !text.empty();) {
        if (visible(text.front()) && visible(text.back())) {
            break;
        }
        before = text.size();
        for (const std::string_view blank : blanks) {
            text.remove_prefix(text.starts_with(blank) ? blank.size() : 0);
            text.remove_suffix(text.ends_with(blank) ? blank.size() : 0);
        }
    }
    return text;
}

std::string lower_case(std::string_view text) {
    std::string result(text);
    for (char& letter : result) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return result;
}

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    std::size_t at = text.find(from);
    if (at == std::string::npos) {
        return text;
    }
    std::string result;
    std::size_t done = 0;
    for (; at != std::string::npos; at = text.find(from, done)) {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    return result.append(text, done);
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    for (std::size_t start = 0; start < text.size();) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (const std::string_view piece = trim(text.substr(start, end - start)); !piece.empty()) {
            pieces.emplace_back(piece);
        }
        start = end + 1;
    }
    return pieces;
}

std::string join(const std::vector<std::string>& pieces, std::string_view separator) {
    std::string text;
    for (std::size_t n = 0; n < pieces.size(); ++n) {
        text.append(n == 0 ? "" : separator).append(pieces[n]);
    }
    return text;
}

std::string printable(std::string_view text) {
    std::string result(text);
    std::replace_if(
        result.begin(), result.end(),
        [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
    return result;
}

std::string in_quotes(std::string_view text) {
    std::size_t length = 60;
    if (text.size() <= length) {
        return "'" + printable(text) + "'";
    }
    while (length > 0 && (static_cast<unsigned char>(text[length]) & 0xc0U) == 0x80) {
        --length;  // keep a character's bytes together
    }
    return "'" + printable(text.substr(0, length)) + "...'";
}

std::string size_text(std::size_t bytes) {
    const auto size = static_cast<double>(bytes);
    if (size < 999.5) {
        return std::to_string(bytes) + " bytes";
    }
    return size < 999.5e3 ? short_text(size / 1e3, 3) + " kB" : short_text(size / 1e6, 3) + " MB";
}

}  // namespace fluidtab::cli
