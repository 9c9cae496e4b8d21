// The only file that includes CLI11, which is slow to compile.
#include <CLI/CLI.hpp>
#include <iostream>

#include "base/near_names.hpp"
#include "cli/command.hpp"
#include "cli/words.hpp"
#include "fluidtab/error.hpp"

namespace fluidtab::cli {
namespace {

CLI::Option* declare(CLI::App& app, const Option& option) {
    const bool named = option.names.starts_with('-');
    if (named && option.value.empty()) {
        return app.add_flag(option.names)->description(option.help)->disable_flag_override();
    }
    CLI::Option* declared = app.add_option(option.names)->description(option.help);
    declared->type_name(option.value)->required(option.required);
    if (named || option.repeats) {
        declared->take_all();
    }
    if (!named && option.repeats) {
        declared->expected(0, -1)->allow_extra_args();
    }
    return declared;
}

[[noreturn]] void refuse_word(const Command& command, const std::string& word) {
    if (!word.starts_with('-')) {
        throw RequestError("unexpected argument " + in_quotes(word) + "; see 'fluidtab " +
                           command.name + " --help'");
    }
    std::map<std::string, std::string> known;
    for (const Option& option : command.options) {
        const std::string name = split(option.names, ",").back();
        if (name.starts_with("--")) {
            known.emplace(name, name);
        }
    }
    const std::string name = word.substr(0, word.find('='));
    const std::string near = suggestion(name, known);
    throw RequestError("unknown option " + in_quotes(name) +
                       (near.empty() ? "; see 'fluidtab " + command.name + " --help'" : near));
}

}  // namespace

std::optional<Arguments> parse_arguments(const Command& command,
                                         const std::vector<std::string>& words) {
    CLI::App app(command.summary + ".", "fluidtab " + command.name);
    app.allow_extras()->get_formatter()->column_width(30);
    if (!command.examples.empty()) {
        app.footer("Examples:\n  " + join(command.examples, "\n  "));
    }
    std::vector<CLI::Option*> declared;
    declared.reserve(command.options.size());
    for (const Option& option : command.options) {
        declared.push_back(declare(app, option));
    }
    try {
        app.parse(std::vector<std::string>(words.rbegin(), words.rend()));
    } catch (const CLI::CallForHelp&) {
        std::cout << app.help();
        return std::nullopt;
    } catch (const CLI::ArgumentMismatch&) {
        throw RequestError(
            words.back().starts_with('-') && words.back().find('=') == std::string::npos
                ? words.back() + " needs a value"
                : "a flag was given a value; see 'fluidtab " + command.name + " --help'");
    } catch (const CLI::ParseError& error) {
        throw RequestError(error.what() + ("; see 'fluidtab " + command.name + " --help'"));
    }
    for (const std::string& word : app.remaining()) {
        if (word != "--") {
            refuse_word(command, word);
        }
    }
    Arguments::Values values;
    for (std::size_t n = 0; n < declared.size(); ++n) {
        const Option& option = command.options[n];
        const std::string name = split(option.names, ",").back();
        values[name] = declared[n]->results();
        if (values[name].size() > 1 && !option.repeats && !option.value.empty()) {
            throw RequestError(name + " is given more than once");
        }
    }
    return Arguments(std::move(values));
}

}  // namespace fluidtab::cli
