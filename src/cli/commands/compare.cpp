#include <ctime>

#include "cli/compare_entries.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "cli/shared_options.hpp"
#include "cli/words.hpp"
#include "fit/methods.hpp"
#include "fluidtab/mixture_source.hpp"
#include "research/plane/layout.hpp"
#include "studies/comparison/scores.hpp"
#include "studies/timing.hpp"

namespace fluidtab::cli {
namespace {

using namespace studies;

constexpr double default_compare_tolerance = 1e-3;
constexpr std::size_t default_compare_states = 10'000;
constexpr std::size_t max_compare_states = 1'000'000;

Pair read_compared_pair(const Arguments& arguments) {
    const std::vector<Pair> given = read_pairs(arguments, "--pair");
    const Pair pair = given.empty() ? plane::by_temperature : canonical(given[0]);
    if (given.size() > 1 || plane::pair_index(pair) == plane::state_pairs.size()) {
        throw RequestError("--pair takes one pair that fixes a single-phase state, such as p,h");
    }
    return pair;
}

class Contest {
public:
    explicit Contest(const Arguments& arguments)
        : arguments_(arguments),
          pair_(read_compared_pair(arguments)),
          count_(
              arguments.count("--states", 2, max_compare_states).value_or(default_compare_states)),
          common_(read_build_request(arguments)),
          source_(open_source(arguments.text("FLUID"), read_source_options(arguments))) {
        if (dynamic_cast<const MixtureSource*>(source_.get()) != nullptr) {
            throw RequestError(
                "mixtures have one method of their own, so there is nothing to compare; `fluidtab "
                "check` measures such a table");
        }
        common_.tolerance = common_.tolerance.value_or(default_compare_tolerance);
        common_.progress = progress_.callback();
        Workers workers(*source_, 1, {});
        range_ = describe_request(common_, all_methods().front(), workers);
        progress_.show("sampling the reference");
        references_ = draw_reference_states(workers.sampler(), {range_.p, range_.T}, count_,
                                            stop_if_interrupted);
    }

