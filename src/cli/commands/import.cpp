#include "cli/input_file.hpp"
#include "cli/output_file.hpp"
#include "cli/progress.hpp"
#include "cli/shared_options.hpp"
#include "cli/table_report.hpp"
#include "fluidtab/network.hpp"

namespace fluidtab::cli {
namespace {

// It stops just past the limit, which the reader then reports.
MlpFile read_network_file(const std::string& path) {
    constexpr std::size_t piece = std::size_t{1} << 16;
    InputFile input(path);
    MlpFile file{path, ""};
    try {
        while (input.stream() && file.text.size() <= max_mlp_bytes) {
            const std::size_t size = file.text.size();
            file.text.resize(size + piece);
            input.stream().read(&file.text[size], piece);
            file.text.resize(size + static_cast<std::size_t>(input.stream().gcount()));
        }
    } catch (const FileError& error) {
        throw FileError("cannot read " + input.label() + ": " + error.what());
    }
    return file;
}

Report import_and_save(const Arguments& arguments) {
    std::vector<std::filesystem::path> inputs{arguments.text("NETWORK")};
    inputs.insert(inputs.end(), arguments.all("SECOND").begin(), arguments.all("SECOND").end());
    const std::string path = arguments.text("--output", inputs[0].stem().string() + ".ftab");
    if (!arguments.has("--fluid") && (arguments.has("--source") || arguments.has("--param"))) {
        throw RequestError("--source and --param need --fluid");
    }
    BuildRequest request = read_build_request(arguments);

    ProgressLine progress;
    check_output(path, inputs);
    std::vector<MlpFile> files;
    files.reserve(inputs.size());
    for (const std::filesystem::path& input : inputs) {
        files.push_back(read_network_file(input.string()));
    }
    const std::unique_ptr<Source> source =
        arguments.has("--fluid")
            ? open_source(arguments.text("--fluid"), read_source_options(arguments))
            : nullptr;
    request.progress = progress.callback();
    const Table table = import_networks(files, source.get(), request);
    table.save(path);

    Report report;
    report.add("file", "file", path);
    add_summary(report, table);
    add_details(report, table.info().details);
    add_accuracy(report, table.info().accuracy, false);
    return report;
}

}  // namespace

Command import_command() {
    return {
        "import",
        "Make a table from a network in SU2's .mlp format",
        OptionList{
            positional("NETWORK", "A .mlp file with the inputs Density and Energy"),
            repeated(positional("SECOND", "One more, for other densities")),
            option("-o,--output", "FILE", "The table to write (default: NETWORK.ftab)"),
            option("--fluid", "NAME", "The fluid to verify it against, and to take the dome from"),
            option("--tol", "X", "The largest relative error (default: 1e-4)"),
            repeated(option("--option", "KEY=VALUE", "rho=LOW:HIGH or u=LOW:HIGH, in SI units")),
            threads_option()} +
            range_options() + source_options() + OptionList{json_option()},
        {"fluidtab import mm.mlp --fluid MM -o mm.ftab"},
        [](const Arguments& arguments) {
            import_and_save(arguments).print(arguments);
            return exit_ok;
        }};
}

}  // namespace fluidtab::cli
