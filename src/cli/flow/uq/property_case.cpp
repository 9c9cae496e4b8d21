#include "cli/flow/uq/common.hpp"
#include "cli/flow/uq/studies.hpp"

namespace fluidtab::cli::flows {

OptionList property_options() {
    return {option("--isobar", "P", "Properties, likelihood: at this pressure, over -T"),
            option("--isotherm", "T", "Properties, likelihood: at this temperature, over -p"),
            option("--stations", "N", "Places on that line (default: 100), or in a duct (1000)")};
}

Case read_property_case(const Arguments& arguments) {
    const std::vector<flow::PressureTemperature> line = read_line(arguments);
    const bool isobar = arguments.has("--isobar");
    const auto solve = [=](flow::Fluid& fluid, const Progress& /*progress*/) {
        Result result{{isobar ? Series{"T", "K"} : Series{"p", "Pa"},
                       {"rho", "kg/m3", Scale::value},
                       {"c", "m/s", Scale::value},
                       {"cp", "J/(kg K)", Scale::value},
                       {"h", "J/kg", Scale::largest_value}}};
        for (const flow::PressureTemperature place : line) {
            const flow::FluidState state = fluid.at(place);
            result.add_row({isobar ? place.T : place.p, state.rho, state.c, state.cp, state.h});
        }
        return Outcome{{std::move(result)}};
    };
    return {{solve}, solve};
}

}  // namespace fluidtab::cli::flows
