// The look-up table of SU2's data-driven fluid: entropy and its derivatives on triangles over
// density and energy. SU2 interpolates each column linearly, and derives the rest from them.
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <map>

#include "base/text.hpp"
#include "export/isochores.hpp"
#include "export/numbers.hpp"
#include "export/pt_grid.hpp"
#include "export/su2_fluid.hpp"
#include "table/local_state.hpp"

namespace fluidtab::exporting {
namespace {

// The depths of apron to try, as shares of the mesh's energies. Each moves SU2's starts.
constexpr std::array su2_margins{0.25, 0.5, 0.125, 1.0};

constexpr std::array<Output, 6> su2_inputs = [] {
    using enum Property;
    return std::array<Output, 6>{p, T, s, c, cv, {T, rho, u}};
}();

void fill_su2_record(const Table& table, double rho, double e, std::span<double> record) {
    std::array<double, 6> values{};
    must_look_up(table, Density{rho}, InternalEnergy{e}, su2_inputs, values);
    const auto [p, T, s, c, cv, T_rho] = values;
    Su2State state{rho, e, s, p, T, 0, T_rho, 1 / cv};
    state.p_rho = c * c - p / (rho * rho) * state.p_e();  // so SU2's speed of sound is the table's
    const Su2Record columns = su2_record(state);
    std::copy(columns.begin(), columns.end(), record.begin());
}

bool judge_su2_record(const Table& table, std::span<const double> record, Verdict& verdict) {
    using enum Property;
    const State exact =
        table.at(Density{record[0]}, InternalEnergy{record[1]}, {p, T, s, c, cv, phase});
    if (exact.status != Status::ok || exact.phase == Phase::two_phase) {
        return false;
    }
    const Su2State derived = su2_state(record);
    const FluidConstants& fluid = table.info().constants;
    verdict.p = exact.p;
    verdict.T = exact.T;
    verdict.errors = {std::abs(derived.p - exact.p) / pressure_scale(exact.p, exact.rho, exact.c),
                      scaled_error(T, derived.T, exact.T, fluid),
                      scaled_error(s, derived.s, exact.s, fluid),
                      scaled_error(c, derived.c(), exact.c, fluid),
                      scaled_error(cv, 1 / derived.T_e, exact.cv, fluid)};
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
    const Su2State thinnest = su2_state(mesh.record(0, 0));
    const double needed =
        lowest > 0 ? 0 : 1e3 * std::ceil((task.T.min / thinnest.T_e - lowest) / 1e3);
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
        for (const double value : record.subspan(2, record.size() - 3)) {
            text.append(" ").append(scientific(value));
        }
        text += record.back() == 0 ? " 0\n" : " 1\n";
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

struct Su2Attempt {
    NodeGrid mesh;
    Su2Replay replay;
};

// The mesh with the first apron on which SU2 solves every state, or else with the usual one.
Su2Attempt make_solvable(const Task& task, const NodeGrid& mesh) {
    if (fills_its_box(mesh)) {
        if (const Su2Replay replay = replay_su2(task, mesh, 1); replay.unsolved == 0) {
            return {mesh, replay};
        }
    }
    Su2Attempt usual;
    for (const double margin : su2_margins) {
        Su2Attempt attempt{with_apron(mesh, margin), {}};
        attempt.replay = replay_su2(task, attempt.mesh, 1);
        if (attempt.replay.unsolved == 0) {
            return attempt;
        }
        if (margin == su2_margins.front()) {
            usual = std::move(attempt);
        }
    }
    return usual;
}

// The range in words if it is a smaller one whose export SU2 solves, and else nothing.
std::string tried_su2_range(const Task& task, Interval p, Interval T) {
    const auto cut = [](Interval range, Interval whole) {
        const auto end = [&](double value, double old) {
            return value == old || !whole.contains(value) ? old : number_in(short_text(value, 4));
        };
        return Interval{end(range.min, whole.min), end(range.max, whole.max)};
    };
    Task part = task;
    part.p = cut(p, task.p);
    part.T = cut(T, task.T);
    const auto width = [](Interval range) { return range.max / range.min; };
    if (std::min(width(part.p), width(part.T)) < 1.001 ||
        width(part.p) * width(part.T) >= width(task.p) * width(task.T)) {
        return "";
    }
    try {
        const Isochores region(part);
        if (make_solvable(part, choose_su2_mesh(part, region)).replay.unsolved > 0) {
            return "";
        }
        return exact_text(part.p.min) + " to " + exact_text(part.p.max) + " Pa at " +
               exact_text(part.T.min) + " to " + exact_text(part.T.max) + " K" +
               (region.one_of_two() ? ", for the " + task.option("phase", "vapour") : "");
    } catch (const RequestError&) {
        return "";  // nothing of the region is left
    }
}

// Newton's method cannot cross the dome, so the first cuts part liquid from vapour. Then come ever
// deeper ones, at the cold end and all round.
std::string working_su2_ranges(const Task& task) {
    const Interval p = task.p;
    const Interval T = task.T;
    const FluidConstants& fluid = task.info().constants;
    std::string found;
    const auto attempt = [&](Interval pressures, Interval temperatures) {
        const std::string range = tried_su2_range(task, pressures, temperatures);
        found += (found.empty() || range.empty() ? "" : "; or ") + range;
    };
    if (fluid.condenses && T.min < fluid.Tc && p.min < fluid.pc) {
        if (task.option("phase") != "liquid") {
            attempt(p, {1.01 * fluid.Tc, T.max});
        }
        attempt({1.05 * fluid.pc, p.max}, T);
        attempt({p.min, 0.9 * fluid.pc}, T);
    }
    for (const double share : {0.02, 0.05, 0.1, 0.2, 0.4}) {
        const double colder = share * (T.max - T.min);
        const double factor = std::pow(p.max / p.min, share);
        if (found.empty()) {
            attempt(p, {T.min + colder, T.max});
        }
        if (found.empty()) {
            attempt({p.min * factor, p.max / factor}, {T.min + colder, T.max - colder});
        }
    }
    return found.empty() ? "No smaller range that was tried works" : "It solves " + found;
}

std::string unsolved_text(const Su2Replay& replay) {
    const auto state = [](const Su2State& one) {
        return place_text(one.p, one.T) + ", rho = " + short_text(one.rho, 4) + " kg/m3";
    };
    return "SU2 would end on wrong states without a warning: its iteration from (" +
           std::string(replay.pair) + ") for " + state(replay.wanted) + " ends at " +
           state(replay.found);
}

Export write_su2(const Task& task) {
    const bool refuse = task.choice("unsolved", {"refuse", "report"}) == "refuse";
    const Isochores region(task);
    const NodeGrid mesh = choose_su2_mesh(task, region);
    const double offset = su2_energy_offset(task, mesh);
    const Su2Attempt whole = make_solvable(task, mesh);
    const bool solved = whole.replay.unsolved == 0;
    if (!solved && refuse) {
        throw RequestError(unsolved_text(whole.replay) + ". " + working_su2_ranges(task) +
                           ". The option unsolved=report writes the file all the same");
    }
    const Su2Replay replay = solved ? whole.replay : replay_su2(task, whole.mesh, SIZE_MAX);
    Export result{
        su2_text(task, whole.mesh, offset),
        mesh.accuracy,
        {{"grid", std::to_string(mesh.x.size()) + " densities x " + std::to_string(mesh.y.size()) +
                      " energies"},
         {"density", short_text(mesh.x.front()) + " to " + short_text(mesh.x.back()) + " kg/m3"},
         {"iteration", "SU2 8.5's, replayed, solves " +
                           std::to_string(replay.states - replay.unsolved) + " of " +
                           std::to_string(replay.states) + " states"}}};
    if (!solved) {
        result.accuracy.worst.push_back(
            {.pair = std::string(replay.pair),
             .quantity = "share of states unsolved",
             .error = static_cast<double>(replay.unsolved) / static_cast<double>(replay.states),
             .p = replay.wanted.p,
             .T = replay.wanted.T});
        result.accuracy.notes.push_back(unsolved_text(replay));
    }
    if (whole.mesh.y.size() > mesh.y.size()) {
        result.accuracy.notes.emplace_back(
            "beyond the range and under the dome the file holds extrapolated values, which guide "
            "SU2's iteration; SU2 gives no warning if a solution lies there");
    }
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
             {"rho", "u", "phase", "energy_offset", "unsolved", "max_nodes"}},
            write_su2};
}

}  // namespace fluidtab::exporting
