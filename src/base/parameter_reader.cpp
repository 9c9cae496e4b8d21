#include "base/parameter_reader.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "base/near_names.hpp"
#include "base/text.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab {
namespace {

std::optional<double> finite_number(std::string_view word) {
    if (word.starts_with('+')) {
        word.remove_prefix(1);
    }
    double value = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc() || end != word.data() + word.size() || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

}  // namespace

std::string NumberParameter::label() const {
    return std::string(key) + " (" + std::string(meaning) + (unit.empty() ? "" : ", ") +
           std::string(unit) + ")";
}

ParameterReader::ParameterReader(std::string_view source, Parameters given,
                                 const std::vector<std::string_view>& keys)
    : given_(std::move(given)) {
    for (const auto& [key, value] : given_) {
        if (std::find(keys.begin(), keys.end(), key) == keys.end()) {
            throw RequestError("the source '" + std::string(source) + "' has no parameter '" + key +
                               "'" + choices(key, keys));
        }
    }
}

std::optional<std::string> ParameterReader::text(std::string_view key) const {
    const auto found = given_.find(std::string(key));
    return found == given_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<double> ParameterReader::number(const NumberParameter& parameter) const {
    const std::optional<std::string> word = text(parameter.key);
    if (!word) {
        return std::nullopt;
    }
    const std::optional<double> value = finite_number(*word);
    if (!value || !parameter.allowed.contains(*value)) {
        throw RequestError("the parameter " + parameter.label() + " is '" + *word +
                           "'; give a plain number from " + short_text(parameter.allowed.min) +
                           " to " + short_text(parameter.allowed.max));
    }
    return value;
}

std::vector<double> ParameterReader::numbers(std::string_view key) const {
    const std::optional<std::string> list = text(key);
    if (!list) {
        return {};
    }
    constexpr std::string_view separators = ", []()";
    std::vector<double> values;
    std::size_t start = list->find_first_not_of(separators);
    do {
        const std::size_t end = list->find_first_of(separators, start);
        const std::optional<double> value = start == std::string::npos
                                                ? std::nullopt
                                                : finite_number(list->substr(start, end - start));
        if (!value) {
            throw RequestError("the parameter " + std::string(key) + " is '" + *list +
                               "'; give a plain number, or several with commas between them");
        }
        values.push_back(*value);
        start = list->find_first_not_of(separators, end);
    } while (start != std::string::npos);
    return values;
}

void ParameterReader::refuse_both(std::string_view first, std::string_view second) const {
    if (text(first) && text(second)) {
        throw RequestError("the parameters " + std::string(first) + " and " + std::string(second) +
                           " say the same thing; give only one");
    }
}

}  // namespace fluidtab
