// What a finite-volume solver does for each cell. It needs the core's headers and no library, and
// is the same code on the host and on a device.
#pragma once

#include <fluidtab/core.hpp>

struct Cells {
    const double* rho;  // kg/m3
    const double* u;    // J/kg
    fluidtab::FlowState* states;
    std::size_t count;
};

FLUIDTAB_FUNCTION void update_cell(const fluidtab::core::View& table, const Cells& cells,
                                   std::size_t n) {
    cells.states[n] = fluidtab::core::flow(table, cells.rho[n], cells.u[n]);
}
