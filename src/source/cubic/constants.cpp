#include "source/cubic/constants.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/near_names.hpp"
#include "base/parameter_reader.hpp"
#include "base/text.hpp"
#include "fluidtab/table.hpp"
#include "source/coolprop_state.hpp"
#include "source/cubic/cubic_source.hpp"

namespace fluidtab::cubic {
namespace {

// The bounds are wide for any real fluid, and still catch g/mol, bar, kPa and kJ.
constexpr NumberParameter molar_mass{"M", "molar mass", "kg/mol", {5e-4, 2}};
constexpr NumberParameter specific_gas_constant{"R", "gas constant", "J/(kg K)", {10, 1.6e4}};
constexpr NumberParameter critical_temperature{"Tc", "critical temperature", "K", {1, 2e4}};
constexpr NumberParameter critical_pressure{"pc", "critical pressure", "Pa", {5e4, 1e10}};
constexpr NumberParameter acentric_factor{"omega", "acentric factor", "", {-0.5, 2}};
constexpr NumberParameter polar_constant{"kappa1", "PRSV's own constant", "", {-1, 1}};
constexpr NumberParameter heat_capacity_ratio{"gamma", "the ideal gas's cp/cv", "", {1.001, 3}};
constexpr NumberParameter lowest_temperature{"T_min", "lowest temperature", "K", {0.1, 1e5}};
constexpr NumberParameter highest_temperature{"T_max", "highest temperature", "K", {0.1, 1e5}};
constexpr NumberParameter highest_pressure{"p_max", "highest pressure", "Pa", {1, 1e12}};
constexpr std::size_t max_cp_terms = 12;
constexpr std::string_view cp_from_coolprop = "coolprop";

std::string_view name_of(Equation equation) {
    return equation_names.at(static_cast<std::size_t>(equation));
}

bool uses_omega(Equation equation) { return equation >= Equation::srk; }

void fill_in(double& value, double fallback) { value = std::isnan(value) ? fallback : value; }

PureFluid read_fluid(Equation equation, std::string_view name, const Parameters& parameters) {
    // Every equation takes the fluid's constants, so that one set serves them all.
    std::vector<std::string_view> keys{"M",  "R",     "Tc",    "pc",    "omega",
                                       "cp", "gamma", "T_min", "T_max", "p_max"};
    if (equation == Equation::prsv) {
        keys.push_back(polar_constant.key);
    }
    const ParameterReader reader(name_of(equation), parameters, keys);
    reader.refuse_both("M", "R");
    reader.refuse_both("cp", "gamma");
    const auto read = [&](const NumberParameter& key) {
        return reader.number(key).value_or(no_value);
    };
    PureFluid fluid{.name = std::string(name),
                    .M = read(molar_mass),
                    .Tc = read(critical_temperature),
                    .pc = read(critical_pressure),
                    .omega = read(acentric_factor),
                    .kappa1 = read(polar_constant),
                    .gamma = read(heat_capacity_ratio),
                    .T = {read(lowest_temperature), read(highest_temperature)},
                    .p_max = read(highest_pressure)};
    fill_in(fluid.M, molar_gas_constant / read(specific_gas_constant));
    if (simplified(reader.text("cp").value_or("")) != cp_from_coolprop) {
        fluid.cp = reader.numbers("cp");
    }
    if (fluid.cp.size() > max_cp_terms) {
        throw RequestError("the parameter cp has " + std::to_string(fluid.cp.size()) +
                           " coefficients; give at most " + std::to_string(max_cp_terms));
    }
    return fluid;
}

Parameters as_parameters(const PureFluid& fluid) {
    Parameters parameters;
    for (const auto& [key, value] : {std::pair{"M", fluid.M},
                                     {"Tc", fluid.Tc},
                                     {"pc", fluid.pc},
                                     {"omega", fluid.omega},
                                     {"kappa1", fluid.kappa1},
                                     {"gamma", fluid.gamma},
                                     {"T_min", fluid.T.min},
                                     {"T_max", fluid.T.max},
                                     {"p_max", fluid.p_max}}) {
        if (!std::isnan(value)) {
            parameters[key] = exact_text(value);
        }
    }
    for (const double coefficient : fluid.cp) {
        std::string& list = parameters["cp"];
        list += (list.empty() ? "" : ",") + exact_text(coefficient);
    }
    return parameters;
}

bool has_heat_capacity(const PureFluid& fluid) { return !fluid.cp.empty() || fluid.gamma > 0; }

// "the source 'pr' needs ...", or nothing if the fluid has it all.
std::string lacks(Equation equation, const PureFluid& fluid) {
    std::string list;
    const auto need = [&](bool missing, const std::string& label) {
        list += missing ? (list.empty() ? "" : ", ") + label : "";
    };
    need(std::isnan(fluid.M), molar_mass.label());
    need(equation != Equation::ideal && std::isnan(fluid.Tc), critical_temperature.label());
    need(equation != Equation::ideal && std::isnan(fluid.pc), critical_pressure.label());
    need(uses_omega(equation) && std::isnan(fluid.omega), acentric_factor.label());
    need(!has_heat_capacity(fluid), "cp (of the ideal gas, J/(kg K)) or gamma");
    return list.empty() ? list
                        : "the source '" + std::string(name_of(equation)) +
                              "' needs these parameters for '" + fluid.name + "': " + list;
}

// Returns CoolProp's ideal gas, unless the fluid has its own heat capacity.
IdealGas complete_from_coolprop(PureFluid& fluid) {
    const std::shared_ptr<const CoolPropBinding> binding = coolprop_binding();
    fluid.name = binding->own_name(fluid.name);
    CoolPropState state(binding, "HEOS", fluid.name);
    const CoolPropKeys& key = binding->keys;
    fill_in(fluid.M, state.get(key.molar_mass));
    fill_in(fluid.Tc, state.get(key.Tc));
    fill_in(fluid.pc, state.get(key.pc));
    fill_in(fluid.omega, state.get(key.omega));
    fill_in(fluid.T.min, state.get(key.T_min));
    fill_in(fluid.T.max, state.get(key.T_max));
    return has_heat_capacity(fluid) ? IdealGas() : coolprop_gas(std::move(state));
}

void apply_defaults(Equation equation, PureFluid& fluid) {
    if (equation == Equation::ideal) {
        fill_in(fluid.Tc, 300);  // only scales
        fill_in(fluid.pc, 1e6);
        fill_in(fluid.T.min, 50);
        fill_in(fluid.T.max, 2000);
    }
    fill_in(fluid.T.min, 0.3 * fluid.Tc);
    fill_in(fluid.T.max, std::max(2 * fluid.Tc, 1000.0));
    fill_in(fluid.p_max, std::max(100 * fluid.pc, 1e9));
    if (equation == Equation::prsv) {
        fill_in(fluid.kappa1, 0);
    }
    if (!uses_omega(equation)) {
        fluid.omega = no_value;
    }
}

void check_temperatures(const PureFluid& fluid, const IdealGas& gas) {
    if (fluid.T.min >= fluid.T.max) {
        throw RequestError("the parameter T_min, " + short_text(fluid.T.min) +
                           " K, must be below T_max, " + short_text(fluid.T.max) + " K");
    }
    constexpr int steps = 200;
    const double R = molar_gas_constant / fluid.M;
    for (int step = 0; step <= steps && !fluid.cp.empty(); ++step) {
        const double T = std::lerp(fluid.T.min, fluid.T.max, static_cast<double>(step) / steps);
        if (const double cv = gas(T).cv; !(cv > 0 && std::isfinite(cv))) {
            throw RequestError("the parameter cp gives " + short_text(cv + R) + " J/(kg K) at " +
                               short_text(T) + " K, but must exceed the gas constant, " +
                               short_text(R) + "; check its unit, or set T_min and T_max");
        }
    }
}

// `gas` is CoolProp's, or empty.
std::unique_ptr<Source> assemble(Equation equation, PureFluid fluid, IdealGas gas) {
    if (fluid.name.empty()) {
        throw RequestError("the fluid has no name; give it any");
    }
    apply_defaults(equation, fluid);
    SourceInfo info{.fluid = fluid.name,
                    .name = std::string(name_of(equation)),
                    .version = std::string(version()),
                    .parameters = as_parameters(fluid)};
    const double R = molar_gas_constant / fluid.M;
    if (gas) {
        info.parameters["cp"] = cp_from_coolprop;
    } else if (fluid.cp.empty()) {
        gas = polynomial_gas({R * fluid.gamma / (fluid.gamma - 1)}, R);
    } else {
        gas = polynomial_gas(fluid.cp, R);
    }
    check_temperatures(fluid, gas);
    return make_equation(equation, fluid, std::move(gas), std::move(info));
}

}  // namespace

std::unique_ptr<Source> open_equation(Equation equation, std::string_view fluid,
                                      const Parameters& parameters) {
    PureFluid constants = read_fluid(equation, fluid, parameters);
    IdealGas gas;
    if (const std::string missing = lacks(equation, constants); !missing.empty()) {
        try {
            gas = complete_from_coolprop(constants);
        } catch (const Error& error) {
            throw RequestError(missing + ". They can be left out for CoolProp's fluids, but " +
                               error.what());
        }
    }
    return assemble(equation, std::move(constants), std::move(gas));
}

}  // namespace fluidtab::cubic

namespace fluidtab {

std::unique_ptr<Source> make_source(Equation equation, const PureFluid& fluid) {
    // By way of text, so that both interfaces refuse the same things in the same words.
    PureFluid checked = cubic::read_fluid(equation, fluid.name, cubic::as_parameters(fluid));
    if (const std::string missing = cubic::lacks(equation, checked); !missing.empty()) {
        throw RequestError(missing);
    }
    return cubic::assemble(equation, std::move(checked), {});
}

}  // namespace fluidtab
