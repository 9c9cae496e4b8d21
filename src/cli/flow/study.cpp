#include "cli/flow/study.hpp"

#include <algorithm>
#include <cmath>
#include <list>

#include "cli/words.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr std::size_t max_models = 16;
// Short runs are timed in turn, several times, and each keeps its best.
constexpr int max_timing_rounds = 5;
constexpr double timing_seconds = 1.5;

struct Run {
    FluidModel model;
    Outcome outcome;
};

std::vector<std::string> model_names(const Arguments& arguments) {
    std::vector<std::string> names{arguments.text("--on", "direct")};
    const std::vector<std::string>& others = arguments.all("--against");
    names.insert(names.end(), others.begin(), others.end());
    if (others.empty() && arguments.has("--compare")) {
        if (lower_case(names.front()) == "direct") {
            throw RequestError("--compare needs a second model; give --on or --against");
        }
        names.emplace_back("direct");
    }
    if (names.size() > max_models) {
        throw RequestError("--against: compare at most " + std::to_string(max_models) + " models");
    }
    return names;
}

std::vector<std::filesystem::path> output_paths(const std::filesystem::path& main,
                                                const std::vector<std::string>& suffixes) {
    std::vector<std::filesystem::path> paths{main};
    for (const std::string& suffix : suffixes) {
        paths.push_back(main.parent_path() /
                        (main.stem().string() + "-" + suffix + main.extension().string()));
    }
    return paths;
}

std::vector<Run> run_all(Models& models, const std::vector<std::string>& names,
                         const Case& the_case, ProgressLine& progress) {
    std::vector<Run> runs;
    for (const std::string& name : names) {
        FluidModel model = models.open(name);
        if (std::ranges::any_of(runs,
                                [&](const Run& run) { return run.model.label == model.label; })) {
            model.label += " (" + std::to_string(runs.size() + 1) + ")";
        }
        runs.push_back({std::move(model)});
    }
    const Stopwatch watch;
    for (int round = 0; round < max_timing_rounds; ++round) {
        for (Run& run : runs) {
            const Progress show = [&](std::string_view stage) {
                progress.show(run.model.label + ": " + std::string(stage));
                return true;
            };
            try {
                if (round == 0 && &run == runs.data() && the_case.prepare) {
                    the_case.prepare(*run.model.fluid, models);
                }
                const double best = round == 0 ? HUGE_VAL : run.outcome.seconds;
                run.outcome = the_case.solve(*run.model.fluid, show);
                run.outcome.seconds = std::min(run.outcome.seconds, best);
            } catch (const flow::NoState& error) {
                models.explain(error, run.model);
            }
        }
        if (runs.size() == 1 || watch.seconds() * (round + 2) / (round + 1) > timing_seconds) {
            break;
        }
    }
    return runs;
}

// No file is replaced until all are written.
void write_outputs(const std::vector<std::filesystem::path>& paths, const std::vector<Run>& runs,
                   const Case& the_case) {
    std::list<OutputFile> files;
    for (std::size_t n = 0; n < paths.size(); ++n) {
        OutputFile& file = files.emplace_back(paths[n]);
        if (n > the_case.suffixes.size()) {
            runs.front().outcome.write_vtk(file);
            continue;
        }
        std::vector<LabelledResult> results;
        results.reserve(runs.size());
        for (const Run& run : runs) {
            results.push_back({run.model.label, &run.outcome.results.at(n)});
        }
        write_csv(file, results, "model");
    }
    for (OutputFile& file : files) {
        file.commit();
    }
}

// A run's own figures, its cost, and its differences from the first run.
std::vector<Figure> compared_figures(const Run& run, const Run& first) {
    std::vector<Figure> figures = run.outcome.figures;
    const double bytes =
        run.model.table ? static_cast<double>(run.model.table->bytes().size()) : no_value;
    figures.push_back({"table_bytes", "table size", bytes, "bytes", 10});
    figures.push_back({"seconds", "processor time", run.outcome.seconds, "s", 3});
    figures.push_back({"time_ratio", "time, over the first's",
                       run.outcome.seconds / first.outcome.seconds, "", 3});
    const Result& result = first.outcome.results.front();
    for (const Series& column : result.columns) {
        if (column.scale != Scale::not_compared) {
            const Difference gap = &run == &first
                                       ? Difference{no_value, no_value}
                                       : difference(result, run.outcome.results.front(), column);
            figures.push_back({"largest_difference_" + column.name,
                               column.name + ": largest difference", gap.largest, "", 2});
            figures.push_back({"mean_difference_" + column.name, column.name + ": mean difference",
                               gap.mean, "", 2});
        }
    }
    return figures;
}

