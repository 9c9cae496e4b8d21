#include <limits>

#include "cli/progress.hpp"
#include "cli/shared_options.hpp"
#include "cli/table_report.hpp"
#include "fluidtab/mixture.hpp"

namespace fluidtab::cli {
namespace {

Accuracy check_with_progress(const Table& table, const Source& source, CheckRequest request) {
    ProgressLine progress;
    request.progress = progress.callback();
    return check(table, source, request);
}

int run_check(const Arguments& arguments) {
    CheckRequest request;
    const auto states = arguments.count("--states", 1, max_check_states);
    request.seed = arguments.count("--seed", 0, std::numeric_limits<std::uint64_t>::max())
                       .value_or(request.seed);
    request.threads = read_threads(arguments);
    const Table table = read_table(arguments);
    // A mixture's states cost milliseconds each.
    request.states = states.value_or(components(table).empty() ? request.states : 1000);
    const std::unique_ptr<Source> source = open_table_source(table, arguments);
    const Accuracy accuracy = check_with_progress(table, *source, request);

    const SourceInfo reference = source->info();
    Report report;
    add_summary(report, table);
    report.add("checked_against", "checked against", reference.name + " " + reference.version);
    report.add("seed", "", request.seed);
    add_accuracy(report, accuracy, true);
    report.print(arguments);
    return accuracy.met() ? exit_ok : exit_miss;
}

}  // namespace

Command check_command() {
    return {
        "check",
        "Compare a table with its source on fresh states; exit with 1 on a miss",
        OptionList{table_argument(),
                   option("-n,--states", "N", "States to compare (default: 100000; mixtures 1000)"),
                   option("--seed", "N", "Another seed draws other states (default: 1)"),
                   threads_option()} +
            source_options() + OptionList{json_option()},
        {"fluidtab check co2.ftab --states 1e6"},
        run_check};
}

}  // namespace fluidtab::cli
