// Fills the ghost cells around a grid.
#pragma once

#include <cstdint>
#include <vector>

#include "studies/flow/fluid/fluid.hpp"
#include "studies/flow/solver/grid.hpp"

namespace fluidtab::flow {

/// Walls are adiabatic, and the fluid slips along them.
struct Ends {
    enum Kind : std::uint8_t {
        periodic,  ///< in both directions
        closed,    ///< walls all round
        open,      ///< walls above and below, an inlet on the left and an outlet on the right
    };

    Kind kind = closed;
    FluidState total;                 ///< of the inlet
    double back_pressure = no_value;  ///< Pa, at the outlet
};

class Boundaries {
public:
    /// The grid must outlive this.
    Boundaries(const Grid& grid, const Ends& ends);

    /// Throws NoState.
    void fill(Field& field, Fluid& fluid);

private:
    void copy_ends(Field& field) const;
    void copy_sides(Field& field) const;
    void let_in(Field& field, Fluid& fluid);
    void let_out(Field& field) const;

    const Grid& grid_;
    Ends ends_;
    std::vector<FluidState> inflow_;  // by row
    std::vector<double> inflow_speed_;
    std::vector<double> inflow_enthalpy_;
};

}  // namespace fluidtab::flow
