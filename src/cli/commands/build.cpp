#include <cctype>

#include "cli/output_file.hpp"
#include "cli/progress.hpp"
#include "cli/shared_options.hpp"
#include "cli/table_report.hpp"

namespace fluidtab::cli {
namespace {

// "PR::Oxygen" gives PR_Oxygen.ftab.
std::string default_file_name(const std::string& fluid) {
    constexpr std::size_t longest = 100;
    std::string stem;
    for (const char letter : fluid.substr(0, longest)) {
        if (std::isalnum(static_cast<unsigned char>(letter)) != 0) {
            stem += letter;
        } else if (!stem.empty() && !stem.ends_with('_')) {
            stem += letter == '.' || letter == '-' ? letter : '_';
        }
    }
    stem.erase(stem.find_last_not_of('_') + 1);
    return (stem.empty() ? "table" : stem) + ".ftab";
}

Report build_and_save(const Arguments& arguments) {
    const std::string fluid = arguments.text("FLUID");
    const std::string path = arguments.text("--output", default_file_name(fluid));
    BuildRequest request = read_build_request(arguments);
    const SourceOptions options = read_source_options(arguments);

    ProgressLine progress;
    check_output(path);
    progress.show("opening the source");
    const std::unique_ptr<Source> source = open_source(fluid, options);
    request.progress = progress.callback();
    const Table table = build(*source, request);
    progress.show("saving");
    table.save(path);

    Report report;
    report.add("file", "file", path);
    add_summary(report, table);
    report.add("seconds", "built in", Datum::number(progress.seconds(), "s", 3));
    add_accuracy(report, table.info().accuracy, false);
    return report;
}

}  // namespace

Command build_command() {
    return {"build",
            "Fit a table to a fluid's equation of state, verify it and save it",
            OptionList{fluid_argument(),
                       option("-o,--output", "FILE", "The table to write (default: FLUID.ftab)")} +
                build_options() + source_options() + OptionList{json_option()},
            {"fluidtab build CO2 -p 1bar:500bar -T 220K:1000K --tol 1e-6 -o co2.ftab",
             "fluidtab build Water -p 1kPa:100MPa -T 1degC:800degC --pairs p,h"},
            [](const Arguments& arguments) {
                build_and_save(arguments).print(arguments);
                return exit_ok;
            }};
}

}  // namespace fluidtab::cli
