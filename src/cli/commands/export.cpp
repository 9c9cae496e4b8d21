#include "fluidtab/export.hpp"

#include <algorithm>
#include <cmath>

#include "cli/output_file.hpp"
#include "cli/progress.hpp"
#include "cli/shared_options.hpp"
#include "cli/table_report.hpp"
#include "cli/words.hpp"
#include "fluidtab/mixture.hpp"

namespace fluidtab::cli {
namespace {

std::string format_names() {
    std::vector<std::string> names;
    for (const ExportFormat& format : export_formats()) {
        names.push_back(format.name);
    }
    return join(names, ", ");
}

std::string format_for(const Arguments& arguments) {
    if (arguments.has("--format")) {
        return lower_case(arguments.text("--format"));
    }
    const std::filesystem::path path = arguments.text("--output");
    if (path.filename().string().ends_with("hysicalProperties")) {
        return "openfoam";
    }
    for (const ExportFormat& format : export_formats()) {
        if (!format.extension.empty() &&
            format.extension == lower_case(path.extension().string())) {
            return format.name;
        }
    }
    throw RequestError("the name " + in_quotes(path.string()) +
                       " does not tell the format; give --format with one of " + format_names());
}

Export export_and_save(const Table& table, ExportRequest request, const Arguments& arguments) {
    ProgressLine progress;
    check_output(arguments.text("--output"), {arguments.text("TABLE")});
    request.progress = progress.callback();
    Export result = export_table(table, request);
    progress.show("saving");
    result.save(arguments.text("--output"));
    return result;
}

int run_export(const Arguments& arguments) {
    const ExportRequest request{.format = format_for(arguments),
                                .p = arguments.interval("--pressure", Dimension::pressure),
                                .T = arguments.interval("--temperature", Dimension::temperature),
                                .tolerance = arguments.number("--tol"),
                                .options = arguments.settings("--option")};
    const Table table = read_table(arguments);
    const Export result = export_and_save(table, request, arguments);

    Report report;
    report.add("file", "file", arguments.text("--output"));
    report.add("format", "format", request.format);
    report.add("bytes", "size", Datum(result.text.size()).shown_as(size_text(result.text.size())));
    report.add("p", "pressure", Datum::range(request.p.value_or(covered_pressures(table)), "Pa"));
    report.add("T", "temperature", Datum::range(request.T.value_or(table.info().T), "K"));
    add_details(report, result.details);
    if (result.accuracy.states == 0) {
        report.add_lines("notes", "note", result.accuracy.notes);
    } else if (std::all_of(result.accuracy.worst.begin(), result.accuracy.worst.end(),
                           [](const Measurement& m) { return std::isinf(m.limit); })) {
        report.add("tolerance", "tolerance", Datum().shown_as("none"));
        add_errors_without_limits(report, result.accuracy);
    } else {
        report.add("tolerance", "tolerance", request.tolerance.value_or(default_export_tolerance));
        add_accuracy(report, result.accuracy, true);
    }
    report.print(arguments);
    return result.accuracy.misses().empty() ? exit_ok : exit_miss;
}

}  // namespace

Command export_command() {
    return {
        "export",
        "Write a table in another program's format; exit with 1 on a miss",
        OptionList{table_argument(), required(option("-o,--output", "FILE", "The file to write")),
                   option("-f,--format", "NAME", format_names() + " (default: by FILE's name)"),
                   option("--tol", "X",
                          "The largest error against the table (default: 1e-3; olga: none)")} +
            range_options() +
            OptionList{repeated(option("--option", "KEY=VALUE", "A setting of the format")),
                       json_option()},
        {"fluidtab export co2.ftab -o co2.c --option name=co2",
         "fluidtab export co2.ftab -o co2.rgp -p 80bar:300bar -T 320K:800K --tol 1e-4"},
        run_export};
}

}  // namespace fluidtab::cli
