#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "cli/shared_options.hpp"
#include "fluidtab/network.hpp"

namespace fluidtab::cli {
namespace {

SearchSpace read_search_space(const Arguments& arguments) {
    const auto range = [&](const std::string& name, Interval fallback) {
        if (arguments.has(name) && arguments.text(name).find(':') == std::string::npos) {
            const double only = arguments.number(name).value_or(no_value);
            return Interval{only, only};
        }
        return arguments.interval(name, Dimension::number).value_or(fallback);
    };
    const SearchSpace usual;
    return {arguments.count("--trials", 1, max_search_trials).value_or(usual.trials),
            range("--depth", usual.depth), range("--width", usual.width),
            range("--rate", usual.rate), range("--batch", usual.batch)};
}

Report search_and_report(const Arguments& arguments) {
    const SearchSpace space = read_search_space(arguments);
    BuildRequest request = read_build_request(arguments);
    ProgressLine progress;
    progress.show("opening the source");
    const auto source = open_source(arguments.text("FLUID"), read_source_options(arguments));
    request.progress = progress.callback();
    const Search search = search_networks(*source, request, space);

    std::vector<Report::Row> rows;
    rows.reserve(search.trials.size());
    for (const Trial& trial : search.trials) {
        const auto number = [&](const std::string& key) {
            return Datum(parse_quantity(trial.options.at(key), Dimension::number));
        };
        rows.push_back({Datum::range(trial.rho, "kg/m3"), trial.options.at("layers"),
                        trial.options.at("activation"), number("rate"), number("batch"),
                        trial.weights, Datum::number(trial.nanoseconds, "", 3),
                        Datum::number(trial.loss, "", 2),
                        Datum(trial.on_front).shown_as(trial.on_front ? "*" : "")});
    }
    Report report;
    report.add("fluid", "fluid", source->info().fluid);
    report.add("seconds", "searched in", Datum::number(progress.seconds(), "s", 3));
    report.add("skipped", search.skipped > 0 ? "left for lack of time" : "", search.skipped);
    report.add_table("trials", "A star marks a network that no other beats in both time and loss.",
                     {{"rho", "density"},
                      {"layers", "layers"},
                      {"activation", "activation"},
                      {"rate", "rate"},
                      {"batch", "batch"},
                      {"weights", "weights"},
                      {"ns", "time [ns]"},
                      {"loss", "loss"},
                      {"on_front", " "}},
                     rows);
    return report;
}

}  // namespace

Command search_command() {
    return {"search",
            "Try many networks for the method mlp, and report their cost and loss",
            OptionList{fluid_argument(),
                       option("-n,--trials", "N", "Points of the Latin hypercube (default: 24)"),
                       option("--depth", "LOW:HIGH", "Hidden layers (default: 1:3)"),
                       option("--width", "LOW:HIGH", "Neurons in each (default: 8:100)"),
                       option("--rate", "LOW:HIGH", "The learning rate (default: 1e-4:3e-2)"),
                       option("--batch", "LOW:HIGH", "The batch size (default: 16:512)"),
                       repeated(option("--option", "KEY=VALUE", "A setting of the method mlp")),
                       threads_option()} +
                range_options() + source_options() + OptionList{json_option()},
            {"fluidtab search MM --option rho=1:295 --option u=350.6e3:479.8e3 --json > mm.json",
             "fluidtab plot search mm.json -o mm.png"},
            [](const Arguments& arguments) {
                search_and_report(arguments).print(arguments);
                return exit_ok;
            }};
}

}  // namespace fluidtab::cli
