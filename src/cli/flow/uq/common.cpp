#include "cli/flow/uq/common.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "cli/flow/values.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr double largest_spread = 0.5;
constexpr std::size_t max_line_stations = 10'000;

}  // namespace

OptionList spread_options() {
    return {repeated(option("--vary", "KEY=VALUE",
                            "A parameter's spread (default: Tc=3%, pc=5%, omega=5%, kappa=5%)")),
            option("--seed", "N", "Of the samples (default: 1)")};
}

flow::Changes read_spreads(const Arguments& arguments) {
    flow::Changes spreads = flow::default_spreads;
    for (const auto& setting : arguments.settings("--vary")) {
        const auto* name =
            std::ranges::find(flow::parameter_names, lower_case(setting.first), lower_case);
        if (name == flow::parameter_names.end()) {
            throw RequestError("--vary " + printable(setting.first) +
                               ": the parameters are Tc, pc, omega and kappa");
        }
        spreads[name - flow::parameter_names.begin()] = about("--vary " + setting.first, [&] {
            const double spread = parse_quantity(setting.second, Dimension::fraction);
            if (!Interval{0, largest_spread}.contains(spread)) {
                throw RequestError(in_quotes(setting.second) + " is not from 0 to 50 %");
            }
            return spread;
        });
    }
    return spreads;
}

std::uint64_t read_seed(const Arguments& arguments) {
    return arguments.count("--seed", 0, UINT64_MAX).value_or(1);
}

Datum spreads_datum(const flow::Changes& spreads) {
    std::vector<std::pair<std::string, Datum>> members;
    for (std::size_t k = 0; k < spreads.size(); ++k) {
        members.emplace_back(flow::parameter_names[k],
                             Datum(spreads[k]).shown_as(short_text(100 * spreads[k]) + " %"));
    }
    return Datum::record(std::move(members));
}

flow::CubicModel nominal_model(Models& models) {
    return flow::CubicModel(*cubic::recipe_of(*models.equation("pr")));
}

Option noise_option() {
    return option("--noise", "X", "Likelihood, nodes: each value's deviation (default: 2%)");
}

Option points_option() {
    return option("--points", "N",
                  "Likelihood: along a map (default: 25). Nodes: along a cell (10)");
}

double read_noise(const Arguments& arguments) {
    const double noise = arguments.quantity("--noise", Dimension::fraction).value_or(0.02);
    if (!Interval{1e-9, largest_spread}.contains(noise)) {
        throw RequestError("--noise: " + in_quotes(arguments.text("--noise")) +
                           " is not from 1e-9 to 50 %");
    }
    return noise;
}

std::vector<flow::PressureTemperature> read_line(const Arguments& arguments) {
    const auto p = read_positive(arguments, "--isobar", Dimension::pressure);
    const auto T = read_positive(arguments, "--isotherm", Dimension::temperature);
    if (p.has_value() == T.has_value()) {
        throw RequestError("give either --isobar with -T LOW:HIGH, or --isotherm with -p LOW:HIGH");
    }
    const Interval span = p ? read_span(arguments, "--temperature", Dimension::temperature)
                            : read_span(arguments, "--pressure", Dimension::pressure);
    std::vector<flow::PressureTemperature> states;
    for (const double value : flow::evenly_spaced(
             span, arguments.count("--stations", 2, max_line_stations).value_or(100))) {
        states.push_back({p.value_or(value), T.value_or(value)});
    }
    return states;
}

std::filesystem::path checked_output(const Arguments& arguments,
                                     const std::vector<std::filesystem::path>& inputs) {
    std::filesystem::path path = arguments.text("--output", "uq.csv");
    check_output(path, inputs);
    return path;
}

}  // namespace fluidtab::cli::flows
