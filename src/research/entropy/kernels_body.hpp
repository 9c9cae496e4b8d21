// Each kernels_*.cpp compiles this file for its own instruction set. See vectors.hpp.
#pragma once

#include "research/entropy/kernels.hpp"
#include "research/entropy/vectors.hpp"
#include "research/network/kernels_body.hpp"

namespace fluidtab::entropy {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see above.

// A cell's six B-splines take this many vectors. Spare lanes hold zeros.
inline constexpr std::size_t basis_vectors = (spline::order + vector_size - 1) / vector_size;

// An interval's B-splines and their derivatives.
template <std::size_t Order>
struct Basis {
    alignas(64) double derivative[Order + 1][spline::row_size];

    Basis(const double* matrix, double offset) {
        core::evaluate_rows<Order>(matrix, offset, &derivative[0][0]);
    }
};

template <std::size_t Order>
inline void spline_streams(const core::Grid<2>& grid, const double* coefficients,
                           const core::CellCoordinates<double>& cell, double* out,
                           std::size_t step) {
    const auto basis = [&](int axis) {
        return Basis<Order>(&grid.basis[axis].rows[cell.along[axis].interval * spline::basis_size],
                            cell.along[axis].offset);
    };
    const Basis<Order> x = basis(0);
    const Basis<Order> y = basis(1);
    const core::Strides<1, 2> strides(grid);
    const double* corner = coefficients + strides.corner(cell, 0);
    // This is taken off, or its round-off would swamp a small cell's curvature.
    const double level = *corner;

    Vector strips[Order + 1][basis_vectors] = {};
    for (std::size_t i = 0; i < spline::order; ++i) {
        for (std::size_t part = 0; part < basis_vectors; ++part) {
            const Vector nodes = read(corner + i * strides.of[0] + part * vector_size) - level;
            for (std::size_t n = 0; n <= Order; ++n) {
                strips[n][part] += x.derivative[n][i] * nodes;
            }
        }
    }
#pragma GCC unroll 4
    for (std::size_t order = 0; order <= Order; ++order) {
#pragma GCC unroll 4
        for (std::size_t by_y = 0; by_y <= order; ++by_y, out += step) {
            Vector sum = strips[order - by_y][0] * read(y.derivative[by_y]);
            for (std::size_t part = 1; part < basis_vectors; ++part) {
                sum += strips[order - by_y][part] * read(y.derivative[by_y] + part * vector_size);
            }
            *out = order == 0 ? level + total(sum) : total(sum);
        }
    }
}

inline void spline_kernel(const core::Grid<2>& grid, const double* coefficients,
                          const core::CellCoordinates<double>* cells, std::size_t count,
                          std::size_t order, double* out, std::size_t step) {
    for (std::size_t n = 0; n < count; ++n) {
        if (order == 2) {
            spline_streams<2>(grid, coefficients, cells[n], out + n, step);
        } else {
            spline_streams<3>(grid, coefficients, cells[n], out + n, step);
        }
    }
}

inline void complete_kernel(Block& block, std::size_t count, double R) {
    for (std::size_t n = 0; n < count; n += vector_size) {
        const Vector rho = read(block.rho + n);
        const auto stream = [&](std::size_t index) { return read(block.jet[index] + n); };
        Jet<Vector> jet{stream(0), stream(1), stream(2), stream(3), stream(4), stream(5)};
        if (R != 0) {
            add_ideal_gas(R, rho, vector_log(rho), jet);
            write(block.jet[0] + n, jet.s);
            write(block.jet[1] + n, jet.s_rho);
            write(block.jet[3] + n, jet.s_rho_rho);
        }
        const Derived<Vector> state = derive(rho, read(block.u + n), jet);
        Derived<Block::Row>& rows = block.derived;
        write(rows.T + n, state.T);
        write(rows.p + n, state.p);
        write(rows.h + n, state.h);
        write(rows.c_squared + n, state.c_squared);
        write(rows.cp + n, state.cp);
        write(rows.cv + n, state.cv);
        write(rows.dT_drho + n, state.dT_drho);
        write(rows.dp_drho + n, state.dp_drho);
        write(rows.dT_du + n, state.dT_du);
        write(rows.dp_du + n, state.dp_du);
        write(rows.dp_dT + n, state.dp_dT);
        write(rows.stiffness + n, state.stiffness);
    }
    for (std::size_t n = 0; n < count; ++n) {
        block.c[n] = __builtin_sqrt(block.derived.c_squared[n]);
    }
}

inline constexpr Kernels compiled_kernels{spline_kernel, multiply_kernel, activate_kernel,
                                          complete_kernel};

}  // namespace
}  // namespace fluidtab::entropy
