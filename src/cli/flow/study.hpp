// Runs a case on one model or several, writes its results and reports them.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "base/stopwatch.hpp"
#include "cli/flow/models.hpp"
#include "cli/flow/result_files.hpp"
#include "cli/report.hpp"

namespace fluidtab::cli::flows {

/// One number of a report. NaN leaves it out for people.
struct Figure {
    std::string key;
    std::string label;
    double value;
    std::string unit;
    int digits = 7;
    bool is_diagnostic = false;  ///< about the run, not about the flow

    std::string heading() const { return unit.empty() ? label : label + ", " + unit; }
};

struct Outcome {
    std::vector<Result> results;  ///< the main one, and then one for each of Case::suffixes
    std::vector<Figure> figures;
    double seconds = 0;  ///< of solving alone
    std::string miss;    ///< what the run did not achieve, which sets the exit status
    std::function<void(OutputFile&)> write_vtk;  ///< for a command that has --vtk
};

struct Case {
    TableNeeds needs;
    std::function<Outcome(flow::Fluid&, const Progress&)> solve;
    /// Optional: called once with the case's own fluid, before any solve().
    std::function<void(flow::Fluid&, Models&)> prepare;
    /// With "net", -o nozzle.csv also writes nozzle-net.csv.
    std::vector<std::string> suffixes;
};

/// model_options(), --compare, --against, --output and --json. `command` names the default output.
OptionList study_options(const std::string& command);
int run_study(const Arguments& arguments, const std::string& command, const Case& the_case);

void add_figures(Report& report, const std::vector<Figure>& figures);

}  // namespace fluidtab::cli::flows
