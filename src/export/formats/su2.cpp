// The look-up table of SU2's data-driven fluid: entropy and its derivatives on triangles over
// density and energy. SU2 interpolates each column linearly, and derives the rest from them.
#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "export/isochores.hpp"
#include "export/numbers.hpp"
#include "export/pt_grid.hpp"
#include "table/local_state.hpp"

namespace fluidtab::exporting {
namespace {

// SU2 8.5 reads dsde where earlier versions read dsde_rho, and each ignores the other.
constexpr std::array<std::string_view, 9> su2_columns{
    "Density", "Energy", "s", "dsdrho_e", "dsde_rho", "d2sdrho2", "d2sdedrho", "d2sde2", "dsde"};

constexpr std::array<Output, 6> su2_inputs = [] {
    using enum Property;
    return std::array<Output, 6>{p, T, s, c, cv, {T, rho, u}};
}();

// From T ds = de - p drho / rho^2. Subscripts are derivatives, with the other variable held.
void fill_su2_record(const Table& table, double rho, double e, std::span<double> record) {
    std::array<double, 6> values{};
    must_look_up(table, Density{rho}, InternalEnergy{e}, su2_inputs, values);
    const auto [pressure, temperature, entropy, sound, heat_capacity, T_rho] = values;
    const double T_e = 1 / heat_capacity;
    const double work = pressure / (rho * rho);
    // p_e is what SU2 will derive, and p_rho makes its speed of sound the table's.
    const double p_e = (pressure * T_e + rho * rho * T_rho) / temperature;
    const double p_rho = sound * sound - work * p_e;
    const std::array<double, su2_columns.size()> columns{
        rho,
        e,
        entropy,
        -work / temperature,
        1 / temperature,
        (2 * work / rho - p_rho / (rho * rho) + work * T_rho / temperature) / temperature,
        -T_rho / (temperature * temperature),
        -T_e / (temperature * temperature),
        1 / temperature};
    std::copy(columns.begin(), columns.end(), record.begin());
}

// What SU2 derives from a record.
State su2_state(std::span<const double> record) {
    const double rho = record[0];
    const double s_rho = record[3];
    const double T = 1 / record[4];
    const double T_rho = -T * T * record[6];
    const double T_e = -T * T * record[7];
    const double p = -rho * rho * T * s_rho;
    const double p_rho = 2 * p / rho - rho * rho * (T_rho * s_rho + T * record[5]);
    const double p_e = -rho * rho * (T_e * s_rho + T * record[6]);
    return {.p = p,
            .T = T,
            .s = record[2],
            .c = std::sqrt(p_rho + p / (rho * rho) * p_e),
            .cv = 1 / T_e};
}

bool judge_su2_record(const Table& table, std::span<const double> record, Verdict& verdict) {
    using enum Property;
    const State exact =
        table.at(Density{record[0]}, InternalEnergy{record[1]}, {p, T, s, c, cv, phase});
    if (exact.status != Status::ok || exact.phase == Phase::two_phase) {
        return false;
    }
    const State derived = su2_state(record);
    const FluidConstants& fluid = table.info().constants;
    verdict.p = exact.p;
    verdict.T = exact.T;
    verdict.errors = {
        std::abs(derived.p - exact.p) / pressure_scale(exact.p, exact.rho, exact.c),
        scaled_error(T, derived.T, exact.T, fluid), scaled_error(s, derived.s, exact.s, fluid),
        scaled_error(c, derived.c, exact.c, fluid), scaled_error(cv, derived.cv, exact.cv, fluid)};
    return true;
}

// x is the density, and y runs from 0 to 1 over the energies of each isochore. Rows thus share
// their densities, which SU2's search needs, and follow the edges of the range.
NodeGrid choose_su2_mesh(const Task& task, const Isochores& region) {
    using enum Property;
    GridProblem problem{
        .pair = "rho,u",
        .quantities = {{"p", p}, {"T", T}, {"s", s}, {"c", c}, {"cv", cv}},
        .record_size = su2_columns.size(),
        .x = region.outline(static_cast<std::size_t>(std::min(max_nodes(task) / 10, 4000.0))),
        .y = even_nodes({0, 1}, 4),
        .interpolation = Interpolation::triangles};
    std::map<double, Interval> energies;
    problem.fill = [&](Point at, std::span<double> record) {
        const auto [known, added] = energies.try_emplace(at[0]);
        if (added) {
            known->second = region.energies(at[0]);
        }
        fill_su2_record(task.table, at[0], std::lerp(known->second.min, known->second.max, at[1]),
                        record);
    };
    problem.judge = [&](std::span<const double> record, Verdict& verdict) {
        return judge_su2_record(task.table, record, verdict);
    };
    return choose_grid(task, problem);
}

// SU2 starts its iterations from e = cv T, so energies should be positive.
double su2_energy_offset(const Task& task, const NodeGrid& mesh) {
    double lowest = HUGE_VAL;
    for (std::size_t i = 0; i < mesh.x.size(); ++i) {
        lowest = std::min(lowest, mesh.record(i, 0)[1]);
    }
    const State thinnest = su2_state(mesh.record(0, 0));
    const double needed =
        lowest > 0 ? 0 : 1e3 * std::ceil((thinnest.cv * task.T.min - lowest) / 1e3);
    return task.number("energy_offset", needed, {-1e10, 1e10});
}

std::string su2_text(const Task& task, const NodeGrid& mesh, double offset) {
    const std::size_t nx = mesh.x.size();
    const std::size_t ny = mesh.y.size();
    std::string text = "Dragon library\n\n<Header>\n";
    const auto entry = [&](std::string_view key, const std::string& value) {
        text.append("[").append(key).append("]\n").append(value).append("\n\n");
    };
    entry("Version", "1.0.1");
    entry("Made from", task.provenance());
    entry("Added to the energy", exact_text(offset));
    entry("Number of points", std::to_string(nx * ny));
    entry("Number of triangles", std::to_string(2 * (nx - 1) * (ny - 1)));
    entry("Number of hull points", std::to_string(2 * (nx + ny - 2)));
    entry("Number of variables", std::to_string(su2_columns.size()));
    text += "[Variable names]\n";
    for (std::size_t n = 0; n < su2_columns.size(); ++n) {
        text.append(std::to_string(n + 1)).append(":").append(su2_columns[n]).append("\n");
    }

    text += "\n</Header>\n\n<Data>\n";
    for (std::size_t node = 0; node < nx * ny; ++node) {
        const std::span<const double> record = mesh.record(node / ny, node % ny);
        text.append(exact_text(record[0])).append(" ").append(exact_text(record[1] + offset));
        for (const double value : record.subspan(2)) {
            text.append(" ").append(scientific(value));
        }
        text += '\n';
    }

    const auto number = [&](std::size_t i, std::size_t j) {
        return std::to_string(i * ny + j + 1);
    };
    text += "</Data>\n\n<Connectivity>\n";
    for (std::size_t i = 0; i + 1 < nx; ++i) {
        for (std::size_t j = 0; j + 1 < ny; ++j) {
            text += number(i, j) + " " + number(i + 1, j) + " " + number(i + 1, j + 1) + "\n";
            text += number(i, j) + " " + number(i + 1, j + 1) + " " + number(i, j + 1) + "\n";
        }
    }
    text += "</Connectivity>\n\n<Hull>\n";
    for (std::size_t node = 0; node < nx * ny; ++node) {
        if (node < ny || node >= (nx - 1) * ny || node % ny == 0 || node % ny == ny - 1) {
            text += std::to_string(node + 1) + "\n";
        }
    }
    return text + "</Hull>\n";
}

Export write_su2(const Task& task) {
    const Isochores region(task);
    const NodeGrid mesh = choose_su2_mesh(task, region);
    const double offset = su2_energy_offset(task, mesh);
    Export result{
        su2_text(task, mesh, offset),
        mesh.accuracy,
        {{"grid", std::to_string(mesh.x.size()) + " densities x " + std::to_string(mesh.y.size()) +
                      " energies"},
         {"density", short_text(mesh.x.front()) + " to " + short_text(mesh.x.back()) + " kg/m3"}}};
    if (offset != 0) {
        result.accuracy.notes.push_back("the file's energies are the table's plus " +
                                        exact_text(offset) + " J/kg");
    }
    if (region.one_of_two()) {
        result.accuracy.notes.emplace_back(
            "the dome parts the range's liquid from its vapour, and "
            "the file holds one of them; see the option phase");
    }
    return result;
}

}  // namespace

Format su2_format() {
    return {{"su2",
             ".drg",
             "A look-up table for SU2's data-driven fluid model",
             {"rho", "u", "phase", "energy_offset", "max_nodes"}},
            write_su2};
}

}  // namespace fluidtab::exporting