    Report run() {
        std::vector<std::string> methods = read_entries(arguments_, "--methods");
        std::vector<std::string> equations = read_entries(arguments_, "--equations");
        const bool chosen = !methods.empty() || !equations.empty() || arguments_.has("--table");
        if (!chosen) {
            for (const Method& method : all_methods()) {
                methods.push_back(trial_entry(method.name));
            }
            equations = {"pr", "srk", "rk"};
        }
        // Whatever is quick to refuse comes before the first build.
        for (const std::string& entry : methods) {
            about(in_quotes(entry), [&] {
                Workers workers(*source_, 1, {});
                const BuildRequest request = request_of(entry, common_);
                describe_request(request, find_method(request.method), workers);
            });
        }
        for (const std::string& path : arguments_.all("--table")) {
            enter_table(path, Table::open(path), no_value);
        }
        for (const std::string& entry : equations) {
            attempt(entry, chosen, [&] { enter_equation(entry); });
        }
        for (const std::string& entry : methods) {
            attempt(entry, chosen, [&] {
                const std::clock_t start = std::clock();
                const Table table = build(*source_, request_of(entry, common_));
                enter_table(entry, table,
                            static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
            });
        }
        return report();
    }

private:
    // One that the user did not name may not suit this fluid or range.
    void attempt(const std::string& entry, bool chosen, const std::function<void()>& work) {
        try {
            about(in_quotes(entry), work);
        } catch (const Cancelled&) {
            throw;
        } catch (const Error& error) {
            if (chosen) {
                throw;
            }
            const std::string cause = error.what();
            notes_.push_back("left out " + (cause.starts_with('\'') ? "" : entry + ": ") + cause);
        }
    }

    void enter_equation(const std::string& entry) {
        const auto [kind, parameters] = parse_entry(entry);
        const State& thinnest = *std::ranges::min_element(references_, {}, &State::rho);
        const auto equation = open_source(range_.fluid, {kind, parameters});
        enter(entry, *compared_equation(*equation, thinnest), pair_, {"equation", {}, {}, {}, {}});
    }

    void enter_table(const std::string& label, const Table& table, double seconds) {
        const Info& info = table.info();
        const std::size_t bytes = table.bytes().size();
        const Pair pair =
            table.accepts(pair_) || info.native_pairs.empty() ? pair_ : info.native_pairs[0];
        Parameters details(info.details.begin(), info.details.end());
        enter(label, *compared_table(table), pair,
              {"table", Datum(bytes).shown_as(size_text(bytes)), Datum::number(seconds, "", 2),
               info.accuracy.met(), Datum::record({details.begin(), details.end()})});
    }

    void enter(const std::string& label, ComparedModel& candidate, Pair pair, Report::Row row) {
        progress_.show("scoring " + label);
        const Scores scores =
            score(candidate, pair, references_, range_.constants, stop_if_interrupted);
        const auto rough = [](double value) { return Datum::number(value, "", 2); };
        row.insert(row.begin(), label);
        row.insert(row.end(),
                   {name(pair), scores.answered, Datum::number(scores.nanoseconds, "", 4),
                    rough(scores.round_trip.max), rough(scores.round_trip.mean),
                    rough(scores.maxwell.max), rough(scores.maxwell.mean)});
        summaries_.push_back(std::move(row));
        for (const auto& [property, own] : scores.errors) {
            errors_[property].push_back(
                {name(property), label, rough(own.scaled.max), rough(own.scaled.mean),
                 Datum::number(own.ARE, "", 3), Datum::number(own.AARE, "", 3),
                 Datum::number(own.SAR, "", 3), Datum::number(own.R2, "", 9)});
        }
    }

    Report report() const {
        Report report;
        report.add("fluid", "fluid", range_.fluid);
        report.add("reference", "reference", range_.source + " " + range_.source_version);
        report.add("p", "pressure", Datum::range(range_.p, "Pa"));
        report.add("T", "temperature", Datum::range(range_.T, "K"));
        report.add("tolerance", "tolerance", range_.tolerance);
        report.add("pair", "inputs", name(pair_));
        report.add("states", "states", count_);
        report.add("reference_ns", "its time",
                   Datum::number(time_source(*source_, pair_, references_), "ns", 4));
        report.add_lines("notes", "note", notes_);
        report.add_table("contenders",
                         "Times are processor time. Equations are solved by Newton's method from "
                         "1 % away.",
                         {{"name", "name"},
                          {"kind", ""},
                          {"bytes", "size"},
                          {"build_seconds", "build [s]"},
                          {"met", "tol met"},
                          {"details", ""},
                          {"pair", "from"},
                          {"answered", "answered"},
                          {"ns", "look-up [ns]"},
                          {"round_trip_max", "round trip"},
                          {"round_trip_mean", ""},
                          {"maxwell_max", "Maxwell max"},
                          {"maxwell_mean", "Maxwell mean"}},
                         summaries_);
        std::vector<Report::Row> rows;
        for (const auto& [property, own] : errors_) {
            rows.insert(rows.end(), own.begin(), own.end());
        }
        report.add_table("errors", "Errors against the reference. SAR is in SI units.",
                         {{"quantity", "quantity"},
                          {"name", "name"},
                          {"max", "max"},
                          {"mean", "mean"},
                          {"ARE", "ARE [%]"},
                          {"AARE", "AARE [%]"},
                          {"SAR", "SAR"},
                          {"R2", "R²"}},
                         rows);
        return report;
    }

    const Arguments& arguments_;
    Pair pair_;
    std::size_t count_;
    BuildRequest common_;
    ProgressLine progress_;
    std::unique_ptr<Source> source_;
    Info range_;
    std::vector<State> references_;
    std::vector<Report::Row> summaries_;
    std::map<Property, std::vector<Report::Row>> errors_;
    std::vector<std::string> notes_;
};

}  // namespace

Command compare_command() {
    return {"compare",
            "Compare table methods and cubic equations with a reference equation of state",
            OptionList{
                fluid_argument(),
                repeated(option("-m,--method,--methods", "NAMES",
                                "Methods, or one with its options: 'mesh nodes=4785 pairs=T,s'")),
                repeated(option("-e,--equation,--equations", "NAMES",
                                "Equations, or one with its parameters: 'prsv kappa1=0.015'")),
                repeated(option("--table", "FILE", "A table that is already built")),
                option("--pair", "A,B", "The inputs of the look-ups (default: p,T)"),
                option("--tol", "X", "The tolerance of every method (default: 1e-3)"),
                option("-n,--states", "N", "States to compare on (default: 10000)")} +
                range_options() + source_options() + OptionList{threads_option(), json_option()},
            {"fluidtab compare Oxygen -p 60bar:200bar -T 100K:400K",
             "fluidtab compare CO2 -m spline,bezier -e pr --pair rho,u --json > co2.json"},
            [](const Arguments& arguments) {
                const Report report = Contest(arguments).run();
                report.print(arguments);
                return exit_ok;
            }};
}

}  // namespace fluidtab::cli
