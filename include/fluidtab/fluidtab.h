/* Looking states up from C99, and from languages that call C. Link libfluidtab and the C++
 * library: `pkg-config --libs fluidtab`. All values are SI, per kilogram.
 *
 * Any number of threads may use one table at once. Look-ups never lock or allocate. */
#ifndef FLUIDTAB_FLUIDTAB_H
#define FLUIDTAB_FLUIDTAB_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Properties. Every number in this file is stable. */
enum {
    FLUIDTAB_P,      /* pressure, Pa */
    FLUIDTAB_T,      /* temperature, K */
    FLUIDTAB_RHO,    /* density, kg/m3 */
    FLUIDTAB_V,      /* specific volume, m3/kg */
    FLUIDTAB_U,      /* internal energy, J/kg */
    FLUIDTAB_H,      /* enthalpy, J/kg */
    FLUIDTAB_S,      /* entropy, J/(kg K) */
    FLUIDTAB_C,      /* speed of sound, m/s */
    FLUIDTAB_CP,     /* isobaric heat capacity, J/(kg K) */
    FLUIDTAB_CV,     /* isochoric heat capacity, J/(kg K) */
    FLUIDTAB_Z,      /* compressibility factor */
    FLUIDTAB_MU,     /* dynamic viscosity, Pa s */
    FLUIDTAB_K,      /* thermal conductivity, W/(m K) */
    FLUIDTAB_Q,      /* vapour mass fraction; NaN in one phase */
    FLUIDTAB_PHASE,  /* one of the phases below */
    FLUIDTAB_SIGMA,  /* surface tension, N/m; NaN in one phase */
    FLUIDTAB_GAMMA,  /* fundamental derivative of gas dynamics */
    FLUIDTAB_ALPHA,  /* expansion coefficient, 1/K */
    FLUIDTAB_MU_JT,  /* Joule-Thomson coefficient, K/Pa */
    FLUIDTAB_KAPPA,  /* isentropic exponent */
    FLUIDTAB_M,      /* molar mass, kg/mol */
    FLUIDTAB_Q_MOLE, /* vapour mole fraction of a mixture */
    /* Each phase by itself; NaN where it is absent. */
    FLUIDTAB_RHO_LIQUID,
    FLUIDTAB_Z_LIQUID,
    FLUIDTAB_H_LIQUID,
    FLUIDTAB_S_LIQUID,
    FLUIDTAB_C_LIQUID,
    FLUIDTAB_CP_LIQUID,
    FLUIDTAB_CV_LIQUID,
    FLUIDTAB_MU_LIQUID,
    FLUIDTAB_K_LIQUID,
    FLUIDTAB_M_LIQUID,
    FLUIDTAB_ALPHA_LIQUID,
    FLUIDTAB_MU_JT_LIQUID,
    FLUIDTAB_KAPPA_LIQUID,
    FLUIDTAB_RHO_VAPOUR,
    FLUIDTAB_Z_VAPOUR,
    FLUIDTAB_H_VAPOUR,
    FLUIDTAB_S_VAPOUR,
    FLUIDTAB_C_VAPOUR,
    FLUIDTAB_CP_VAPOUR,
    FLUIDTAB_CV_VAPOUR,
    FLUIDTAB_MU_VAPOUR,
    FLUIDTAB_K_VAPOUR,
    FLUIDTAB_M_VAPOUR,
    FLUIDTAB_ALPHA_VAPOUR,
    FLUIDTAB_MU_JT_VAPOUR,
    FLUIDTAB_KAPPA_VAPOUR,
    FLUIDTAB_PR,      /* Prandtl number */
    FLUIDTAB_CP_CV,   /* ratio of heat capacities */
    FLUIDTAB_VERIFIED /* 1 where the other outputs are known to keep their limits, and else 0 */
};

/* An output is a property, or the derivative d(of)/d(by) at constant `held`. */
#define FLUIDTAB_DERIVATIVE(of, by, held) ((of) + 256 * ((by) + 1) + 65536 * ((held) + 1))
/* The derivative of such a first derivative. All five properties are among p, T, rho, v, u, h and
 * s. */
#define FLUIDTAB_SECOND_DERIVATIVE(first, by, held) \
    ((by) > FLUIDTAB_S || (held) > FLUIDTAB_S ? -1 : (first) + 16777216 * (1 + (by) + 8 * (held)))

/* Phases. */
enum {
    FLUIDTAB_LIQUID,
    FLUIDTAB_VAPOUR,
    FLUIDTAB_SUPERCRITICAL,
    FLUIDTAB_TWO_PHASE,
    FLUIDTAB_UNKNOWN_PHASE
};

