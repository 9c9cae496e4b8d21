#include "cli/data_file.hpp"

#include "cli/csv/options.hpp"
#include "cli/data_rows.hpp"
#include "cli/input_file.hpp"
#include "cli/shared_options.hpp"
#include "fluidtab/data.hpp"

namespace fluidtab::cli {

OptionList data_options() {
    return OptionList{option("--data", "FILE", "Mesh your own states, from a CSV file"),
                      column_option()} +
           csv_options();
}

void check_data_options(const Arguments& arguments) {
    if (!arguments.has("--data")) {
        if (!arguments.has("FLUID")) {
            throw RequestError("FLUID is required, unless --data gives the states");
        }
        for (const char* key : {"--column", "--encoding", "--separator", "--decimal"}) {
            if (arguments.has(key)) {
                throw RequestError(key + std::string(" is for a file of states; give --data too"));
            }
        }
        return;
    }
    for (const char* key : {"--pressure", "--temperature", "--source"}) {
        if (arguments.has(key)) {
            throw RequestError(key + std::string(" does not go with --data, whose points are both "
                                                 "the source and the range"));
        }
    }
    if (arguments.text("--method", "mesh") != "mesh") {
        throw RequestError("scattered states need the method mesh; leave --method out");
    }
}

Table build_from_file(const Arguments& arguments, const std::string& label, Progress progress,
                      std::vector<std::string>& notes) {
    const BuildRequest given = read_build_request(arguments);
    DataRequest request{.fluid = label,
                        .tolerance = given.tolerance,
                        .options = given.options,
                        .progress = std::move(progress)};
    if (given.pairs.size() > 1) {
        throw RequestError("a table of data lies in one plane; give one pair");
    }
    request.pair = given.pairs.empty() ? std::nullopt : std::optional(given.pairs[0]);
    for (const auto& [key, value] : arguments.settings("--param")) {
        if (key != "M") {
            throw RequestError("with --data, the only parameter is the molar mass M");
        }
        request.molar_mass = parse_quantity(value, Dimension::molar_mass);
    }

    InputFile input(arguments.text("--data"));
    try {
        notes = read_data_rows(input.stream(), read_csv_format(arguments),
                               read_column_names(arguments), request);
    } catch (const FileError& error) {
        throw FileError("cannot read " + input.label() + ": " + error.what());
    }
    return about(input.label(), [&] { return build_from_data(request); });
}

}  // namespace fluidtab::cli
