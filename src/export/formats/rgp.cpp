// The real gas property file of ANSYS CFX and Fluent: nine (p,T) tables, which CFX interpolates
// bilinearly, and a saturation table.
#include <algorithm>
#include <cmath>
#include <optional>

#include "base/text.hpp"
#include "export/numbers.hpp"
#include "export/pt_grid.hpp"

namespace fluidtab::exporting {
namespace {

using RgpParameters = std::vector<std::pair<std::string, std::string>>;

constexpr std::size_t rgp_key_length = 8;
constexpr std::size_t rgp_text_length = 50;
constexpr std::size_t rgp_saturated_properties = 9;

// Five numbers of 17 characters to a line.
void append_rgp_array(std::string& text, const std::vector<double>& numbers) {
    for (std::size_t n = 0; n < numbers.size(); ++n) {
        std::string number = scientific(numbers[n]);
        std::replace(number.begin(), number.end(), 'e', 'E');
        text.append(number.size() < 17 ? 17 - number.size() : 1, ' ').append(number);
        text += n % 5 == 4 || n + 1 == numbers.size() ? "\n" : "";
    }
}

// Both lists end with the transport properties, which are left out if the table lacks either.
std::vector<Output> with_transport(const Task& task, std::vector<Output> outputs) {
    if (task.info().properties.contains_all({Property::mu, Property::k})) {
        outputs.insert(outputs.end(), {Property::mu, Property::k});
    }
    return outputs;
}

// Over p, with records of p, T, the liquid's properties and the vapour's. The second axis is idle.
std::optional<NodeGrid> choose_saturation_grid(const Task& task) {
    using enum Property;
    const Table& table = task.table;
    const Interval span{
        std::fmax(task.p.min, saturation_pressure(table, task.T.min, 0) * (1 + 1e-9)),
        std::fmin(std::min(task.p.max, task.info().constants.pc * (1 - 1e-4)),
                  saturation_pressure(table, task.T.max, 1) * (1 - 1e-9))};
    if (!(span.max > span.min * 1.001) || std::isnan(saturation_temperature(table, span.min, 1) +
                                                     saturation_temperature(table, span.max, 0))) {
        return std::nullopt;
    }
    const std::vector<Output> outputs = with_transport(task, {h, cp, rho, {rho, p, T}, s, cv, c});
    const std::size_t count = outputs.size();
    GridProblem problem{.pair = "p,Q",
                        .quantities = {{"saturation T", T}},
                        .record_size = 2 + 2 * count,
                        .x = geometric_nodes(span, 8),
                        .y = {0, 1}};
    for (const std::string side : {"liquid ", "vapour "}) {
        for (const Output output : outputs) {
            problem.quantities.push_back({side + name(output), output});
        }
    }
    problem.fill = [&](Point at, std::span<double> record) {
        record[0] = std::clamp(at[0], span.min, span.max);
        record[1] = saturation_temperature(table, record[0], 1);
        must_look_up(table, Pressure{record[0]}, Quality{0}, outputs, record.subspan(2, count));
        must_look_up(table, Pressure{record[0]}, Quality{1}, outputs, record.subspan(2 + count));
    };
    std::vector<double> exact(problem.record_size);
    problem.judge = [&](std::span<const double> record, Verdict& verdict) {
        problem.fill({record[0], 0}, exact);
        verdict.p = exact[0];
        verdict.T = exact[1];
        for (std::size_t n = 0; n < verdict.errors.size(); ++n) {
            verdict.errors[n] = scaled_error(problem.quantities[n].output, record[1 + n],
                                             exact[1 + n], task.info().constants);
        }
        return true;
    };
    return choose_grid(task, problem);
}

void append_saturation_table(std::string& text, const NodeGrid& grid) {
    const auto append = [&](std::optional<std::size_t> entry) {
        std::vector<double> numbers(grid.x.size());
        for (std::size_t i = 0; entry && i < numbers.size(); ++i) {
            numbers[i] = grid.record(i, 0)[*entry];
        }
        append_rgp_array(text, numbers);
    };
    text += "$$SAT_TABLE\n" + std::to_string(grid.x.size()) + " 4 9\n";
    append(0);
    append(1);
    append(std::nullopt);
    append(std::nullopt);
    const std::size_t count = (grid.record_size - 2) / 2;
    for (const std::size_t first : {std::size_t{2}, 2 + count}) {
        for (std::size_t n = 0; n < rgp_saturated_properties; ++n) {
            append(n < count ? std::optional(first + n) : std::nullopt);
        }
    }
}

// For each pressure, the temperature to which CFX clips, and the outputs there. Where there is no
// saturated state in the range, that is its lowest temperature, so that nothing is clipped.
std::vector<std::vector<double>> clipping_line(const Task& task, const NodeGrid& grid,
                                               const std::vector<Output>& outputs, Fill fill) {
    const FluidConstants& fluid = task.info().constants;
    const bool isotherm = task.choice("above_critical", {"coldest", "isotherm"}) == "isotherm";
    const double Q = fill == Fill::liquid ? 0 : 1;
    std::vector<std::vector<double>> line(1 + outputs.size());
    for (std::size_t i = 0; i < grid.x.size(); ++i) {
        const Pressure p{grid.x[i]};
        std::vector<double> record(grid.record(i, 0).begin() + 1, grid.record(i, 0).end());
        const std::span<double> values = std::span(record).subspan(1);
        if (const double T = saturation_temperature(task.table, p.value, Q); T > task.T.min) {
            record[0] = T;
            must_look_up(task.table, p, Quality{Q}, outputs, values);
        } else if (isotherm && fluid.condenses && p.value >= fluid.pc &&
                   task.T.contains(fluid.Tc)) {
            record[0] = fluid.Tc;
            must_look_up(task.table, p, Temperature{fluid.Tc}, outputs, values);
        }
        for (std::size_t n = 0; n < record.size(); ++n) {
            line[n].push_back(record[n]);
        }
    }
    return line;
}

void append_superheat_tables(std::string& text, const NodeGrid& grid,
                             const std::vector<std::vector<double>>& clipping) {
    const std::size_t count = grid.record_size - 2;
    text += "$$SUPER_TABLE\n" + std::to_string(count) + "\n";
    for (std::size_t n = 0; n < count; ++n) {
        text += "$TABLE_" + std::to_string(n + 1) + "\n" + std::to_string(grid.y.size()) + " " +
                std::to_string(grid.x.size()) + "\n";
        std::vector<double> values;
        for (std::size_t at = 2 + n; at < grid.records.size(); at += grid.record_size) {
            values.push_back(grid.records[at]);
        }
        append_rgp_array(text, grid.y);
        append_rgp_array(text, grid.x);
        append_rgp_array(text, values);
        append_rgp_array(text, clipping[0]);
        append_rgp_array(text, clipping[1 + n]);
    }
}

// The option, or else the source's parameter of that name, or else `stand_in`, with a note.
double triple_constant(const Task& task, const std::string& key, double stand_in, double critical,
                       std::vector<std::string>& notes) {
    if (task.request.options.contains(key)) {
        const double given = task.number(key, stand_in, {1e-30, 1e10});
        if (given >= critical) {
            throw RequestError("the option " + key + " is '" + task.option(key) +
                               "', but must be below the critical point's " + short_text(critical));
        }
        return given;
    }
    const Parameters& source = task.info().source_parameters;
    if (const double own = source.contains(key) ? number_in(source.at(key)) : no_value;
        own > 0 && own < critical) {
        return own;
    }
    notes.push_back("the table does not record the triple point, so " + short_text(stand_in) +
                    " stands in for " + key + "; that option sets the fluid's own");
    return stand_in;
}

// The table's coldest saturated state stands in for the triple point. If that passes the critical
// point, round shares of it do, which lie on a typical vapour pressure curve.
RgpParameters rgp_constants(const Task& task, std::vector<std::string>& notes) {
    const Info& info = task.info();
    const double Tc = info.constants.Tc;
    const double pc = info.constants.pc;
    const double p_saturated = saturation_pressure(task.table, info.T.min, 1);
    const double p_coldest = std::isnan(p_saturated) ? info.p.min : p_saturated;
    const double T_triple =
        triple_constant(task, "T_triple", info.T.min < Tc ? info.T.min : Tc / 2, Tc, notes);
    const double p_triple =
        triple_constant(task, "p_triple", p_coldest < pc ? p_coldest : pc / 1000, pc, notes);
    if (!info.constants.condenses) {
        notes.emplace_back("this gas has no critical point: T_CRITICAL and P_CRITICAL stand in");
    }
    return {{"SUPERCOOLING", scientific(0)},
            {"P_CRITICAL", scientific(info.constants.pc)},
            {"P_TRIPLE", scientific(p_triple)},
            {"T_CRITICAL", scientific(info.constants.Tc)},
            {"T_TRIPLE", scientific(T_triple)},
            {"GAS_CONSTANT", scientific(info.constants.gas_constant)}};
}

std::string rgp_material(const Task& task, const std::string& key, const RgpParameters& constants,
                         const NodeGrid& grid, const std::optional<NodeGrid>& saturation) {
    const auto saturated_T = [&](bool last) {
        return saturation ? saturation->record(last ? saturation->x.size() - 1 : 0, 0)[1] : 0;
    };
    RgpParameters parameters{{"DESCRIPTION", task.provenance().substr(0, rgp_text_length)},
                             {"NAME", key},
                             {"INDEX", key},
                             {"DATABASE", "fluidtab"},
                             {"MODEL", "3"},
                             {"UNITS", "1"},
                             {"PMIN_SUPERHEAT", scientific(task.p.min)},
                             {"PMAX_SUPERHEAT", scientific(task.p.max)},
                             {"TMIN_SUPERHEAT", scientific(task.T.min)},
                             {"TMAX_SUPERHEAT", scientific(task.T.max)},
                             {"TMIN_SATURATION", scientific(saturated_T(false))},
                             {"TMAX_SATURATION", scientific(saturated_T(true))}};
    parameters.insert(parameters.end(), constants.begin(), constants.end());
    for (std::size_t n = 2; n < grid.record_size; ++n) {
        parameters.emplace_back(
            "TABLE_" + std::to_string(n - 1),
            std::to_string(grid.y.size()) + " " + std::to_string(grid.x.size()));
    }
    if (saturation) {
        parameters.emplace_back("SAT_TABLE", std::to_string(saturation->x.size()) + " 4 9");
    }
    std::string text = "$$$" + key + "\n1\n$$PARAM\n" + std::to_string(parameters.size()) + "\n";
    for (const auto& [label, value] : parameters) {
        text.append(label).append("\n").append(value).append("\n");
    }
    return text;
}

Export write_rgp(const Task& task) {
    using enum Property;
    const std::string key = task.identifier(rgp_key_length);
    std::vector<std::string> stand_ins;
    const RgpParameters constants = rgp_constants(task, stand_ins);
    const bool all_liquid =
        task.p.min < task.info().constants.pc &&
        task.table.at(Pressure{task.p.min}, Temperature{task.T.max}).phase == Phase::liquid;
    const Fill fill = chosen_fill(task, all_liquid ? Fill::liquid : Fill::vapour);
    const std::vector<Output> outputs = with_transport(task, {h, c, v, cv, cp, {p, v, T}, s});
    const NodeGrid grid = choose_pt_grid(task, {outputs, fill});
    const std::optional<NodeGrid> saturation = choose_saturation_grid(task);

    Export result = describe_pt_grid(grid);
    const std::string material = rgp_material(task, key, constants, grid, saturation);
    result.text = "$$$$HEADER\n" + material + "$$$$DATA\n" + material;
    append_superheat_tables(result.text, grid, clipping_line(task, grid, outputs, fill));
    result.details.emplace_back("material", key);
    Accuracy& accuracy = result.accuracy;
    if (saturation) {
        append_saturation_table(result.text, *saturation);
        result.details.emplace_back("saturation",
                                    std::to_string(saturation->x.size()) + " pressures");
        accuracy.states += saturation->accuracy.states;
        accuracy.worst.insert(accuracy.worst.end(), saturation->accuracy.worst.begin(),
                              saturation->accuracy.worst.end());
    }
    if (fill != Fill::vapour) {
        accuracy.notes.emplace_back(
            "the file holds liquid: set the CFX expert parameter 'prop interp option' to 1");
    }
    if (outputs.back() != k) {
        accuracy.notes.emplace_back(
            "the table has no viscosity and conductivity: tables 8 and 9 "
            "are left out, and the saturation table has zeros for them");
    }
    accuracy.notes.insert(accuracy.notes.end(), stand_ins.begin(), stand_ins.end());
    return result;
}

}  // namespace

Format rgp_format() {
    return {{"rgp",
             ".rgp",
             "A real gas property file for ANSYS CFX and Fluent",
             {"name", "phase", "band", "above_critical", "T_triple", "p_triple", "max_nodes"}},
            write_rgp};
}

}  // namespace fluidtab::exporting
