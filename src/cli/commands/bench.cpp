#include <cmath>

#include "base/text.hpp"
#include "cli/progress.hpp"
#include "cli/shared_options.hpp"
#include "cli/states.hpp"
#include "cli/table_report.hpp"
#include "studies/timing.hpp"
#include "table/model.hpp"

namespace fluidtab::cli {
namespace {

using namespace studies;

constexpr std::size_t default_bench_states = 100'000;
constexpr std::size_t max_bench_states = 1'000'000;

Datum whole(double number) {
    return Datum(number).shown_as(std::isnan(number) ? "-" : short_text(std::round(number), 12));
}

std::vector<Report::Row> time_pairs(const Table& table, const std::vector<Pair>& pairs,
                                    std::size_t count, const Source* source) {
    ProgressLine progress;
    std::vector<Report::Row> rows;
    for (const bool in_dome : {false, true}) {
        const std::vector<State> states =
            in_dome ? two_phase_states(table, count) : single_phase_states(table, count);
        for (const Pair pair : pairs) {
            const bool by_quality = pair.second == Property::Q;
            if (states.empty() || (in_dome ? pair == Pair{Property::p, Property::T} : by_quality)) {
                continue;
            }
            progress.show("timing " + name(pair));
            const LookUpTimes times = time_look_ups(table, pair, states);
            const double reference = source != nullptr && in_dome == by_quality
                                         ? time_source(*source, pair, states)
                                         : no_value;
            rows.push_back({name(pair), in_dome ? "two-phase" : "single-phase", whole(times.batch),
                            whole(times.single), whole(reference),
                            Datum::number(reference / times.batch, "", 3)});
        }
    }
    return rows;
}

int run_bench(const Arguments& arguments) {
    const std::size_t count =
        arguments.count("--states", 1, max_bench_states).value_or(default_bench_states);
    std::vector<Pair> pairs = read_pairs(arguments, "--pairs");
    const Table table = read_table(arguments);
    for (Pair& pair : pairs) {
        require_pair(table, pair);
        pair = canonical(pair);
    }

    std::unique_ptr<Source> source;
    std::vector<std::string> notes;
    try {
        source = open_table_source(table, arguments);
    } catch (const Error& error) {
        if (arguments.has("--source") || arguments.has("--param")) {
            throw;
        }
        notes.push_back(std::string("the source was not timed: ") + error.what());
    }

    Report report;
    report.add("fluid", "fluid", table.info().fluid);
    report.add("source", "source",
               source ? source->info().name + " " + source->info().version : Datum());
    report.add("kernels", "kernels", kernel_name());
    report.add("states", "states", count);
    report.add_lines("notes", "note", notes);
    report.add_table("times",
                     "Nanoseconds per state on one thread. The source is solved by Newton's "
                     "method from 1 % away.",
                     {{"pair", "pair"},
                      {"states", "states"},
                      {"batch_ns", "batch"},
                      {"single_ns", "single"},
                      {"source_ns", "source"},
                      {"speed_up", "source/batch"}},
                     time_pairs(table, pairs.empty() ? table.pairs() : pairs, count, source.get()));
    report.print(arguments);
    return exit_ok;
}

}  // namespace

Command bench_command() {
    return {
        "bench",
        "Time a table's look-ups for each pair, beside its source",
        OptionList{table_argument(), option("-n,--states", "N", "States to time (default: 100000)"),
                   repeated(option("--pairs", "A,B", "A pair to time (default: all)"))} +
            source_options() + OptionList{json_option()},
        {"fluidtab bench co2.ftab --pairs p,h --pairs rho,u"},
        run_bench};
}

}  // namespace fluidtab::cli
