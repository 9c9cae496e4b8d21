/* A plug-in: Clausius's equation of state for carbon dioxide, with a viscosity.
 *
 *     p = R T / (v - b) - a / (T (v + c)^2)
 *
 *     cc -O2 -shared -fPIC -Iinclude examples/sources/clausius_plugin.c -o clausius.so -lm
 *     fluidtab build CO2 --source plugin --param library=clausius.so --param cv=700 -o co2.ftab
 */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fluidtab/plugin.h"

static const double M = 0.0440098; /* kg/mol */
static const double Tc = 304.1282; /* K */
static const double pc = 7.3773e6; /* Pa */
static const double rhoc = 467.6;  /* kg/m3 */

typedef struct {
    double R, a, b, c;
    double cv; /* of the ideal gas */
} Clausius;

static const char* open_model(const char* name, const fluidtab_plugin_parameter* parameters,
                              size_t count, fluidtab_plugin_fluid* fluid, void** model) {
    if (strcmp(name, "CO2") != 0) {
        return "it has only the fluid CO2";
    }
    double cv = 660;
    for (size_t n = 0; n < count; ++n) {
        char* end = NULL;
        cv = strtod(parameters[n].value, &end);
        if (strcmp(parameters[n].key, "cv") != 0 || *end != '\0' || !(cv > 0)) {
            return "its only parameter is cv, a positive number in J/(kg K)";
        }
    }

    Clausius* m = malloc(sizeof *m);
    if (m == NULL) {
        return "out of memory";
    }
    const double R = 8.31446261815324 / M;
    *m = (Clausius){.R = R,
                    .a = 27 * R * R * Tc * Tc * Tc / (64 * pc),
                    .b = 1 / rhoc - R * Tc / (4 * pc),
                    .c = 3 * R * Tc / (8 * pc) - 1 / rhoc,
                    .cv = cv};
    *model = m;
    *fluid = (fluidtab_plugin_fluid){.molar_mass = M,
                                     .Tc = Tc,
                                     .pc = pc,
                                     .rhoc = rhoc,
                                     .T_min = 217,
                                     .T_max = 1000,
                                     .p_max = 5e7};
    return NULL;
}

static const char* evaluate(void* model, int side, fluidtab_plugin_state* state) {
    (void)side; /* an equation in (rho,T) has one answer */
    const Clausius* m = model;
    const double T = state->T;
    const double v = 1 / state->rho;
    const double room = v - m->b;
    const double reach = v + m->c;
    if (!(room > 0)) {
        return "denser than the molecules can pack";
    }
    const double attraction = m->a / (T * reach); /* J/kg */
    state->p = m->R * T / room - attraction / reach;
    state->u = m->cv * T - 2 * attraction;
    state->s = m->cv * log(T) + m->R * log(room) - attraction / T;
    state->cv = m->cv + 2 * attraction / T;
    state->dp_drho = v * v * (m->R * T / (room * room) - 2 * attraction / (reach * reach));
    state->dp_dT = m->R / room + attraction / (T * reach);
    return NULL;
}

/* Sutherland's law, which holds for the dilute gas. */
static double viscosity(void* model, const fluidtab_plugin_state* state) {
    (void)model;
    return 1.37e-5 * pow(state->T / 273, 1.5) * (273 + 222) / (state->T + 222);
}

const fluidtab_plugin* fluidtab_plugin_entry(void) {
    /* With no function `saturated`, fluidtab solves the saturation line. */
    static const fluidtab_plugin plugin = {.interface_version = FLUIDTAB_PLUGIN_INTERFACE,
                                           .version = "Clausius 1.0",
                                           .parallel = 1,
                                           .open = open_model,
                                           .close = free,
                                           .state = evaluate,
                                           .viscosity = viscosity};
    return &plugin;
}
