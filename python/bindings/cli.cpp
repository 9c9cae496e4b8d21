// The command line, with the commands that Python adds to it.
#include "cli/cli.hpp"

#include "cli/units.hpp"
#include "support/python.hpp"

namespace fluidtab::python {
namespace {

// Arguments cross as bytes, since a file's name need not be valid text.
cli::HostCommand host_command(nb::handle command) {
    return {nb::cast<std::string>(command.attr("name")),
            nb::cast<std::string>(command.attr("summary")),
            [command](const std::vector<std::string>& words) {
                const nb::gil_scoped_acquire gil;
                nb::list arguments;
                for (const std::string& word : words) {
                    arguments.append(nb::bytes(word.data(), word.size()));
                }
                return nb::cast<int>(command.attr("run")(arguments));
            }};
}

int run_command_line(const nb::list& arguments, const nb::list& commands) {
    std::vector<std::string> words;
    for (const nb::handle argument : arguments) {
        const auto word = nb::cast<nb::bytes>(argument);
        words.emplace_back(word.c_str(), word.size());
    }
    std::vector<cli::HostCommand> extra;
    for (const nb::handle command : commands) {
        extra.push_back(host_command(command));
    }
    const nb::gil_scoped_release release;
    return cli::run(words, extra);
}

}  // namespace

void bind_cli(nb::module_& module) {
    module.def("run_command_line", run_command_line);
    module.def("parse_interval", [](std::string_view text, std::string_view property) {
        const Interval range =
            cli::parse_interval(text, cli::dimension_of(parse_property(property)));
        return nb::make_tuple(range.min, range.max);
    });
}

}  // namespace fluidtab::python
