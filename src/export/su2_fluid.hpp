// SU2's data-driven fluid model on a mesh: what it derives from a node, and how it finds a state.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string_view>

#include "export/grid.hpp"

namespace fluidtab::exporting {

/// A node's record. SU2 8.5 reads dsde where earlier versions read dsde_rho, and each ignores the
/// other. None reads the last column, which is 1 in the apron and 0 for the table's own states.
inline constexpr std::array<std::string_view, 10> su2_columns{
    "Density",  "Energy",    "s",      "dsdrho_e", "dsde_rho",
    "d2sdrho2", "d2sdedrho", "d2sde2", "dsde",     "Extrapolated"};

using Su2Record = std::array<double, su2_columns.size()>;

/// SI units. Subscripts are derivatives, with the other of rho and e held.
struct Su2State {
    double rho, e, s, p, T, p_rho, T_rho, T_e;

    /// Follows from the others, since all are derivatives of one entropy.
    double p_e() const { return (p * T_e + rho * rho * T_rho) / T; }
    double c() const;
};

Su2State su2_state(std::span<const double> record);
Su2Record su2_record(const Su2State& state);

/// Whether the mesh fills its bounding box in density and energy.
bool fills_its_box(const NodeGrid& mesh);

/// Off the mesh SU2 repeats the nearest nodes of the hull, on which Newton's method stalls. The
/// apron continues the mesh linearly, to a box that passes its energies by `margin` times their
/// span, and its densities by a quarter of that share. Its rows have y outside 0 to 1.
NodeGrid with_apron(const NodeGrid& mesh, double margin);

struct Su2Replay {
    std::size_t states = 0;
    std::size_t unsolved = 0;
    Su2State wanted{};  ///< the first unsolved state
    Su2State found{};   ///< where SU2 ends in its place
    std::string_view pair;
};

/// Repeats SU2 8.5's start and iteration from (p,T), (p,rho) and (rho,T), for random states of a
/// mesh that fills its box. It stops once `enough` are unsolved.
Su2Replay replay_su2(const Task& task, const NodeGrid& mesh, std::size_t enough);

}  // namespace fluidtab::exporting
