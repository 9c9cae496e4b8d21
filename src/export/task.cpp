#include <algorithm>

#include "base/text.hpp"
#include "export/format.hpp"

namespace fluidtab::exporting {
namespace {

bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool in_identifier(char c) { return is_letter(c) || (c >= '0' && c <= '9') || c == '_'; }

[[noreturn]] void refuse_option(const Task& task, const std::string& key,
                                const std::string& expected) {
    throw RequestError("the option " + key + " is '" + task.option(key) + "', but must be " +
                       expected);
}

}  // namespace

std::string Task::option(const std::string& key, const std::string& fallback) const {
    const auto found = request.options.find(key);
    return found == request.options.end() ? fallback : found->second;
}

std::string Task::choice(const std::string& key, const std::vector<std::string>& words) const {
    std::string given = option(key, words.front());
    if (std::find(words.begin(), words.end(), given) == words.end()) {
        std::string expected = "one of";
        for (const std::string& word : words) {
            expected.append(" ").append(word);
        }
        refuse_option(*this, key, expected);
    }
    return given;
}

double Task::number(const std::string& key, double fallback, Interval allowed) const {
    if (!request.options.contains(key)) {
        return fallback;
    }
    const double value = number_in(option(key));
    if (!allowed.contains(value)) {
        refuse_option(
            *this, key,
            "a number from " + short_text(allowed.min) + " to " + short_text(allowed.max));
    }
    return value;
}

Interval Task::interval(const std::string& key, Interval fallback) const {
    if (!request.options.contains(key)) {
        return fallback;
    }
    const std::string given = option(key);
    const std::size_t colon = given.find(':');
    const Interval range{number_in(given.substr(0, colon)), number_in(given.substr(colon + 1))};
    if (!(range.min < range.max)) {
        refuse_option(*this, key, "LOW:HIGH, in SI units");
    }
    return range;
}

std::string Task::identifier(std::size_t max_length) const {
    std::string word = option("name", info().fluid);
    const std::string given = word;
    std::erase_if(word, [](char c) { return !in_identifier(c); });
    word = (word.empty() || !is_letter(word[0]) ? "fluid" + word : word).substr(0, max_length);
    if (request.options.contains("name") && word != given) {
        refuse_option(*this, "name",
                      "a letter and then letters, digits or underscores, at most " +
                          std::to_string(max_length) + " in all");
    }
    return word;
}

void Task::require(Pair pair) const {
    if (!table.accepts(pair)) {
        throw RequestError("the format '" + request.format + "' needs a table that accepts (" +
                           name(pair) + "); build one with the default pairs");
    }
}

void Task::stage(std::string_view text) const {
    if (request.progress && !request.progress(text)) {
        throw Cancelled();
    }
}

std::string Task::provenance() const {
    constexpr std::size_t longest = 120;
    std::string text = info().fluid + " from " + info().source + " " + info().source_version;
    text = text.substr(0, longest) + ", by fluidtab " + std::string(version());
    std::replace_if(
        text.begin(), text.end(),
        [](char c) {
            return !in_identifier(c) && std::string_view(" .,:()&+-").find(c) == std::string::npos;
        },
        '_');
    return text;
}

}  // namespace fluidtab::exporting
