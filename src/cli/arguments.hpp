// What the user gave a command, read as the types that it needs.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/units.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {

/// Runs `read`, and puts `subject` before the message of any RequestError.
template <class Read>
auto about(const std::string& subject, const Read& read) {
    try {
        return read();
    } catch (const RequestError& error) {
        throw RequestError(subject + ": " + error.what());
    }
}

/// `name` is an option's last name as declared: "--output", "TABLE". A value that cannot be read
/// throws RequestError, with that name.
class Arguments {
public:
    using Values = std::map<std::string, std::vector<std::string>>;

    explicit Arguments(Values values) : values_(std::move(values)) {}

    /// A copy in which these options may be asked for, though the command may not declare them.
    Arguments with_absent(const std::vector<std::string>& names) const;

    bool has(const std::string& name) const { return !all(name).empty(); }
    const std::vector<std::string>& all(const std::string& name) const { return values_.at(name); }
    std::string text(const std::string& name, const std::string& fallback = "") const;
    /// The items of every use of the option, which commas separate.
    std::vector<std::string> list(const std::string& name) const;
    /// Every KEY=VALUE.
    Parameters settings(const std::string& name) const;

    /// In SI units.
    std::optional<double> quantity(const std::string& name, Dimension dimension,
                                   double molar_mass = no_value) const;
    std::optional<double> number(const std::string& name) const;
    std::optional<Interval> interval(const std::string& name, Dimension dimension) const;
    /// A whole number from `least` to `most`. It may be written like 1e6.
    std::optional<std::uint64_t> count(const std::string& name, std::uint64_t least,
                                       std::uint64_t most) const;

    /// What the given word stands for, in any letter case.
    template <class Meaning>
    std::optional<Meaning> choice(const std::string& name,
                                  const std::vector<std::pair<std::string, Meaning>>& words) const {
        if (!has(name)) {
            return std::nullopt;
        }
        std::vector<std::string> spellings;
        spellings.reserve(words.size());
        for (const auto& word : words) {
            spellings.push_back(word.first);
        }
        return words[position(name, spellings)].second;
    }

private:
    std::size_t position(const std::string& name, const std::vector<std::string>& words) const;

    Values values_;
};

}  // namespace fluidtab::cli
