#include "studies/flow/nozzle/nozzle.hpp"

#include <cmath>

#include "cli/flow/case_file.hpp"
#include "cli/flow/study.hpp"
#include "cli/flow/values.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr double tolerable_mass_error = 0.01;

flow::Nozzle read_nozzle(const Arguments& arguments) {
    flow::Nozzle nozzle{.total = read_state(arguments, "--total")};
    require(arguments, "--mach", "2");
    nozzle.mach = read_within(arguments, "--mach", flow::design_mach_limits).value_or(no_value);
    nozzle.axisymmetric =
        arguments.choice<bool>("--geometry", {{"planar", false}, {"axisymmetric", true}})
            .value_or(false);
    nozzle.throat = read_positive(arguments, "--throat", Dimension::length).value_or(nozzle.throat);
    nozzle.upstream_radius =
        read_within(arguments, "--upstream-radius", flow::upstream_radius_limits)
            .value_or(nozzle.upstream_radius);
    nozzle.downstream_radius =
        read_within(arguments, "--downstream-radius", flow::downstream_radius_limits)
            .value_or(nozzle.upstream_radius);
    nozzle.points = arguments.count("--points", 5, flow::max_start_points).value_or(nozzle.points);
    return nozzle;
}

Outcome nozzle_outcome(const flow::NozzleDesign& design, bool axisymmetric, double seconds) {
    Result wall =
        flow::result_of_states({{"x", "m"}, {"y", "m", Scale::value}, {"u", "m/s"}, {"v", "m/s"}});
    Result net = wall;
    const auto add_line = [](Result& result, const flow::NetLine& line) {
        for (std::size_t n = 0; n < line.size(); ++n) {
            const auto [x, y, u, v] = line.points[n];
            add_state(result, {x, y, u, v}, std::hypot(u, v), line.states[n]);
        }
    };
    add_line(wall, design.wall);
    Series numbers{"line"};
    for (std::size_t n = 0; n < design.net.size(); ++n) {
        add_line(net, design.net[n]);
        numbers.values.resize(net.rows(), static_cast<double>(n));
    }
    net.columns.push_back(std::move(numbers));
    const auto points = static_cast<double>(net.rows());
    return {{std::move(wall), std::move(net)},
            {{"sonic_p", "sonic pressure", design.sonic.p, "Pa"},
             {"exit_p", "exit pressure", design.exit.p, "Pa"},
             {"exit_T", "exit temperature", design.exit.T, "K"},
             {"mass_flow", "mass flow", design.mass_flow, axisymmetric ? "kg/s" : "kg/(s m)"},
             {"length", "length", design.wall.points.back().x, "m"},
             {"wall_angle", "largest wall angle", design.wall_angle, "rad"},
             {"area_ratio", "area ratio", design.area_ratio, "", 8},
             {"area_ratio_1d", "area ratio in 1-D", design.one_dimensional_area_ratio, "", 8},
             {"mass_error", "error in mass flow", design.mass_error, "", 2},
             {"net_points", "points in the net", points}},
            seconds,
            design.mass_error <= tolerable_mass_error
                ? ""
                : "the net loses or gains over 1 % of the mass; use more points, or a larger "
                  "upstream radius"};
}

int run_nozzle(const Arguments& arguments) {
    const flow::Nozzle nozzle = read_nozzle(arguments);
    const auto visit = [&](flow::Fluid& fluid, const Progress& /*progress*/) {
        flow::Isentrope(fluid, fluid.at(nozzle.total)).at_mach(nozzle.mach);
    };
    const auto solve = [&](flow::Fluid& fluid, const Progress& progress) {
        const Stopwatch watch;
        const flow::NozzleDesign design = flow::design_nozzle(fluid, nozzle, progress);
        return nozzle_outcome(design, nozzle.axisymmetric, watch.seconds());
    };
    return run_study(arguments, "nozzle", {.needs = {visit}, .solve = solve, .suffixes = {"net"}});
}

}  // namespace
}  // namespace fluidtab::cli::flows

namespace fluidtab::cli {

Command nozzle_command() {
    return flows::with_case_file(
        {"nozzle",
         "Design a supersonic nozzle's wall by the method of characteristics",
         OptionList{
             flows::case_argument(), flows::total_option(),
             option("--mach", "M", "The Mach number of the jet"),
             option("--geometry", "NAME", "planar (default) or axisymmetric"),
             option("--throat", "Y", "From the axis to the wall at the throat (default: 1 m)"),
             option("--upstream-radius", "R",
                    "Of the wall before the throat, over Y (default: 20)"),
             option("--downstream-radius", "R", "Of the arc past the throat (default: the same)"),
             option("--points", "N", "On the start line; the net scales with it (default: 20)")} +
             flows::study_options("nozzle"),
         {"fluidtab nozzle examples/flows/toluene-nozzle.case --compare",
          "fluidtab nozzle --on co2.ftab --total 50bar,500K --mach 2 --geometry axisymmetric"},
         flows::run_nozzle});
}

}  // namespace fluidtab::cli
