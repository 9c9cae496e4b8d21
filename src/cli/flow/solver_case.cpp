#include "cli/flow/solver_case.hpp"

#include <cmath>
#include <memory>

#include "base/text.hpp"
#include "cli/flow/field_output.hpp"
#include "cli/flow/values.hpp"
#include "cli/shared_options.hpp"
#include "studies/flow/duct/isentrope.hpp"
#include "studies/flow/solver/steady.hpp"
#include "studies/flow/solver/transient.hpp"

namespace fluidtab::cli::flows {
namespace {

flow::Numerics read_numerics(const Arguments& arguments, flow::Scheme scheme, double cfl) {
    using flow::Scheme;
    flow::Numerics numerics;
    numerics.columns = arguments.count("--cells", 8, flow::max_cells).value_or(numerics.columns);
    numerics.rows = arguments.count("--rows", 1, flow::max_cells / numerics.columns).value_or(1);
    if (numerics.rows > 1 && numerics.rows < flow::Grid::ghosts) {
        throw RequestError("--rows: give 1, or 4 or more");
    }
    numerics.scheme = arguments
                          .choice<Scheme>("--flux", {{"fourth", Scheme::fourth},
                                                     {"roe", Scheme::roe},
                                                     {"roe1", Scheme::roe_first_order},
                                                     {"jst", Scheme::jst}})
                          .value_or(scheme);
    numerics.cfl = read_within(arguments, "--cfl", {0.001, 5}).value_or(cfl);
    numerics.threads = read_threads(arguments);

    const auto mu = read_positive(arguments, "--viscosity", Dimension::viscosity);
    const auto k = read_positive(arguments, "--conductivity", Dimension::conductivity);
    if (mu.has_value() != k.has_value()) {
        throw RequestError("give both --viscosity and --conductivity, or neither");
    }
    numerics.transport = {mu.value_or(no_value), k.value_or(no_value)};
    numerics.viscous = arguments.choice<bool>("--viscous", {{"yes", true}, {"no", false}})
                           .value_or(mu.has_value());
    return numerics;
}

std::vector<std::string> field_suffix(const flow::Numerics& numerics) {
    return numerics.rows > 1 ? std::vector<std::string>{"field"} : std::vector<std::string>{};
}

Outcome field_outcome(const flow::Grid& grid, const flow::Field& field, std::size_t steps,
                      double seconds, std::vector<Figure> figures) {
    Outcome outcome{{centre_line(grid, field)}, std::move(figures), seconds};
    if (grid.dimensions() == 2) {
        outcome.results.push_back(all_cells(grid, field));
    }
    const auto count = static_cast<double>(steps);
    outcome.figures.push_back({"steps", "steps", count, "", 10, true});
    outcome.figures.push_back({"seconds_per_step", "time per step", seconds / count, "s", 3, true});
    outcome.write_vtk = [grid, field](OutputFile& file) { write_vtk(file, grid, field); };
    return outcome;
}

Outcome transient_outcome(const flow::Transient& run, double time, std::vector<Figure> figures) {
    figures.push_back({"time", "time", time, "s", 7, true});
    figures.push_back({"mass_drift", "drift of mass", run.mass_drift, "", 2, true});
    figures.push_back({"momentum_drift", "drift of momentum", run.momentum_drift, "", 2, true});
    figures.push_back({"energy_drift", "drift of energy", run.energy_drift, "", 2, true});
    return field_outcome(run.grid, run.field, run.steps, run.seconds, std::move(figures));
}

// What the case's own model settles for all the others.
struct Shared {
    flow::Numerics numerics;
    double time = no_value;  // s
    Transport borrowed;      // for a model that has none

