#include "cli/cli.hpp"

#include <algorithm>
#include <iostream>
#include <map>
#include <new>

#include "base/near_names.hpp"
#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "cli/words.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab::cli {
namespace {

void print_overview(std::ostream& out, const std::vector<HostCommand>& commands) {
    out << "fluidtab fits verified tables of fluid properties, and looks states up in them.\n\n"
           "Usage: fluidtab COMMAND [ARGUMENTS]\n\nCommands:\n";
    for (const HostCommand& command : commands) {
        std::string name = command.name;
        name.resize(std::max<std::size_t>(name.size(), 9), ' ');
        out << "  " << name << ' ' << command.summary << '\n';
    }
    out << "\n'fluidtab COMMAND --help' describes a command; 'fluidtab --version' prints the "
           "version.\n";
}

std::vector<HostCommand> with_own_commands(std::vector<HostCommand> commands) {
    for (const Command& command : all_commands()) {
        commands.push_back(
            {command.name, command.summary, [command](const std::vector<std::string>& words) {
                 const SignalScope stop_at_once(SIGINT, SIG_DFL);
                 const std::optional<Arguments> arguments = parse_arguments(command, words);
                 return arguments ? command.run(*arguments) : exit_ok;
             }});
    }
    std::stable_sort(commands.begin(), commands.end(),
                     [](const auto& a, const auto& b) { return a.name < b.name; });
    return commands;
}

int dispatch(std::vector<std::string> words, const std::vector<HostCommand>& commands) {
    if (words.empty()) {
        print_overview(std::cerr, commands);
        return exit_request;
    }
    if (words[0] == "--version") {
        std::cout << "fluidtab " << version() << '\n';
        return exit_ok;
    }
    if (words[0] == "help" || words[0] == "--help" || words[0] == "-h") {
        if (words.size() == 1) {
            print_overview(std::cout, commands);
            return exit_ok;
        }
        words = {words[1], "--help"};
    }
    std::map<std::string, std::string> known;
    for (const HostCommand& command : commands) {
        if (command.name == words[0]) {
            return command.run({words.begin() + 1, words.end()});
        }
        known.emplace(command.name, command.name);
    }
    if (words[0] == "plot" || words[0] == "config" || words[0] == "fluids") {
        throw RequestError(in_quotes(words[0]) + " comes with the Python package; install it, " +
                           "and run 'python -m fluidtab " + words[0] + "'");
    }
    const std::string near = suggestion(words[0], known);
    throw RequestError("unknown command " + in_quotes(words[0]) +
                       (near.empty() ? "; see 'fluidtab --help'" : near));
}

int fail(std::string_view message, int status) {
    std::cout.flush();
    std::cerr << "fluidtab: " << printable(message) << '\n';
    return status;
}

}  // namespace

int run(const std::vector<std::string>& arguments, const std::vector<HostCommand>& extra) {
    // As in `fluidtab eval ... | head`, a reader that leaves ends the program quietly.
    const SignalScope stop_with_reader(SIGPIPE, SIG_DFL, SignalScope::even_if_ignored);
    std::cout.clear();
    try {
        const int status = dispatch(arguments, with_own_commands(extra));
        return std::cout.flush() ? status : fail("cannot write to standard output", exit_file);
    } catch (const Cancelled&) {
        return fail("cancelled", exit_cancelled);
    } catch (const FileError& error) {
        return fail(error.what(), exit_file);
    } catch (const SourceError& error) {
        return fail(error.what(), exit_source);
    } catch (const Error& error) {
        return fail(error.what(), exit_request);
    } catch (const std::bad_alloc&) {
        return fail("out of memory", exit_other);
    } catch (const std::exception& error) {
        return fail(error.what(), exit_other);
    } catch (...) {
        return fail("an unknown exception was thrown", exit_other);
    }
}

}  // namespace fluidtab::cli
