#include <cctype>

#include "cli/data_file.hpp"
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

Table build_from_source(const Arguments& arguments, ProgressLine& progress) {
    BuildRequest request = read_build_request(arguments);
    const SourceOptions options = read_source_options(arguments);
    progress.show("opening the source");
    const std::unique_ptr<Source> source = open_source(arguments.text("FLUID"), options);
    request.progress = progress.callback();
    return build(*source, request);
}

Report build_and_save(const Arguments& arguments) {
    check_data_options(arguments);
    const std::filesystem::path data = arguments.text("--data");
    const std::string fluid = arguments.text("FLUID", data.stem().string());
    const std::string path = arguments.text("--output", default_file_name(fluid));

    ProgressLine progress;
    check_output(path, {data});
    std::vector<std::string> notes;
    const Table table = arguments.has("--data")
                            ? build_from_file(arguments, fluid, progress.callback(), notes)
                            : build_from_source(arguments, progress);
    progress.show("saving");
    table.save(path);

    Report report;
    report.add("file", "file", path);
    add_summary(report, table);
    report.add("seconds", "built in", Datum::number(progress.seconds(), "s", 3));
    Accuracy accuracy = table.info().accuracy;
    accuracy.notes.insert(accuracy.notes.end(), notes.begin(), notes.end());
    add_accuracy(report, accuracy, arguments.has("--data"));
    return report;
}

}  // namespace

Command build_command() {
    Option fluid = fluid_argument();
    fluid.required = false;  // with --data
    return {"build",
            "Fit a table to a fluid's equation of state, verify it and save it",
            OptionList{fluid,
                       option("-o,--output", "FILE", "The table to write (default: FLUID.ftab)")} +
                build_options() + source_options() + data_options() + OptionList{json_option()},
            {"fluidtab build CO2 -p 1bar:500bar -T 220K:1000K --tol 1e-6 -o co2.ftab",
             "fluidtab build Water -p 1kPa:100MPa -T 1degC:800degC --pairs p,h",
             "fluidtab build --data points.csv"},
            [](const Arguments& arguments) {
                build_and_save(arguments).print(arguments);
                return exit_ok;
            }};
}

}  // namespace fluidtab::cli
