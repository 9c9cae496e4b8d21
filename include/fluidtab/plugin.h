/* Your own equation of state as a shared library, for the source "plugin".
 *
 * The library exports one function, fluidtab_plugin_entry, and links to nothing of fluidtab's.
 * Units are SI, per kilogram. No C++ exception may leave its functions. Those that return text
 * return NULL for success, or else the reason for failure, which fluidtab copies at once. */
#ifndef FLUIDTAB_PLUGIN_H
#define FLUIDTAB_PLUGIN_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Later versions only add members at the ends of the structs, and load older plug-ins. */
#define FLUIDTAB_PLUGIN_INTERFACE 1

enum { FLUIDTAB_PLUGIN_LIQUID = 0, FLUIDTAB_PLUGIN_VAPOUR = 1 };

typedef struct fluidtab_plugin_parameter {
    const char* key;
    const char* value;
} fluidtab_plugin_parameter;

/* It arrives filled with zeros. All but the last two members must be set. */
typedef struct fluidtab_plugin_fluid {
    double molar_mass;   /* kg/mol */
    double Tc;           /* the equation's own critical temperature, K */
    double pc;           /* and pressure, Pa */
    double rhoc;         /* and density, kg/m3 */
    double T_min;        /* where the equation holds, K */
    double T_max;        /* K */
    double p_max;        /* Pa */
    double gas_constant; /* J/(kg K); 0 for the SI's, divided by the molar mass */
    int gas_only;        /* nonzero if it never condenses; Tc, pc and rhoc then only set scales */
} fluidtab_plugin_fluid;

/* One homogeneous state. */
typedef struct fluidtab_plugin_state {
    double p;       /* Pa */
    double T;       /* K */
    double rho;     /* kg/m3 */
    double u;       /* J/kg */
    double s;       /* J/(kg K) */
    double cv;      /* J/(kg K) */
    double dp_drho; /* at constant T, Pa m3/kg */
    double dp_dT;   /* at constant rho, Pa/K */
} fluidtab_plugin_state;

/* An answer must depend on the arguments alone, or tables will differ from run to run. */
typedef struct fluidtab_plugin {
    int interface_version; /* FLUIDTAB_PLUGIN_INTERFACE */
    const char* version;   /* of your model, which tables record; may be NULL */
    int parallel;          /* nonzero if different models may run on different threads at once */

    /* Describes the fluid `name`, and may set `*model`, which the other functions get back. It is
     * called once for each thread. `parameters` are the user's, without "library". The texts last
     * only for the call. */
    const char* (*open)(const char* name, const fluidtab_plugin_parameter* parameters, size_t count,
                        fluidtab_plugin_fluid* fluid, void** model);
    /* Called once for each open() that succeeded. May be NULL. */
    void (*close)(void* model);

    /* The homogeneous fluid, with no test for a phase split. `state` arrives with rho, T and p of
     * nearly one state. An equation in (rho,T) keeps those two and sets the rest. One in (p,T)
     * keeps those, and takes the root on `side`. */
    const char* (*state)(void* model, int side, fluidtab_plugin_state* state);
    /* The boiling liquid or the dew-point vapour at state->T. May be NULL for an equation in
     * (rho,T): fluidtab then solves for it. */
    const char* (*saturated)(void* model, int side, fluidtab_plugin_state* state);

    /* Each may be NULL, and returns NaN where it has no value. */
    double (*viscosity)(void* model, const fluidtab_plugin_state* state);    /* Pa s */
    double (*conductivity)(void* model, const fluidtab_plugin_state* state); /* W/(m K) */
    double (*surface_tension)(void* model, double T);                        /* N/m */
} fluidtab_plugin;

/* Define this. What it points to must last while the library is loaded. */
#ifdef __GNUC__
__attribute__((visibility("default")))
#endif
const fluidtab_plugin*
fluidtab_plugin_entry(void);

#ifdef __cplusplus
}
#endif

#endif /* FLUIDTAB_PLUGIN_H */
