#include "research/plane/fit/settings.hpp"

#include "base/text.hpp"
#include "fluidtab/error.hpp"
#include "table/model.hpp"

namespace fluidtab::plane {

void Settings::refuse(const std::string& key, const std::string& expected) const {
    throw RequestError("the option " + key + " is '" + options_.at(key) + "'; give " + expected);
}

void Settings::refuse_unless(bool applies, const std::string& key,
                             const std::string& purpose) const {
    if (!applies && has(key)) {
        throw RequestError("the option " + key + " is for " + purpose + "; leave it out");
    }
}

std::optional<std::size_t> Settings::choice(const std::string& key,
                                            std::initializer_list<std::string_view> words) const {
    if (!has(key)) {
        return std::nullopt;
    }
    std::string known;
    for (const std::string_view& word : words) {
        if (word == options_.at(key)) {
            return static_cast<std::size_t>(&word - words.begin());
        }
        known.append(known.empty() ? "" : ", ").append(word);
    }
    refuse(key, "one of " + known);
}

std::vector<double> Settings::numbers(const std::string& key, const std::string& expected) const {
    std::vector<double> values;
    if (!has(key)) {
        return values;
    }
    constexpr std::string_view separators = ":,;x ()[]";
    const std::string& text = options_.at(key);
    for (std::size_t start = text.find_first_not_of(separators); start != std::string::npos;) {
        const std::size_t end = std::min(text.find_first_of(separators, start), text.size());
        if (!std::isfinite(values.emplace_back(number_in(text.substr(start, end - start))))) {
            refuse(key, expected);
        }
        start = text.find_first_not_of(separators, end);
    }
    if (values.empty()) {
        refuse(key, expected);
    }
    return values;
}

std::optional<double> Settings::number(const std::string& key, Interval allowed) const {
    const std::string expected =
        "a number from " + short_text(allowed.min) + " to " + short_text(allowed.max);
    const std::vector<double> values = numbers(key, expected);
    if (has(key) && (values.size() != 1 || !allowed.contains(values[0]))) {
        refuse(key, expected);
    }
    return has(key) ? std::optional(values[0]) : std::nullopt;
}

bool is_count(double number, std::size_t least, std::size_t most) {
    return number >= static_cast<double>(least) && number <= static_cast<double>(most) &&
           number == std::floor(number);
}

std::optional<std::size_t> Settings::count(const std::string& key, std::size_t least,
                                           std::size_t most) const {
    const std::string expected =
        "a whole number from " + std::to_string(least) + " to " + std::to_string(most);
    const std::vector<double> values = numbers(key, expected);
    if (has(key) && (values.size() != 1 || !is_count(values[0], least, most))) {
        refuse(key, expected);
    }
    return has(key) ? std::optional(static_cast<std::size_t>(values[0])) : std::nullopt;
}

Pair choose_plane(const std::vector<Pair>& asked, const std::vector<Pair>& planes,
                  const std::string& method) {
    const Pair chosen = asked.empty() ? planes.front() : canonical(asked.front());
    if (asked.size() <= 1 && std::find(planes.begin(), planes.end(), chosen) != planes.end()) {
        return chosen;
    }
    std::string known;
    for (const Pair pair : planes) {
        known.append(known.empty() ? "" : " or ").append(name(pair));
    }
    throw RequestError("a table of the method '" + method +
                       "' lies in one plane; as its pair give " + known +
                       ". The other pairs come with it");
}

}  // namespace fluidtab::plane