/* Statuses. */
enum {
    FLUIDTAB_OK,
    FLUIDTAB_OUTSIDE_RANGE,    /* no state in the range has these inputs; outputs are NaN */
    FLUIDTAB_INVALID_INPUT,    /* an input is NaN or infinite; outputs are NaN */
    FLUIDTAB_UNSUPPORTED_PAIR, /* the table cannot be asked by this pair; outputs are NaN */
    FLUIDTAB_MISSING_PROPERTY, /* the table lacks an output; that one is NaN, the rest are good */
    FLUIDTAB_CLAMPED,          /* outside the range; the outputs are those on its edge */
    FLUIDTAB_EXTRAPOLATED,     /* outside the range; the outputs continue those on its edge */
    FLUIDTAB_NOT_COVERED,      /* in a region that the table's method leaves out */
    FLUIDTAB_UNVERIFIED,       /* with FLUIDTAB_STRICT: the outputs may miss their limits */
    FLUIDTAB_BAD_ARGUMENT = -1 /* a null pointer, or a number that means nothing here */
};

/* Options: 0, or a sum with at most one of the first two and one of the hints. */
enum {
    FLUIDTAB_CLAMP = 1,       /* outside the range, answer from its edge */
    FLUIDTAB_EXTRAPOLATE = 2, /* outside the range, continue from its edge */
    FLUIDTAB_HINT_LIQUID = 4, /* the side for (p,T) on the saturation line */
    FLUIDTAB_HINT_VAPOUR = 8,
    FLUIDTAB_STRICT = 32 /* where FLUIDTAB_VERIFIED would be 0, give FLUIDTAB_UNVERIFIED */
};

enum { FLUIDTAB_MAX_OUTPUTS = 64 }; /* of one fluidtab_eval() */

typedef struct fluidtab_table fluidtab_table;

typedef struct fluidtab_info {
    const char* fluid; /* valid until the table is closed; null if there is no table */
    double tolerance;  /* as requested */
    double p_min, p_max, T_min, T_max;
    double molar_mass;   /* kg/mol */
    double gas_constant; /* specific, J/(kg K) */
    double Tc, pc, rhoc;
    int accuracy_met; /* 1 if the builder's verification found no miss */
} fluidtab_info;

/* What the table lacks is NaN. */
typedef struct fluidtab_state {
    double p, T, rho, v, u, h, s, c, cp, cv, Z, mu, k, Q, sigma;
    int phase;
    int status;
} fluidtab_state;

typedef struct fluidtab_flow_state {
    double p, T, c;
    double dp_drho, dp_du, dT_drho, dT_du; /* each with the other of rho and u constant */
    int status;
} fluidtab_flow_state;

/* Maps a table file. Returns null on failure, and fluidtab_last_error() says why. */
fluidtab_table* fluidtab_open(const char* path);
/* The same for a copy of a table file's contents. */
fluidtab_table* fluidtab_from_bytes(const void* bytes, size_t size);
/* Null is allowed. */
void fluidtab_close(fluidtab_table* table);
/* Why the last of this thread's calls that can fail did so. Valid until the next failure. */
const char* fluidtab_last_error(void);

fluidtab_info fluidtab_describe(const fluidtab_table* table);
/* 1 if the table can be asked by these two properties, otherwise 0. */
int fluidtab_accepts(const fluidtab_table* table, int first, int second);
/* 1 if the table gives this property, otherwise 0. */
int fluidtab_has(const fluidtab_table* table, int property);

/* Everything about one state: fluidtab_at(co2, FLUIDTAB_P, 8e6, FLUIDTAB_H, 4e5, 0). */
fluidtab_state fluidtab_at(const fluidtab_table* table, int first, double first_value, int second,
                           double second_value, int options);
/* One output of one state. `status` may be null. */
double fluidtab_get(const fluidtab_table* table, int output, int first, double first_value,
                    int second, double second_value, int options, int* status);
/* What a compressible flow solver needs for its fluxes and their Jacobian. */
fluidtab_flow_state fluidtab_flow(const fluidtab_table* table, double rho, double u, int options);

/* Looks `count` states up, and writes outputs[n] of state i to columns[n][i]. No column may
 * overlap an input. `statuses` is null, or takes one status per state. Returns the first status
 * that is not FLUIDTAB_OK, if there is one. With FLUIDTAB_BAD_ARGUMENT nothing is written. */
int fluidtab_eval(const fluidtab_table* table, size_t count, int first, const double* first_values,
                  int second, const double* second_values, size_t output_count, const int* outputs,
                  double* const* columns, int options, int* statuses);

/* The output named like "rho", "drho/dp|h" or "d(drho/dp|h)/dh|p", or -1, and fluidtab_last_error()
 * says why. */
int fluidtab_parse_output(const char* name);
/* "the state is outside the table's range" */
const char* fluidtab_status_text(int status);
/* "0.1.0" */
const char* fluidtab_version(void);

#ifdef __cplusplus
}
#endif

#endif
