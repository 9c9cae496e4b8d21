#include "base/near_names.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <tuple>
#include <vector>

namespace fluidtab {
namespace {

constexpr std::size_t max_suggestions = 3;
constexpr std::size_t max_name_length = 100;

// Levenshtein's distance.
std::size_t edits(const std::string& a, const std::string& b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        std::size_t diagonal = row[0]++;
        for (std::size_t n = 1; n <= b.size(); ++n) {
            const std::size_t replaced = diagonal + (letter == b[n - 1] ? 0 : 1);
            diagonal = row[n];
            row[n] = std::min({replaced, row[n] + 1, row[n - 1] + 1});
        }
    }
    return row.back();
}

}  // namespace

std::string simplified(std::string_view name) {
    std::string result;
    for (const char letter : name) {
        if (letter != ' ' && letter != '-' && letter != '_') {
            result +=
                letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
        }
    }
    return result;
}

std::string suggestion(std::string_view name, const std::map<std::string, std::string>& known) {
    const std::string wanted = simplified(name.substr(0, max_name_length));
    const std::size_t reach = 1 + wanted.size() / 3;
    // Ties go to a thing's own name, then to spellings that are not all capitals.
    std::set<std::tuple<std::size_t, bool, bool, std::string>> near;
    for (const auto& [spelling, meaning] : known) {
        const std::string candidate = simplified(spelling);
        const bool contains = wanted.size() >= 4 && candidate.find(wanted) != std::string::npos;
        const std::size_t distance =
            std::min(edits(wanted, candidate), contains ? reach : reach + 1);
        if (distance <= reach) {
            const bool capitals = std::none_of(spelling.begin(), spelling.end(),
                                               [](char letter) { return letter >= 'a'; });
            near.emplace(distance, spelling != meaning, capitals && spelling.size() > 4, spelling);
        }
    }

    std::string text;
    std::set<std::string> offered;
    for (const auto& entry : near) {
        const std::string& spelling = std::get<std::string>(entry);
        if (offered.size() < max_suggestions && offered.insert(known.at(spelling)).second) {
            text += (text.empty() ? "; did you mean " : " or ") + spelling;
        }
    }
    return text.empty() ? text : text + "?";
}

std::string choices(std::string_view name, const std::vector<std::string_view>& known) {
    std::string text;
    std::map<std::string, std::string> spellings;
    for (const std::string_view choice : known) {
        text.append(text.empty() ? "; choose from " : ", ").append(choice);
        spellings.emplace(choice, choice);
    }
    return text + suggestion(name, spellings);
}

}  // namespace fluidtab
