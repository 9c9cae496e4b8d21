// Runs a case on samples of the Peng-Robinson equation, and on its table and that table's source.
#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "cli/flow/uq/common.hpp"
#include "cli/flow/uq/studies.hpp"
#include "cli/words.hpp"
#include "studies/uncertainty/sampling.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr std::size_t max_samples = 100'000;
constexpr std::size_t max_kept_values = 50'000'000;

// Every number that a case gives, in one row: its figures, then each compared column of its main
// result. `like` is the nominal outcome, which says what and where they are.
std::vector<double> results_of(const Outcome& outcome, const Outcome& like) {
    std::vector<double> results;
    for (const Figure& figure : outcome.figures) {
        results.push_back(figure.value);
    }
    for (const Series& column : like.results.front().columns) {
        if (column.scale != Scale::not_compared) {
            const std::vector<double> values =
                resampled(outcome.results.front(), column.name, like.results.front());
            results.insert(results.end(), values.begin(), values.end());
        }
    }
    return results;
}

using flow::Budget;

class Propagation {
public:
    Propagation(const Arguments& arguments, const Case& the_case)
        : case_(the_case),
          spreads_(read_spreads(arguments)),
          distribution_(arguments
                            .choice<flow::Distribution>("--distribution",
                                                        {{"uniform", flow::Distribution::uniform},
                                                         {"normal", flow::Distribution::normal}})
                            .value_or(flow::Distribution::uniform)),
          count_(arguments.count("--samples", 2, max_samples).value_or(200)),
          seed_(read_seed(arguments)) {}

    void run(Models& models, const std::string& own_name, ProgressLine& progress) {
        const flow::CubicModel equation = nominal_model(models);
        const FluidModel nominal{"pr", "", flow::cubic_fluid(equation)};
        fluid_name_ = equation.recipe.info.fluid;
        nominal_ = solve(nominal, models, progress, true);
        if (results_of(nominal_, nominal_).size() > max_kept_values / count_) {
            throw RequestError("the samples would give more than " +
                               std::to_string(max_kept_values) +
                               " values; take fewer, or fewer stations or cells");
        }
        if (!own_name.empty()) {
            run_table(models, own_name, progress);
        }
        for (const flow::Changes& changes :
             flow::draw_changes(spreads_, distribution_, count_, seed_)) {
            run_sample(equation, changes, progress);
        }
        if (samples_.size() < 2) {
            throw RequestError("fewer than two samples have an answer; " + first_failure_);
        }
        notes_.insert(notes_.end(), models.notes().begin(), models.notes().end());
    }

    void write(const std::filesystem::path& path) {
        const std::vector<double> nominal = results_of(nominal_, nominal_);
        for (std::size_t n = 0; n < nominal.size(); ++n) {
            std::vector<double> values(samples_.size());
            std::ranges::transform(samples_, values.begin(),
                                   [n](const auto& row) { return row[n]; });
            budgets_.push_back({nominal[n], flow::band_of(std::move(values)),
                                tabled_.empty() ? no_value : std::abs(tabled_[n] - direct_[n]),
                                direct_.empty() ? no_value : direct_[n]});
        }
        std::vector<Result> results;
        std::vector<LabelledResult> labelled;
        results.reserve(nominal_.results.front().columns.size());
        const Series& x = nominal_.results.front().columns.front();
        for_each_column([&](const Series& column, std::span<const Budget> budgets) {
            Result& result = results.emplace_back(Result{{{x.name, x.unit},
                                                          {"nominal"},
                                                          {"mean"},
                                                          {"low"},
                                                          {"high"},
                                                          {"model_error"},
                                                          {"table_error"},
                                                          {"total_error"},
                                                          {"reference"}}});
            for (std::size_t n = 0; n < budgets.size(); ++n) {
                const Budget& at = budgets[n];
                result.add_row({x.values[n], at.nominal, at.model.mean, at.model.low, at.model.high,
                                at.model.deviation, at.table_error, at.total(), at.reference});
            }
            labelled.push_back({column.heading(), &result});
        });
        write_csv(path, labelled, "quantity");
    }

    // After write().
    Report report() const {
        Report report;
        report.add("fluid", "fluid", fluid_name_);
        report.add("spreads", "Peng-Robinson", spreads_datum(spreads_));
        report.add("distribution", "distribution",
                   distribution_ == flow::Distribution::uniform ? "uniform" : "normal");
        report.add("seed", "seed", seed_);
        report.add("samples", "samples", count_);
        report.add("failed", has_failures() ? "failed" : "", count_ - samples_.size());
        report.add("table", tabled_.empty() ? "" : "table",
                   tabled_.empty() ? Datum() : Datum(table_));
        add_results(report);
        add_profiles(report);
        std::vector<std::string> notes = notes_;
        if (has_failures()) {
            notes.push_back("the bands leave out the samples that failed; " + first_failure_);
        }
        report.add_lines("notes", "note", notes);
        return report;
    }

    bool has_failures() const { return samples_.size() < count_; }

private:
    Outcome solve(const FluidModel& model, Models& models, ProgressLine& progress,
                  bool first = false) {
        try {
            if (first && case_.prepare) {
                case_.prepare(*model.fluid, models);
            }
            Outcome outcome = case_.solve(*model.fluid, progress.callback());
            if (!outcome.miss.empty()) {
                throw RequestError("on " + model.label + ", " + outcome.miss);
            }
            return outcome;
        } catch (const flow::NoState& error) {
            models.explain(error, model);
        }
    }

