#include "cli/report.hpp"
#include "cli/shared_options.hpp"
#include "cli/states.hpp"
#include "table/mixture/layout.hpp"

#include "fluidtab/mixture.hpp"

namespace fluidtab::cli {
namespace {

void add_phase_properties(Report& report, const Table& table, Value first, Value second) {
    std::vector<Report::Row> rows;
    for (const Property property : phase_properties) {
        const auto of = [&](Property which) { return table.get(which, first, second); };
        rows.push_back({name(property), unit(property), of(property),
                        of(of_phase(property, Side::liquid)),
                        of(of_phase(property, Side::vapour))});
    }
    report.add_table("properties", "Properties:",
                     {{"name", "property"},
                      {"unit", "unit"},
                      {"whole", "whole"},
                      {"liquid", "liquid"},
                      {"vapour", "vapour"}},
                     rows);
}

void add_phase_compositions(Report& report, const Table& table, Value first, Value second) {
    const std::span<const Component> parts = components(table);
    std::vector<double> liquid(parts.size());
    std::vector<double> vapour(parts.size());
    phase_compositions(table, first, second, liquid, vapour);
    std::vector<Report::Row> rows;
    for (std::size_t n = 0; n < parts.size(); ++n) {
        rows.push_back({parts[n].name, parts[n].mole_fraction, liquid[n], vapour[n]});
    }
    report.add_table(
        "mole_fractions", "Mole fractions:",
        {{"name", "component"}, {"whole", "whole"}, {"liquid", "liquid"}, {"vapour", "vapour"}},
        rows);
}

int run_phases(const Arguments& arguments) {
    const Table table = read_table(arguments);
    if (components(table).empty()) {
        throw RequestError(table.info().fluid + " is no mixture; use 'fluidtab eval'");
    }
    const std::vector<std::string> inputs = arguments.all("INPUTS");
    if (inputs.size() != 2) {
        throw RequestError("a state needs two inputs, such as p=10bar Q=0.5, not " +
                           std::to_string(inputs.size()));
    }
    const Value first = parse_value(inputs[0], table.info());
    const Value second = parse_value(inputs[1], table.info());
    require_pair(table, {first.property, second.property});

    const State state = table.at(first, second);
    Report report;
    report.add("status", state.status == Status::ok ? "" : "status",
               Datum(name(state.status)).shown_as(std::string(description(state.status))));
    if (state.status == Status::ok) {
        report.add("phase", "phase", name(state.phase));
        for (const Property property :
             {Property::p, Property::T, Property::Q, Property::Q_mole, Property::sigma}) {
            const std::string key(name(property));
            report.add(key, key, Datum::number(table.get(property, first, second), unit(property)));
        }
        add_phase_properties(report, table, first, second);
        add_phase_compositions(report, table, first, second);
    }
    report.print(arguments);
    return state.status == Status::ok ? exit_ok : exit_miss;
}

}  // namespace

Command phases_command() {
    return {"phases",
            "Show a mixture's liquid and vapour side by side, with their compositions",
            {table_argument(), repeated(positional("INPUTS", "Two inputs, such as p=10bar Q=0.5")),
             json_option()},
            {"fluidtab phases r407c.ftab p=10bar h=300kJ/kg"},
            run_phases};
}

}  // namespace fluidtab::cli