void add_comparison(Report& report, const std::vector<Run>& runs) {
    std::vector<Report::Heading> headings{{"", " "}};
    std::vector<Report::Row> rows;
    std::vector<Datum> records;
    for (const Run& run : runs) {
        const std::vector<Figure> figures = compared_figures(run, runs.front());
        headings.push_back({"", run.model.label});
        rows.resize(figures.size());
        std::vector<std::pair<std::string, Datum>> members{{"model", run.model.label},
                                                           {"fluid", run.model.description}};
        for (std::size_t n = 0; n < figures.size(); ++n) {
            const Figure& figure = figures[n];
            if (rows[n].empty()) {
                rows[n].emplace_back(figure.heading());
            }
            rows[n].push_back(Datum::number(figure.value, "", figure.digits));
            members.emplace_back(figure.key, figure.value);
        }
        records.push_back(Datum::record(std::move(members)));
    }
    std::erase_if(rows, [](const Report::Row& row) {
        return std::all_of(row.begin() + 1, row.end(),
                           [](const Datum& cell) { return std::isnan(cell.real); });
    });
    report.add("models", "", Datum::list(std::move(records)));
    report.add_table("", "Differences are relative to the first model.", headings, rows);
}

Report report_of(const std::vector<Run>& runs, std::vector<std::string> notes,
                 const std::vector<std::filesystem::path>& paths) {
    const Run& first = runs.front();
    Report report;
    report.add("model", "", first.model.label);
    report.add("fluid", "", first.model.description);
    for (const Run& run : runs) {
        report.add("", runs.size() > 1 ? run.model.label : "fluid", run.model.description);
        if (!run.outcome.miss.empty()) {
            notes.push_back(run.model.label + ": " + run.outcome.miss);
        }
    }
    std::vector<Figure> figures = first.outcome.figures;
    figures.push_back({"seconds", "processor time", first.outcome.seconds, "s", 3});
    for (Figure& figure : figures) {
        figure.label = runs.size() > 1 ? "" : figure.label;  // the comparison shows them
    }
    add_figures(report, figures);
    if (runs.size() > 1) {
        add_comparison(report, runs);
    }
    report.add_lines("notes", "note", notes);
    report.add("files", "wrote", Datum::words({paths.begin(), paths.end()}));
    return report;
}

}  // namespace

OptionList study_options(const std::string& command) {
    return model_options() +
           OptionList{flag("--compare", "Run directly too, and report differences and time ratios"),
                      repeated(option("--against", "MODEL", "Compare with this model instead")),
                      option("-o,--output", "FILE", "The CSV file (default: " + command + ".csv)"),
                      json_option()};
}

void add_figures(Report& report, const std::vector<Figure>& figures) {
    for (const Figure& figure : figures) {
        report.add(figure.key, std::isnan(figure.value) ? "" : figure.label,
                   Datum::number(figure.value, figure.unit, figure.digits));
    }
}

int run_study(const Arguments& arguments, const std::string& command, const Case& the_case) {
    const std::vector<std::string> names = model_names(arguments);
    std::vector<std::filesystem::path> paths =
        output_paths(arguments.text("--output", command + ".csv"), the_case.suffixes);
    if (arguments.with_absent({"--vtk"}).has("--vtk")) {
        if (std::count(paths.begin(), paths.end(), arguments.text("--vtk")) > 0) {
            throw RequestError("--vtk names one of the CSV files; choose another");
        }
        paths.emplace_back(arguments.text("--vtk"));
    }
    std::vector<Run> runs;
    std::vector<std::string> notes;
    {
        ProgressLine progress;
        Models models(arguments, names, the_case.needs, progress);
        for (const std::filesystem::path& path : paths) {
            check_output(path, models.inputs());
        }
        runs = run_all(models, names, the_case, progress);
        progress.show("writing");
        write_outputs(paths, runs, the_case);
        notes = models.notes();
    }
    report_of(runs, std::move(notes), paths).print(arguments);
    const bool met =
        std::ranges::all_of(runs, [](const Run& run) { return run.outcome.miss.empty(); });
    return met ? exit_ok : exit_miss;
}

}  // namespace fluidtab::cli::flows