    void run_table(Models& models, const std::string& name, ProgressLine& progress) {
        const FluidModel own = models.open(name);
        if (own.table) {
            table_ = own.description;
            tabled_ = results_of(solve(own, models, progress), nominal_);
        }
        direct_ = results_of(own.table ? solve(models.open("direct"), models, progress)
                                       : solve(own, models, progress),
                             nominal_);
    }

    void run_sample(const flow::CubicModel& equation, const flow::Changes& changes,
                    ProgressLine& progress) {
        const std::string stage =
            "sample " + std::to_string(++tried_) + " of " + std::to_string(count_);
        const Progress show = [&](std::string_view /*step*/) {
            progress.show(stage);
            return true;
        };
        show("");
        std::string failure;
        try {
            const Outcome outcome = case_.solve(*flow::changed_fluid(equation, changes), show);
            failure = outcome.miss;
            if (failure.empty()) {
                samples_.push_back(results_of(outcome, nominal_));
            }
        } catch (const RequestError& error) {
            failure = error.what();
        }
        if (first_failure_.empty() && !failure.empty()) {
            first_failure_ = "the first, with " + spreads_datum(changes).shown + ": " + failure;
        }
    }

    void for_each_column(
        const std::function<void(const Series&, std::span<const Budget>)>& visit) const {
        std::span<const Budget> rest = std::span(budgets_).subspan(nominal_.figures.size());
        for (const Series& column : nominal_.results.front().columns) {
            if (column.scale != Scale::not_compared) {
                visit(column, rest.first(column.values.size()));
                rest = rest.subspan(column.values.size());
            }
        }
    }

    void add_results(Report& report) const {
        std::vector<Report::Row> rows;
        for (std::size_t n = 0; n < nominal_.figures.size(); ++n) {
            const Figure& figure = nominal_.figures[n];
            const Budget& of = budgets_[n];
            if (figure.is_diagnostic || of.model.count == 0) {
                continue;
            }
            const std::string some = of.model.count < samples_.size()
                                         ? " (in " + std::to_string(of.model.count) + " samples)"
                                         : "";
            const auto error = [](double value) { return Datum::number(value, "", 2); };
            rows.push_back({Datum(figure.key).shown_as(figure.heading() + some), of.model.count,
                            of.nominal, of.model.mean, of.model.low, of.model.high,
                            error(of.model.deviation), error(of.table_error), error(of.total()),
                            of.reference});
        }
        report.add_table("results",
                         rows.empty() ? "" : "Results, with their errors in the same units",
                         {{"name", " "},
                          {"samples", ""},
                          {"nominal", "nominal"},
                          {"mean", "mean"},
                          {"low", "2.5 %"},
                          {"high", "97.5 %"},
                          {"model_error", "model"},
                          {"table_error", "table"},
                          {"total_error", "total"},
                          {"reference", "reference"}},
                         rows);
    }

    void add_profiles(Report& report) const {
        std::vector<Report::Row> rows;
        for_each_column([&](const Series& column, std::span<const Budget> budgets) {
            const std::vector<double> scales = column.scales();
            std::array<double, 3> largest{no_value, no_value, no_value};
            for (std::size_t n = 0; n < budgets.size(); ++n) {
                const std::array errors{budgets[n].model.deviation, budgets[n].table_error,
                                        budgets[n].total()};
                for (std::size_t k = 0; k < errors.size(); ++k) {
                    largest[k] = std::fmax(largest[k], errors[k] / scales[n]);
                }
            }
            rows.push_back({column.name, Datum::number(largest[0], "", 2),
                            Datum::number(largest[1], "", 2), Datum::number(largest[2], "", 2)});
        });
        report.add_table(
            "profiles",
            "The largest relative errors along " + nominal_.results.front().columns.front().name,
            {{"name", " "},
             {"model_error", "model"},
             {"table_error", "table"},
             {"total_error", "total"}},
            rows);
    }

    const Case& case_;
    flow::Changes spreads_;
    flow::Distribution distribution_;
    std::size_t count_;
    std::uint64_t seed_;
    std::string fluid_name_;
    std::string table_;
    Outcome nominal_;
    std::vector<double> tabled_;  // these are results_of(), or empty
    std::vector<double> direct_;
    std::vector<std::vector<double>> samples_;
    std::vector<Budget> budgets_;
    std::size_t tried_ = 0;
    std::string first_failure_;
    std::vector<std::string> notes_;
};

}  // namespace

OptionList propagation_options() {
    return spread_options() +
           OptionList{
               option("--distribution", "NAME",
                      "uniform within the spreads (default), or normal with those deviations"),
               option("--samples", "N", "Of the Latin hypercube (default: 200)")} +
           model_options();
}

int run_propagation(const Arguments& arguments, const Case& the_case) {
    Propagation propagation(arguments, the_case);
    std::filesystem::path path;
    {
        ProgressLine progress;
        Models models(arguments, {arguments.text("--on", "pr"), "pr"}, the_case.needs, progress);
        path = checked_output(arguments, models.inputs());
        propagation.run(models, arguments.text("--on"), progress);
        propagation.write(path);
    }
    Report report = propagation.report();
    report.add("files", "wrote", Datum::words({path}));
    report.print(arguments);
    return propagation.has_failures() ? exit_miss : exit_ok;
}

}  // namespace fluidtab::cli::flows
