#include <algorithm>

#include "cli/flow/case_file.hpp"
#include "cli/flow/duct_case.hpp"
#include "cli/flow/solver_case.hpp"
#include "cli/flow/uq/studies.hpp"
#include "cli/flow/values.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli::flows {
namespace {

struct Study {
    OptionList options;
    std::function<int(const Arguments&)> run;
};
using Studies = std::vector<std::pair<std::string, Study>>;

Study propagation(const OptionList& options, Case (*read)(const Arguments&)) {
    return {propagation_options() + options, [read](const Arguments& arguments) {
                return run_propagation(arguments, read(arguments));
            }};
}

bool declares(const OptionList& options, const Option& option) {
    return std::ranges::count(options, option.names, &Option::names) > 0;
}

Command command_of(const Studies& studies) {
    OptionList options;
    for (const auto& [name, study] : studies) {
        for (const Option& option : study.options) {
            if (!declares(options, option)) {
                options.push_back(option);
            }
        }
    }
    const auto run = [=](const Arguments& arguments) {
        const Study study = arguments.choice<Study>("STUDY", studies).value_or(Study());
        for (const Option& option : options) {
            if (!declares(study.options, option)) {
                forbid(arguments, {split(option.names, ",").back()},
                       "is not for 'uq " + arguments.text("STUDY") + "'");
            }
        }
        return study.run(arguments);
    };
    return {"uq",
            "Show what uncertain constants or nodes do to properties and flows",
            OptionList{positional("STUDY", "properties, duct, flow, likelihood or nodes"),
                       case_argument()} +
                options +
                OptionList{option("-o,--output", "FILE", "The CSV file (default: uq.csv)"),
                           json_option()},
            {"fluidtab uq properties --fluid Oxygen --isobar 60bar -T 100K:300K --on spline",
             "fluidtab uq flow examples/flows/oxygen-wave.case --vary Tc=1% --samples 100",
             "fluidtab uq likelihood --fluid Oxygen --data measured.csv --noise 1%",
             "fluidtab uq nodes --fluid Oxygen -p 60bar:100bar -T 200K:300K --correlation 0.5"},
            run};
}

}  // namespace
}  // namespace fluidtab::cli::flows

namespace fluidtab::cli {

Command uq_command() {
    using namespace flows;
    return with_case_file(
        command_of({{"properties", propagation(property_options(), read_property_case)},
                    {"likelihood", {likelihood_options(), run_likelihood}},
                    {"nodes", {node_options(), run_nodes}},
                    {"duct", propagation(duct_options(), read_duct_case)},
                    {"flow", propagation(solver_options(), read_solver_case)}}));
}

}  // namespace fluidtab::cli
