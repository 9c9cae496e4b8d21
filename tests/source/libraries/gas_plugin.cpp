// A plug-in in (p,T) that uses what the example leaves out, and that a test can damage.
#include <cmath>

#include "fluidtab/plugin.h"

extern "C" {
int gas_plugin_open_models = 0;
}

namespace {

constexpr double R = 287;

const char* open_gas(const char* /*name*/, const fluidtab_plugin_parameter* /*parameters*/,
                     size_t /*count*/, fluidtab_plugin_fluid* fluid, void** /*model*/) {
    *fluid = {.molar_mass = 0.029,
              .Tc = 300,
              .pc = 1e6,
              .rhoc = 10,
              .T_min = 200,
              .T_max = 600,
              .p_max = 1e7,
              .gas_constant = R,
              .gas_only = 1};
    ++gas_plugin_open_models;
    return nullptr;
}

const char* gas_state(void* /*model*/, int /*side*/, fluidtab_plugin_state* at) {
    if (at->T > 700) {
        return "too hot";
    }
    at->rho = at->p / (R * at->T);
    at->u = 2.5 * R * at->T;
    at->s = R * (3.5 * std::log(at->T) - std::log(at->p));
    at->cv = 2.5 * R;
    at->dp_drho = R * at->T;
    at->dp_dT = R * at->rho;
    return nullptr;
}

}  // namespace

extern "C" {
fluidtab_plugin gas_plugin{
    .interface_version = FLUIDTAB_PLUGIN_INTERFACE,
    .open = open_gas,
    .close = [](void* /*model*/) { --gas_plugin_open_models; },
    .state = gas_state,
    .conductivity = [](void* /*model*/, const fluidtab_plugin_state* at) { return 1e-4 * at->T; }};
}

const fluidtab_plugin* fluidtab_plugin_entry() { return &gas_plugin; }
