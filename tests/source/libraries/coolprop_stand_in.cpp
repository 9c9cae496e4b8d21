// Stands in for CoolProp's shared library, which no package offers. It has the real functions'
// signatures and ways of failing, but its only whole fluid is Peng-Robinson oxygen.
#include <algorithm>
#include <array>
#include <cstdio>
#include <map>
#include <mutex>
#include <span>
#include <stdexcept>
#include <string_view>
#include <vector>

#include "fluidtab/sources.hpp"

namespace {

using namespace fluidtab;

constexpr std::array known_keys = std::to_array<std::string_view>({"T",
                                                                   "P",
                                                                   "Dmass",
                                                                   "Umass",
                                                                   "Hmass",
                                                                   "Smass",
                                                                   "Cvmass",
                                                                   "Cpmass",
                                                                   "speed_of_sound",
                                                                   "viscosity",
                                                                   "conductivity",
                                                                   "surface_tension",
                                                                   "T_critical",
                                                                   "p_critical",
                                                                   "rhomass_critical",
                                                                   "T_min",
                                                                   "T_max",
                                                                   "P_max",
                                                                   "p_triple",
                                                                   "molar_mass",
                                                                   "gas_constant",
                                                                   "acentric"});
constexpr std::array known_pairs =
    std::to_array<std::string_view>({"PT_INPUTS", "QT_INPUTS", "DmassT_INPUTS"});

long index_in(std::span<const std::string_view> names, std::string_view name) {
    const auto found = std::find(names.begin(), names.end(), name);
    return found == names.end() ? -1 : found - names.begin();
}

struct Backend {
    std::unique_ptr<Source> oxygen = make_source(
        Equation::pr,
        {.name = "O2", .M = 0.032, .Tc = 154.6, .pc = 5.043e6, .omega = 0.022, .gamma = 1.4});
    SourceInfo info = oxygen->info();
    bool is_water = false;
    bool phase_imposed = false;
    SourceState at;

    double output(std::string_view key) const {
        const FluidConstants& fluid = info.constants;
        for (const auto& [name, value] : {std::pair{"P", at.p},
                                          {"Dmass", at.rho},
                                          {"Umass", at.u},
                                          {"Smass", at.s},
                                          {"Cvmass", at.cv},
                                          {"T_critical", fluid.Tc},
                                          {"p_critical", fluid.pc},
                                          {"rhomass_critical", fluid.rhoc},
                                          {"T_min", info.T.min},
                                          {"T_max", info.T.max},
                                          {"P_max", info.p_max},
                                          {"molar_mass", fluid.molar_mass},
                                          {"gas_constant", fluid.gas_constant * fluid.molar_mass},
                                          {"acentric", 0.022}}) {
            if (key == name) {
                return value;
            }
        }
        throw std::runtime_error("no model for this output");
    }
};

std::mutex models_mutex;
std::map<long, Backend> models;
long next_handle = 0;

// Like CoolProp's, it leaves the message alone on success.
template <class Action>
double with_model(long handle, long* code, char* message, long size, Action action) {
    const std::scoped_lock lock(models_mutex);
    *code = 0;
    try {
        return action(models.at(handle));
    } catch (const std::exception& error) {
        *code = 1;
        std::snprintf(message, size, "Error: %s", error.what());
        return 1e300;
    }
}

long copy_text(const char* value, char* text, int size) {
    return std::snprintf(text, size, "%s", value) < size ? 1 : 0;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are CoolProp's.
extern "C" {

long get_param_index(const char* name) { return index_in(known_keys, name); }
long get_input_pair_index(const char* name) { return index_in(known_pairs, name); }

long get_global_param_string(const char* name, char* text, int size) {
    return copy_text(std::string_view(name) == "version" ? "stand-in" : "Oxygen,Water", text, size);
}

long get_fluid_param_string(const char* fluid, const char* name, char* text, int size) {
    return std::string_view(fluid) == "Oxygen" && std::string_view(name) == "aliases"
               ? copy_text("O2,1,2-dioxygen, R732", text, size)
               : 0;
}

long AbstractState_factory(const char* backend, const char* fluids, long* code, char* message,
                           long size) {
    const std::scoped_lock lock(models_mutex);
    *code = std::string_view(backend) == "HEOS" ? 0 : 1;
    if (*code != 0) {
        std::snprintf(message, size, "Error: no backend %s here", backend);
        return -1;
    }
    models[next_handle].is_water = std::string_view(fluids) == "Water";
    return next_handle++;
}

void AbstractState_free(long handle, long* code, char* message, long size) {
    with_model(handle, code, message, size,
               [&](Backend& /*model*/) { return static_cast<double>(models.erase(handle)); });
}

void AbstractState_update(long handle, long pair, double first, double T, long* code, char* message,
                          long size) {
    with_model(handle, code, message, size, [&](Backend& model) {
        if (model.is_water) {
            model.at.p = first == 838.025 && T == 500 ? 10.0003858e6 : 0;
        } else if (known_pairs.at(pair) == "QT_INPUTS" && !model.phase_imposed) {
            model.at = model.oxygen->saturated(T, first == 0 ? Side::liquid : Side::vapour);
        } else if (known_pairs.at(pair) == "DmassT_INPUTS" && model.phase_imposed) {
            model.at = model.oxygen->state({first, T, no_value, Side::vapour});
        } else {
            throw std::runtime_error("wrong inputs or phase");
        }
        return 0.0;
    });
}

double AbstractState_keyed_output(long handle, long key, long* code, char* message, long size) {
    return with_model(handle, code, message, size,
                      [&](Backend& model) { return model.output(known_keys.at(key)); });
}

double AbstractState_first_partial_deriv(long handle, long of, long by, long constant, long* code,
                                         char* message, long size) {
    return with_model(handle, code, message, size, [&](Backend& model) {
        const bool by_T = known_keys.at(by) == "T";
        if (known_keys.at(of) != "P" || known_keys.at(constant) != (by_T ? "Dmass" : "T")) {
            throw std::runtime_error("no such derivative");
        }
        return by_T ? model.at.dp_dT : model.at.dp_drho;
    });
}

void AbstractState_set_fractions(long handle, const double* /*fractions*/, long /*count*/,
                                 long* code, char* message, long size) {
    with_model(handle, code, message, size,
               [](Backend& /*model*/) -> double { throw std::runtime_error("no mixtures"); });
}

void AbstractState_specify_phase(long handle, const char* phase, long* code, char* message,
                                 long size) {
    with_model(handle, code, message, size, [&](Backend& model) {
        model.phase_imposed =
            std::string_view(phase) == "phase_liquid" || std::string_view(phase) == "phase_gas";
        return 0.0;
    });
}

void AbstractState_unspecify_phase(long handle, long* code, char* message, long size) {
    with_model(handle, code, message, size, [](Backend& model) {
        model.phase_imposed = false;
        return 0.0;
    });
}
}
// NOLINTEND(readability-identifier-naming)
