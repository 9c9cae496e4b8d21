// How a command describes itself. The file commands/NAME.cpp defines `Command NAME_command()`,
// and the build finds it. A command reports a failure by throwing a fluidtab::Error.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cli/arguments.hpp"

namespace fluidtab::cli {

/// docs/cli.md lists these for users.
enum ExitStatus : int {
    exit_ok = 0,
    exit_miss = 1,     ///< the command ran, but a limit was missed or a state had no answer
    exit_request = 2,  ///< RequestError
    exit_file = 3,     ///< FileError
    exit_source = 4,   ///< SourceError
    exit_other = 5,    ///< no memory, or a fault in fluidtab
    exit_cancelled = 130,
};

struct Option {
    /// "-o,--output", or "TABLE" for a positional argument. Arguments knows it by the last name.
    std::string names;
    std::string value;  ///< what the help calls the value, such as "FILE"; empty for a flag
    std::string help;
    bool required = false;
    bool repeats = false;
};

inline Option flag(std::string names, std::string help) {
    return {std::move(names), "", std::move(help)};
}
inline Option option(std::string names, std::string value, std::string help) {
    return {std::move(names), std::move(value), std::move(help)};
}
inline Option positional(std::string name, std::string help) {
    return {std::move(name), "", std::move(help), true};
}
inline Option required(Option option) {
    option.required = true;
    return option;
}
/// An option that may be given any number of times, or the remaining positional arguments.
inline Option repeated(Option option) {
    option.required = false;
    option.repeats = true;
    return option;
}

/// Lists add up: `OptionList{a, b} + source_options()`.
struct OptionList : std::vector<Option> {
    using std::vector<Option>::vector;

    friend OptionList operator+(OptionList left, const OptionList& right) {
        left.insert(left.end(), right.begin(), right.end());
        return left;
    }
};

struct Command {
    std::string name;
    std::string summary;  ///< one line, with no full stop
    OptionList options;
    std::vector<std::string> examples;  ///< whole command lines
    std::function<int(const Arguments&)> run;
};

std::vector<Command> all_commands();

/// `words` follow the command's name. If they ask for help, this prints it and returns nothing.
/// Throws RequestError.
std::optional<Arguments> parse_arguments(const Command& command,
                                         const std::vector<std::string>& words);

}  // namespace fluidtab::cli
