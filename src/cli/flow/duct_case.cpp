#include "cli/flow/duct_case.hpp"

#include "cli/flow/values.hpp"
#include "studies/flow/duct/duct.hpp"

namespace fluidtab::cli::flows {
namespace {

flow::Duct read_duct(const Arguments& arguments) {
    using flow::Branch;
    flow::Duct duct{
        .total = read_state(arguments, "--total"),
        .area = read_profile(arguments, "--area", Dimension::area),
        .mass_flow = read_positive(arguments, "--mass-flow", Dimension::mass_flow),
        .back_pressure = read_positive(arguments, "--back-pressure", Dimension::pressure)};
    if (duct.back_pressure) {
        forbid(arguments, {"--mass-flow", "--branch"}, "follows from the back pressure");
    }
    duct.branch = arguments
                      .choice<Branch>("--branch", {{"subsonic", Branch::subsonic},
                                                   {"supersonic", Branch::supersonic}})
                      .value_or(duct.mass_flow ? Branch::subsonic : Branch::supersonic);
    return duct;
}

Outcome duct_outcome(const flow::DuctFlow& flow, double gas_constant, double seconds) {
    Result result = flow::result_of_states({{"x", "m"}, {"A", "m2"}, {"V", "m/s", Scale::value}});
    for (const flow::Station& station : flow.stations) {
        add_state(result, {station.x, station.area, station.V}, station.V, station.state);
    }
    const flow::FluidState& total = flow.total;
    const flow::Station& exit = flow.stations.back();
    return {{std::move(result)},
            {{"total_Z", "Z at the total state", total.p / (total.rho * gas_constant * total.T)},
             {"total_rho", "density there", total.rho, "kg/m3"},
             {"mass_flow", "mass flow", flow.mass_flow, "kg/s"},
             {"choking_mass_flow", "choking mass flow", flow.choking_flow, "kg/s"},
             {"sonic_p", "sonic pressure", flow.sonic_pressure, "Pa"},
             {"shock_x", "shock at", flow.shock_x, "m"},
             {"shock_M", "Mach number before it", flow.shock_mach},
             {"exit_M", "exit Mach number", exit.V / exit.state.c},
             {"exit_p", "exit pressure", exit.state.p, "Pa"},
             {"exit_T", "exit temperature", exit.state.T, "K"}},
            seconds};
}

}  // namespace

OptionList duct_options() {
    return {total_option(),
            repeated(option("--area", "X,A", "A point of the duct; give two or more")),
            shape_option(),
            option("--mass-flow", "M", "Without it or a back pressure, the duct is choked"),
            option("--branch", "NAME", "subsonic (default with a mass flow) or supersonic"),
            back_pressure_option(),
            option("--stations", "N", "Equally spaced places to solve at (default: 1000)")};
}

Case read_duct_case(const Arguments& arguments) {
    const flow::Duct duct = read_duct(arguments);
    const std::vector<double> x = flow::evenly_spaced(
        duct.area.span(), arguments.count("--stations", 2, flow::max_stations).value_or(1000));
    const auto visit = [=](flow::Fluid& fluid, const Progress& /*progress*/) {
        flow::solve_duct(fluid, duct, flow::evenly_spaced(duct.area.span(), 1000));
    };
    const auto solve = [=](flow::Fluid& fluid, const Progress& progress) {
        const Stopwatch watch;
        const flow::DuctFlow flow = flow::solve_duct(fluid, duct, x, progress);
        return duct_outcome(flow, fluid.traits().gas_constant, watch.seconds());
    };
    return {{visit}, solve};
}

}  // namespace fluidtab::cli::flows
