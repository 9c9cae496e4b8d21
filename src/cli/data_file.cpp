#include "cli/data_file.hpp"

#include <algorithm>
#include <cmath>

#include "cli/csv/options.hpp"
#include "cli/input_file.hpp"
#include "cli/shared_options.hpp"
#include "cli/words.hpp"
#include "fluidtab/data.hpp"

namespace fluidtab::cli {
namespace {

// The number of the Phase that a cell names, as `fluidtab eval` and CoolProp write it, or NaN.
double phase_number(const std::string& cell) {
    static const std::map<std::string, Phase> words{{"liquid", Phase::liquid},
                                                    {"supercritical_liquid", Phase::liquid},
                                                    {"vapour", Phase::vapour},
                                                    {"vapor", Phase::vapour},
                                                    {"gas", Phase::vapour},
                                                    {"supercritical_gas", Phase::vapour},
                                                    {"supercritical", Phase::supercritical}};
    const auto found = words.find(lower_case(trim(cell)));
    return found == words.end() ? no_value : static_cast<double>(found->second);
}

void read_points(std::istream& stream, const Arguments& arguments, DataRequest& request,
                 std::vector<std::string>& notes) {
    using enum Property;
    StateReader reader(stream, {.format = read_csv_format(arguments),
                                .candidates = {p, T, rho, v, u, h, s, c, cp, cv, mu, k, Q},
                                .count = 3,
                                .names = read_column_names(arguments),
                                .molar_mass = request.molar_mass,
                                .takes_all = true,
                                .may_be_empty = {c, cp, cv, mu, k, Q}});
    const Cells& header = reader.csv().header();
    const auto phases = std::ranges::find_if(
        header, [](const std::string& cell) { return lower_case(trim(cell)) == name(phase); });
    bool labelled = false;
    CsvRow row;
    for (std::vector<double> values; reader.next(row, values);) {
        if (!row.fault.empty()) {
            throw FileError("in line " + std::to_string(row.line) + ", " + row.fault);
        }
        if (request.lines.size() == max_data_points) {
            throw FileError("it has more than " + std::to_string(max_data_points) + " points");
        }
        request.lines.push_back(row.line);
        for (std::size_t n = 0; n < values.size(); ++n) {
            request.columns[reader.columns()[n].property()].push_back(values[n]);
        }
        if (phases == header.end()) {
            continue;
        }
        const std::string& cell = row.cells[phases - header.begin()];
        const auto qualities = request.columns.find(Q);
        const bool mixture =
            qualities != request.columns.end() && Interval{0, 1}.contains(qualities->second.back());
        if (!mixture && std::isnan(phase_number(cell)) && !trim(cell).empty()) {
            throw FileError("in line " + std::to_string(row.line) + ", phase = " + in_quotes(cell) +
                            " is not liquid, vapour or supercritical, and no Q marks a mixture");
        }
        request.columns[phase].push_back(phase_number(cell));
        labelled = labelled || !trim(cell).empty();
    }
    if (!labelled) {
        request.columns.erase(phase);
    }
    notes = reader.notes();
}

}  // namespace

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
        read_points(input.stream(), arguments, request, notes);
    } catch (const FileError& error) {
        throw FileError("cannot read " + input.label() + ": " + error.what());
    }
    return about(input.label(), [&] { return build_from_data(request); });
}

}  // namespace fluidtab::cli