    void borrow_transport(flow::Fluid& own, Models& models, flow::PressureTemperature state) {
        if (numerics.viscous && std::isnan(numerics.transport.mu)) {
            const std::unique_ptr<flow::Fluid> reference =
                own.traits().has_transport ? nullptr : flow::source_fluid(models.reference());
            flow::Fluid& lender = reference ? *reference : own;
            borrowed = lender.transport(lender.at(state));
        }
    }
    flow::Numerics numerics_for(const flow::Fluid& fluid) const {
        flow::Numerics own = numerics;
        if (!fluid.traits().has_transport && std::isnan(own.transport.mu)) {
            own.transport = borrowed;
        }
        return own;
    }
};

Case read_wave(const Arguments& arguments) {
    forbid(arguments, {"--left", "--right"}, "is for a tube");
    const flow::PressureTemperature mean = read_state(arguments, "--mean");
    const double amplitude =
        read_positive(arguments, "--amplitude", Dimension::pressure).value_or(1);
    if (!Interval{1e-12 * mean.p, 0.5 * mean.p}.contains(amplitude)) {
        throw RequestError("--amplitude: it must be from 1e-12 to 0.5 of the mean pressure");
    }
    const double length = read_positive(arguments, "--length", Dimension::length).value_or(1);
    const auto shared = std::make_shared<Shared>(
        Shared{read_numerics(arguments, flow::Scheme::fourth, 1),
               read_positive(arguments, "--time", Dimension::time).value_or(no_value)});
    const auto visit = [=](flow::Fluid& fluid, const Progress& /*progress*/) {
        const flow::Isentrope line(fluid, fluid.at(mean));
        line.at_pressure(mean.p + amplitude);
        line.at_pressure(mean.p - amplitude);
    };
    const auto prepare = [=](flow::Fluid& fluid, Models& models) {
        shared->borrow_transport(fluid, models, mean);
        if (std::isnan(shared->time)) {
            shared->time = length / fluid.at(mean).c / std::sqrt(shared->numerics.rows > 1 ? 2 : 1);
        }
    };
    const auto solve = [=](flow::Fluid& fluid, const Progress& progress) {
        const flow::WaveRun run = flow::run_wave(fluid, {mean, amplitude, length, shared->time},
                                                 shared->numerics_for(fluid), progress);
        Outcome outcome =
            transient_outcome(run.flow, shared->time,
                              {{"mean_rho", "mean density", run.mean.rho, "kg/m3"},
                               {"c", "speed of sound", run.mean.c, "m/s", 9},
                               {"wave_speed", "speed of the wave", run.speed, "m/s", 9},
                               {"decay", "amplitude kept", run.decay, "", 9}});
        for (Result& result : outcome.results) {
            Series excess{"dp", "Pa", Scale::largest_value, result["p"].values};
            for (double& p : excess.values) {
                p -= run.mean.p;
            }
            result.columns.push_back(std::move(excess));
        }
        return outcome;
    };
    return {{visit, true}, solve, prepare, field_suffix(shared->numerics)};
}

Case read_tube(const Arguments& arguments) {
    forbid(arguments, {"--mean", "--amplitude"}, "is for a wave");
    require(arguments, "--time", "0.5ms");
    const flow::Tube tube{read_state(arguments, "--left"), read_state(arguments, "--right"),
                          read_positive(arguments, "--length", Dimension::length).value_or(1),
                          read_positive(arguments, "--time", Dimension::time).value_or(no_value)};
    const auto shared =
        std::make_shared<Shared>(Shared{read_numerics(arguments, flow::Scheme::roe, 1)});
    // A coarse run shows how far the waves take the states, reflections included.
    const auto visit = [=](flow::Fluid& fluid, const Progress& progress) {
        flow::run_tube(fluid, tube, {.columns = 64}, progress);
    };
    const auto prepare = [=](flow::Fluid& fluid, Models& models) {
        shared->borrow_transport(fluid, models, tube.left);
    };
    const auto solve = [=](flow::Fluid& fluid, const Progress& progress) {
        return transient_outcome(flow::run_tube(fluid, tube, shared->numerics_for(fluid), progress),
                                 tube.time, {});
    };
    return {{visit, true}, solve, prepare, field_suffix(shared->numerics)};
}

Outcome steady_outcome(const flow::Steady& run, double wanted_residual) {
    const flow::Residuals last = run.history.back();
    Outcome outcome = field_outcome(
        run.grid, run.field, run.history.size(), run.seconds,
        {{"mass_flow", "mass flow in", run.inflow, "kg/(s m)"},
         {"mass_flow_out", "mass flow out", run.outflow, "kg/(s m)"},
         {"mass_flow_1d", "mass flow in 1-D", 2 * run.one_dimensional.mass_flow, "kg/(s m)"},
         {"shock_x", "shock at", run.shock_x, "m", 5},
         {"shock_x_1d", "shock in 1-D at", run.one_dimensional.shock_x, "m", 5},
         {"mass_residual", "residual of mass", last.mass, "", 2, true},
         {"energy_residual", "residual of energy", last.energy, "", 2, true}});
    Result history{{{"step"}, {"mass_residual"}, {"energy_residual"}}};
    for (const flow::Residuals& residuals : run.history) {
        history.add_row(
            {static_cast<double>(history.rows() + 1), residuals.mass, residuals.energy});
    }
    outcome.results.push_back(std::move(history));
    if (wanted_residual > 0 && !(last.mass <= wanted_residual)) {
        outcome.miss = "the residual did not reach " + short_text(wanted_residual) + " in " +
                       std::to_string(run.history.size()) + " steps";
    }
    return outcome;
}

Case read_planar_nozzle(const Arguments& arguments) {
    forbid(arguments,
           {"--mean", "--amplitude", "--left", "--right", "--length", "--time", "--viscous",
            "--viscosity", "--conductivity"},
           "is not for a nozzle");
    require(arguments, "--back-pressure", "10bar");
    flow::PlanarNozzle nozzle{
        read_state(arguments, "--total"),
        read_positive(arguments, "--back-pressure", Dimension::pressure).value_or(no_value),
        read_profile(arguments, "--wall", Dimension::length)};
    nozzle.steps = arguments.count("--steps", 1, flow::max_steady_steps).value_or(nozzle.steps);
    nozzle.first_order_steps =
        arguments.count("--first-order-steps", 0, flow::max_steady_steps).value_or(0);
    nozzle.residual = read_within(arguments, "--residual", {0, 1}).value_or(nozzle.residual);
    const flow::Numerics numerics = read_numerics(arguments, flow::Scheme::roe, 2);

    // A shock that wanders to the exit expands the flow as far as a supersonic one does.
    const auto visit = [=](flow::Fluid& fluid, const Progress& /*progress*/) {
        const std::vector<double> x = flow::evenly_spaced(nozzle.wall.span(), 200);
        flow::Duct duct{
            .total = nozzle.total, .area = nozzle.wall, .back_pressure = nozzle.back_pressure};
        if (!std::isnan(flow::solve_duct(fluid, duct, x).shock_x)) {
            flow::solve_duct(fluid, {nozzle.total, nozzle.wall, {}, flow::Branch::supersonic}, x);
        }
    };
    const auto solve = [=](flow::Fluid& fluid, const Progress& progress) {
        return steady_outcome(flow::run_nozzle(fluid, nozzle, numerics, progress), nozzle.residual);
    };
    Case the_case{{visit, true}, solve, {}, field_suffix(numerics)};
    the_case.suffixes.emplace_back("history");
    return the_case;
}

}  // namespace

OptionList solver_options() {
    return {option("--problem", "NAME", "wave, tube or nozzle"),
            option("--cells", "N", "Along x (default: 100)"),
            option("--rows", "N", "Cells along y: 1 (default), or 4 or more"),
            option("--flux", "NAME", "fourth (default for a wave), roe (for others), roe1 or jst"),
            option("--cfl", "X", "The Courant number (default: 1; for a nozzle 2)"),
            option("--mean", "P,T", "Wave: the state that it runs through"),
            option("--amplitude", "P", "Wave: of the pressure (default: 1 Pa)"),
            option("--left", "P,T", "Tube: the state in its first half"),
            option("--right", "P,T", "Tube: the state in its second half"),
            option("--length", "X", "Wave, tube: of the domain (default: 1 m)"),
            option("--time", "T", "Wave, tube: when to stop (default for a wave: one period)"),
            option("--viscous", "YES|NO", "Wave, tube: add viscosity and heat conduction"),
            option("--viscosity", "MU", "A constant, in place of the fluid's"),
            option("--conductivity", "K", "A constant, in place of the fluid's"),
            total_option(),
            back_pressure_option(),
            repeated(option("--wall", "X,Y", "Nozzle: a point of the wall; give two or more")),
            shape_option(),
            option("--steps", "N", "Nozzle: the most steps to take (default: 20000)"),
            option("--first-order-steps", "N", "Nozzle: start with so many of roe1 (default: 0)"),
            option("--residual", "X", "Nozzle: stop there, or with 0 never (default: 1e-8)")};
}

Case read_solver_case(const Arguments& arguments) {
    require(arguments, "--problem", "nozzle");
    using Reader = Case (*)(const Arguments&);
    const Reader read = arguments
                            .choice<Reader>("--problem", {{"wave", read_wave},
                                                          {"tube", read_tube},
                                                          {"nozzle", read_planar_nozzle}})
                            .value_or(read_wave);
    if (read != read_planar_nozzle) {
        forbid(arguments,
               {"--total", "--back-pressure", "--wall", "--shape", "--steps", "--first-order-steps",
                "--residual"},
               "is for a nozzle");
    }
    return read(arguments);
}

}  // namespace fluidtab::cli::flows
