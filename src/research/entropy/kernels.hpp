// The inner loops of the entropy models, compiled once per instruction set. Plain data only, as in
// spline/layout.hpp.
//
// A quantity and its derivatives by x and y up to some order are `streams`, in the sequence
// f; fx, fy; fxx, fxy, fyy; fxxx, fxxy, fxyy, fyyy.
#pragma once

#include "base/spline_basis.hpp"
#include "research/entropy/relations.hpp"

namespace fluidtab::entropy {

constexpr std::size_t stream_count(std::size_t order) { return (order + 1) * (order + 2) / 2; }
inline constexpr std::size_t jet_size = stream_count(2);
inline constexpr std::size_t max_streams = stream_count(3);

constexpr std::size_t whole_lines(std::size_t doubles) {
    return (doubles + spline::row_size - 1) / spline::row_size * spline::row_size;
}

/// States that are evaluated together.
struct alignas(64) Block {
    static constexpr std::size_t size = 64;
    using Row = double[size];

    Row rho;
    Row u;
    Row jet[jet_size];
    Derived<Row> derived;
    Row c;
};

/// The numbers are stored in files.
enum class Activation : std::uint8_t {
    linear,
    relu,
    elu,
    selu,
    gelu,
    sigmoid,
    swish,
    tanh,
    exponential,
};

/// out[i][j] = the sum over k of left(i, k) right[k][j]. Steps are in doubles.
struct Product {
    const double* left;
    std::size_t left_row_step;
    std::size_t left_depth_step;
    const double* right;
    std::size_t right_step;
    double* out;
    std::size_t out_step;
    std::size_t rows;
    std::size_t depth;
    std::size_t columns;  ///< rows are padded to spline::row_size, and the padding may be written
    bool adds = false;    ///< to what `out` holds
};

/// One layer's neurons for several states. Arrays are [stream][state][width].
struct Neurons {
    Activation activation;
    std::size_t order;
    std::size_t states;
    std::size_t width;  ///< a multiple of spline::row_size
    const double* biases;
    const double* sums;
    double* out;               ///< may be `sums`
    double* slopes = nullptr;  ///< if given, takes the activation's first order + 1 derivatives
};

struct Kernels {
    /// The streams, of order 2 or 3, of a net with one channel: out[stream * step + n]. Two more
    /// doubles must follow the net's coefficients.
    void (*spline)(const core::Grid<2>& grid, const double* coefficients,
                   const core::CellCoordinates<double>* cells, std::size_t count, std::size_t order,
                   double* out, std::size_t step);
    void (*multiply)(const Product& product);
    void (*activate)(const Neurons& neurons);
    /// Adds -R ln(rho) to the jets and fills in the rest. `count` is a multiple of
    /// spline::row_size.
    void (*complete)(Block& block, std::size_t count, double R);
};

extern const Kernels portable_kernels;
#if defined(__x86_64__)
extern const Kernels avx2_kernels;
extern const Kernels avx512_kernels;
#endif

/// For the same instruction set as the core.
const Kernels& best_kernels() noexcept;

}  // namespace fluidtab::entropy
