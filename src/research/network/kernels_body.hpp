// A network's two kernels. Vectors run across neurons, so one state fills them as well as a batch.
#pragma once

#include "research/entropy/kernels.hpp"
#include "research/entropy/vectors.hpp"

namespace fluidtab::entropy {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see vectors.hpp.

// The sums of Rows x Vectors stay in registers.
template <std::size_t Rows, std::size_t Vectors>
inline void multiply_tile(const Product& product, std::size_t row, std::size_t column) {
    const double* left = product.left + row * product.left_row_step;
    const double* right = product.right + column;
    double* out = product.out + row * product.out_step + column;
    const std::size_t out_step = product.out_step;
    const auto place = [&](std::size_t n) {
        return out + n / Vectors * out_step + n % Vectors * vector_size;
    };
    Vector sums[Rows * Vectors];
#pragma GCC unroll 12
    for (std::size_t n = 0; n < Rows * Vectors; ++n) {
        sums[n] = product.adds ? read(place(n)) : Vector{};
    }
    for (std::size_t k = 0; k < product.depth; ++k) {
#pragma GCC unroll 12
        for (std::size_t n = 0; n < Rows * Vectors; ++n) {
            sums[n] += left[k * product.left_depth_step + n / Vectors * product.left_row_step] *
                       read(right + k * product.right_step + n % Vectors * vector_size);
        }
    }
#pragma GCC unroll 12
    for (std::size_t n = 0; n < Rows * Vectors; ++n) {
        write(place(n), sums[n]);
    }
}

template <std::size_t Vectors>
inline void multiply_columns(const Product& product, std::size_t column) {
    std::size_t row = 0;
    for (; row + 6 <= product.rows; row += 6) {
        multiply_tile<6, Vectors>(product, row, column);
    }
    for (; row < product.rows; ++row) {
        multiply_tile<1, Vectors>(product, row, column);
    }
}

inline void multiply_kernel(const Product& product) {
    std::size_t column = 0;
    for (; column + vector_size < product.columns; column += 2 * vector_size) {
        multiply_columns<2>(product, column);
    }
    if (column < product.columns) {
        multiply_columns<1>(product, column);
    }
}

// A function and its first three derivatives.
struct Response {
    Vector f0, f1, f2, f3;
};

[[gnu::always_inline]] inline Response respond(Activation activation, Vector z) {
    using enum Activation;
    const Vector zero{};
    const Vector one = spread(1);
    if (activation == linear) {
        return {z, one, zero, zero};
    }
    if (activation == relu) {
        return {z > 0 ? z : zero, z > 0 ? one : zero, zero, zero};
    }
    const bool logistic = activation == sigmoid || activation == swish || activation == tanh;
    const double rate = activation == tanh ? -2 : logistic ? -1 : 1;
    const Vector e = vector_exp(activation == gelu ? -0.5 * z * z : rate * z);
    if (logistic) {
        const Vector s0 = 1.0 / (1.0 + e);
        const Vector s1 = e * s0 * s0;
        const Vector s2 = s1 * (1.0 - 2.0 * s0);
        const Vector s3 = s1 * (1.0 - 6.0 * s1);
        if (activation == tanh) {
            return {2.0 * s0 - 1.0, 4.0 * s1, 8.0 * s2, 16.0 * s3};
        }
        if (activation == swish) {
            return {z * s0, z * s1 + s0, z * s2 + 2.0 * s1, z * s3 + 3.0 * s2};
        }
        return {s0, s1, s2, s3};
    }
    if (activation == exponential) {
        return {e, e, e, e};
    }
    if (activation == gelu) {
        Vector share{};  // of the normal distribution that lies below z
        for (std::size_t lane = 0; lane < vector_size; ++lane) {
            share[lane] = __builtin_erfc(-0.7071067811865476 * z[lane]) / 2;
        }
        const Vector density = 0.3989422804014327 * e;
        return {z * share, share + z * density, density * (2.0 - z * z),
                density * z * (z * z - 4.0)};
    }
    const double slope = activation == selu ? 1.05070098 : 1;
    const double depth = activation == selu ? slope * 1.67326324 : 1;
    const Vector bend = z > 0 ? zero : depth * e;
    return {z > 0 ? slope * z : bend - depth, z > 0 ? spread(slope) : bend, bend, bend};
}

// The chain rule up to third order, for the neurons from `at` on.
[[gnu::always_inline]] inline void activate_vector(const Neurons& neurons, std::size_t at,
                                                   Vector bias) {
    const std::size_t step = neurons.states * neurons.width;
    const auto sum = [&](std::size_t stream) { return read(neurons.sums + stream * step + at); };
    const auto put = [&](std::size_t stream, Vector value) {
        write(neurons.out + stream * step + at, value);
    };
    const auto [f0, f1, f2, f3] = respond(neurons.activation, sum(0) + bias);
    put(0, f0);
    if (neurons.slopes != nullptr) {
        const Vector slopes[] = {f1, f2, f3};
        for (std::size_t n = 0; n <= neurons.order && n < 3; ++n) {
            write(neurons.slopes + n * step + at, slopes[n]);
        }
    }
    if (neurons.order < 1) {
        return;
    }
    const Vector x = sum(1);
    const Vector y = sum(2);
    put(1, f1 * x);
    put(2, f1 * y);
    if (neurons.order < 2) {
        return;
    }
    const Vector xx = sum(3);
    const Vector xy = sum(4);
    const Vector yy = sum(5);
    put(3, f2 * x * x + f1 * xx);
    put(4, f2 * x * y + f1 * xy);
    put(5, f2 * y * y + f1 * yy);
    if (neurons.order < 3) {
        return;
    }
    put(6, f3 * x * x * x + 3.0 * f2 * x * xx + f1 * sum(6));
    put(7, f3 * x * x * y + f2 * (2.0 * x * xy + y * xx) + f1 * sum(7));
    put(8, f3 * x * y * y + f2 * (2.0 * y * xy + x * yy) + f1 * sum(8));
    put(9, f3 * y * y * y + 3.0 * f2 * y * yy + f1 * sum(9));
}

[[gnu::always_inline]] inline void activate_all(const Neurons neurons) {
    for (std::size_t state = 0; state < neurons.states; ++state) {
        for (std::size_t n = 0; n < neurons.width; n += vector_size) {
            activate_vector(neurons, state * neurons.width + n, read(neurons.biases + n));
        }
    }
}

inline void activate_kernel(const Neurons& neurons) {
    // Look-ups in the default network get a loop of their own, with no branches.
    if (neurons.activation == Activation::tanh && neurons.order == 2 && neurons.slopes == nullptr) {
        activate_all({Activation::tanh, 2, neurons.states, neurons.width, neurons.biases,
                      neurons.sums, neurons.out});
    } else {
        activate_all(neurons);
    }
}

}  // namespace
}  // namespace fluidtab::entropy
