/* Compresses CO2 from 30 to 100 bar, then cools it. Usage: compressor co2.ftab */
#include <stdio.h>

#include "fluidtab/fluidtab.h"

enum { states = 3 };

int main(int argc, char** argv) {
    fluidtab_table* co2 = fluidtab_open(argc > 1 ? argv[1] : "co2.ftab");
    if (co2 == NULL) {
        fprintf(stderr, "%s\n", fluidtab_last_error());
        return 1;
    }

    const double high = 100e5;
    const double efficiency = 0.8;
    const fluidtab_state inlet = fluidtab_at(co2, FLUIDTAB_P, 30e5, FLUIDTAB_T, 280, 0);
    const fluidtab_state ideal = fluidtab_at(co2, FLUIDTAB_P, high, FLUIDTAB_S, inlet.s, 0);
    const double h_outlet = inlet.h + (ideal.h - inlet.h) / efficiency;
    const fluidtab_state outlet = fluidtab_at(co2, FLUIDTAB_P, high, FLUIDTAB_H, h_outlet, 0);
    printf("outlet: T = %.4f K\n", outlet.T);

    /* A batch, along the gas cooler. */
    const double p[states] = {high, high, high};
    const double h[states] = {450e3, 350e3, 250e3};
    double T[states];
    double drho_dh[states];
    const int outputs[] = {FLUIDTAB_T, FLUIDTAB_DERIVATIVE(FLUIDTAB_RHO, FLUIDTAB_H, FLUIDTAB_P)};
    double* const columns[] = {T, drho_dh};
    const int cooled =
        fluidtab_eval(co2, states, FLUIDTAB_P, p, FLUIDTAB_H, h, 2, outputs, columns, 0, NULL);
    fluidtab_close(co2);

    const int status = outlet.status != FLUIDTAB_OK ? outlet.status : cooled;
    if (status != FLUIDTAB_OK) {
        fprintf(stderr, "%s\n", fluidtab_status_text(status));
        return 1;
    }
    for (int n = 0; n < states; ++n) {
        printf("cooler: T = %.4f K, drho/dh|p = %.7f\n", T[n], drho_dh[n]);
    }
    return 0;
}
