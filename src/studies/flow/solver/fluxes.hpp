// The fluxes through a grid's faces. They need only p and c of the fluid, and T, mu and k if it is
// viscous, and they do not depend on where it has its zero of energy.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "studies/flow/solver/loop_partition.hpp"

namespace fluidtab::flow {

enum class Scheme : std::uint8_t {
    fourth,           ///< central, of fourth order, with no dissipation; on straight grids only
    roe,              ///< upwind, with van Albada's limited slopes
    roe_first_order,  ///< upwind
    jst,              ///< central, with the dissipation of Jameson, Schmidt and Turkel
};

class Fluxes {
public:
    /// The arguments must outlive this.
    Fluxes(const Grid& grid, const Field& field, const LoopPartition& partition);

    /// From the field and its ghosts. Viscous terms need a straight grid.
    void compute(Scheme scheme);

    /// Across the faces of one direction, in that direction, times their area.
    const Conserved& operator[](int direction) const { return fluxes_[direction]; }

private:
    // The stride along a face. With one row it is 0, so that differences that way vanish.
    std::ptrdiff_t sideways(int direction) const {
        return grid_.dimensions() == 2 ? grid_.stride(1 - direction) : 0;
    }
    void upwind(int direction, bool second_order);
    void central_with_dissipation(int direction);
    void fourth_order(int direction, bool inviscid);
    void press_on_wall();

    const Grid& grid_;
    const Field& field_;
    const LoopPartition& partition_;
    std::array<Conserved, 2> fluxes_;
    std::array<std::vector<double>, 5> at_cells_;  // slopes, a shock sensor, or fluxes
};

}  // namespace fluidtab::flow
