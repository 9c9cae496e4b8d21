#include "cli/arguments.hpp"

#include <charconv>
#include <cmath>

#include "cli/words.hpp"

namespace fluidtab::cli {

Arguments Arguments::with_absent(const std::vector<std::string>& names) const {
    Values values = values_;
    for (const std::string& name : names) {
        values.try_emplace(name);
    }
    return Arguments(std::move(values));
}

std::string Arguments::text(const std::string& name, const std::string& fallback) const {
    return has(name) ? all(name).back() : fallback;
}

std::vector<std::string> Arguments::list(const std::string& name) const {
    std::vector<std::string> items = split(join(all(name), ","), ",");
    if (has(name) && items.empty()) {
        throw RequestError(name + " is empty");
    }
    return items;
}

Parameters Arguments::settings(const std::string& name) const {
    Parameters settings;
    for (const std::string_view setting : all(name)) {
        const std::size_t equals = setting.find('=');
        const std::string key(trim(setting.substr(0, equals)));
        if (equals == std::string_view::npos || key.empty()) {
            throw RequestError(name + ": write " + in_quotes(setting) + " as KEY=VALUE");
        }
        if (!settings.emplace(key, trim(setting.substr(equals + 1))).second) {
            throw RequestError(name + ": " + in_quotes(key) + " is given twice");
        }
    }
    return settings;
}

std::optional<double> Arguments::quantity(const std::string& name, Dimension dimension,
                                          double molar_mass) const {
    if (!has(name)) {
        return std::nullopt;
    }
    return about(name, [&] { return parse_quantity(text(name), dimension, molar_mass); });
}

std::optional<double> Arguments::number(const std::string& name) const {
    return quantity(name, Dimension::number);
}

std::optional<Interval> Arguments::interval(const std::string& name, Dimension dimension) const {
    if (!has(name)) {
        return std::nullopt;
    }
    return about(name, [&] { return parse_interval(text(name), dimension); });
}

std::optional<std::uint64_t> Arguments::count(const std::string& name, std::uint64_t least,
                                              std::uint64_t most) const {
    if (!has(name)) {
        return std::nullopt;
    }
    const std::string given = text(name);
    std::uint64_t count = 0;
    const auto [end, error] = std::from_chars(given.data(), given.data() + given.size(), count);
    bool whole = error == std::errc() && end == given.data() + given.size();
    if (!whole) {
        std::string_view rest = given;
        const double real = take_number(rest).value_or(no_value);
        whole = rest.empty() && real >= 0 && real < 0x1p53 && real == std::floor(real);
        count = whole ? static_cast<std::uint64_t>(real) : 0;
    }
    if (!whole || count < least || count > most) {
        throw RequestError(name + ": " + in_quotes(given) + " is not a whole number from " +
                           std::to_string(least) + " to " + std::to_string(most));
    }
    return count;
}

std::size_t Arguments::position(const std::string& name,
                                const std::vector<std::string>& words) const {
    for (std::size_t n = 0; n < words.size(); ++n) {
        if (lower_case(words[n]) == lower_case(text(name))) {
            return n;
        }
    }
    throw RequestError(name + ": " + in_quotes(text(name)) + " is not one of " + join(words, ", "));
}

}  // namespace fluidtab::cli
