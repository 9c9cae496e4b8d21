// The inner loops of a look-up, compiled once per instruction set and chosen at run time.
#pragma once

#include <cstddef>
#include <cstdint>

#include "spline/layout.hpp"

namespace fluidtab::spline {

/// Evaluates spots[slot] for the `count` listed slots, and writes out[column][slot].
using SurfaceKernel = void (*)(const Net& net, const Spot* spots, const Slot* slots,
                               std::size_t count, double* const* out);

/// Rows of scratch data, one entry per state of a block.
using BlockRow = double[block_size];

struct Kernels {
    const char* name;

    /// One column per channel, for nets of four and of two channels.
    SurfaceKernel values4;
    SurfaceKernel values2;
    /// The values, then their derivatives by x, then by y.
    SurfaceKernel gradients4;
    SurfaceKernel gradients2;
    /// Locates `count` points and gives their cells' bytes, 0 beyond the plane. Lists the points
    /// whose byte is not 1 in `unusual`, and returns their number.
    std::size_t (*locate)(const Plane& plane, const double* x, const double* y, std::size_t count,
                          Spot* spots, std::uint8_t* cells, Slot* unusual);
    /// Writes out[channel][n] for every n: the four values where cells[n] is odd, and else 0.
    void (*sweep4)(const Net& net, const Spot* spots, const std::uint8_t* cells, std::size_t count,
                   double* const* out);
    /// The four values at one spot.
    void (*point4)(const Net& net, const Spot& spot, double* out);

    /// Evaluates an eight-channel curve at `count` places: out[channel][n] is the value and
    /// out[lanes + channel][n] the slope.
    void (*curve)(const double* curve, const std::uint32_t* intervals, const double* offsets,
                  std::size_t count, BlockRow* out);

    /// Restricts one of four channels to the line through spots[slots[n]], along y or along x:
    /// out[power][n] multiplies that power of the offset in the spot's cell.
    void (*line)(const Net& net, std::size_t channel, bool along_y, const Spot* spots,
                 const Slot* slots, std::size_t count, BlockRow* out);
    /// Newton steps towards a zero of each polynomial, from and into offsets[n]. Also gives the
    /// last step and the slope there.
    void (*roots)(const BlockRow* polynomials, std::size_t count, double* offsets, double* steps,
                  double* slopes);
};

extern const Kernels portable_kernels;
#if defined(__x86_64__)
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
#endif

/// The set with this name, or null if the processor cannot run it.
const Kernels* find_kernels(const char* name) noexcept;

/// The widest set that the processor runs and FLUIDTAB_KERNELS allows.
const Kernels& best_kernels() noexcept;

}  // namespace fluidtab::spline
