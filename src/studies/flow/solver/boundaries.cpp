#include "studies/flow/solver/boundaries.hpp"

#include <algorithm>

#include "studies/flow/solver/face.hpp"

namespace fluidtab::flow {
namespace {

// For the two ghosts that an inviscid flux reads.
void set_ghosts(Field& field, std::size_t first, const Primitive& state) {
    for (std::size_t n = first; n < first + 2; ++n) {
        field.rho[n] = state.rho;
        field.vx[n] = state.vx;
        field.vy[n] = state.vy;
        field.u[n] = state.u;
        field.p[n] = state.p;
        field.c[n] = state.c;
    }
}

}  // namespace

Boundaries::Boundaries(const Grid& grid, const Ends& ends)
    : grid_(grid),
      ends_(ends),
      inflow_(grid.rows(), ends.total),
      inflow_speed_(grid.rows()),
      inflow_enthalpy_(grid.rows()) {}

void Boundaries::fill(Field& field, Fluid& fluid) {
    if (ends_.kind == Ends::open) {
        let_in(field, fluid);
        let_out(field);
    } else {
        copy_ends(field);
    }
    if (grid_.dimensions() == 2) {
        copy_sides(field);
    }
}

void Boundaries::copy_ends(Field& field) const {
    const bool periodic = ends_.kind == Ends::periodic;
    const int last = grid_.columns() - 1;
    for (std::vector<double>* array : field.arrays()) {
        const double sign = !periodic && array == &field.vx ? -1 : 1;
        for (int j = 0; j < grid_.rows() && !array->empty(); ++j) {
            double* row = &(*array)[grid_.at(0, j)];
            for (int g = 0; g < Grid::ghosts; ++g) {
                row[-1 - g] = sign * row[periodic ? last - g : g];
                row[last + 1 + g] = sign * row[periodic ? g : last - g];
            }
        }
    }
}

// Whole rows are copied, which fills the corners too.
void Boundaries::copy_sides(Field& field) const {
    const bool periodic = ends_.kind == Ends::periodic;
    const int last = grid_.rows() - 1;
    const int layers = field.mu.empty() ? 2 : Grid::ghosts;
    for (std::vector<double>* array : field.arrays()) {
        const auto row = [&](int j) { return &(*array)[grid_.at(-Grid::ghosts, j)]; };
        for (int g = 0; g < layers && !array->empty(); ++g) {
            std::copy_n(row(periodic ? last - g : g), grid_.stride(1), row(-1 - g));
            std::copy_n(row(periodic ? g : last - g), grid_.stride(1), row(last + 1 + g));
        }
    }
    const Grid::Faces& faces = grid_.faces(1);
    for (int g = 0; g < layers && !periodic; ++g) {
        for (const auto& [ghost, wall] : {std::pair{-1 - g, 0}, {last + 1 + g, last + 1}}) {
            for (int i = -Grid::ghosts; i < grid_.columns() + Grid::ghosts; ++i) {
                const std::size_t n = grid_.at(i, ghost);
                const std::size_t face = grid_.at(std::clamp(i, 0, grid_.columns() - 1), wall);
                const double w = field.vx[n] * faces.nx[face] + field.vy[n] * faces.ny[face];
                field.vx[n] -= 2 * w * faces.nx[face];
                field.vy[n] -= 2 * w * faces.ny[face];
            }
        }
    }
}

// The inflow has the total enthalpy and the entropy of the supply, and the p - rho c V of the wave
// that leaves the first cell. Each call takes one Newton step toward that, by dp = -rho V dV.
void Boundaries::let_in(Field& field, Fluid& fluid) {
    for (int j = 0; j < grid_.rows(); ++j) {
        const std::size_t n = grid_.at(0, j);
        const FluidState& inflow = inflow_[j];
        const double impedance = field.rho[n] * field.c[n];
        double& V = inflow_speed_[j];
        V += (inflow.p - field.p[n] - impedance * (V - field.vx[n])) / (inflow.rho * V + impedance);
        V = std::min(std::max(V, 0.0), inflow.c);
        inflow_enthalpy_[j] = ends_.total.h - V * V / 2;
    }
    if (fluid.expand(inflow_, inflow_enthalpy_.data(), ends_.total.s) < inflow_.size()) {
        throw fluid.refusal().at("the inlet");
    }
    for (int j = 0; j < grid_.rows(); ++j) {
        const FluidState& inflow = inflow_[j];
        set_ghosts(field, grid_.at(-2, j),
                   {inflow.rho, inflow_speed_[j], 0, inflow.u(), inflow.p, inflow.c});
    }
}

// An acoustic wave takes the last cell to the back pressure, or to the speed of sound if that
// comes first. A supersonic outflow hears nothing.
void Boundaries::let_out(Field& field) const {
    for (int j = 0; j < grid_.rows(); ++j) {
        const std::size_t n = grid_.at(grid_.columns() - 1, j);
        const double rho = field.rho[n];
        const double c = field.c[n];
        const double room = c - field.vx[n];
        const double dV =
            room > 0 ? std::min((field.p[n] - ends_.back_pressure) / (rho * c), room) : 0;
        const double drho = -rho * dV / c;
        set_ghosts(field, n + 1,
                   {rho + drho, field.vx[n] + dV, field.vy[n],
                    field.u[n] + field.p[n] * drho / (rho * rho), field.p[n] + c * c * drho, c});
    }
}

}  // namespace fluidtab::flow
