// The compiler's vector types, and loops over groups of states.
#pragma once

#include "spline/kernels.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see kernels_body.hpp.

using Double2 = double __attribute__((vector_size(16)));
using Double4 = double __attribute__((vector_size(32)));
#if defined(__AVX512F__)
using Double8 = double __attribute__((vector_size(64)));
using Widest = Double8;
#elif defined(__AVX2__)
using Widest = Double4;
#else
using Widest = Double2;
#endif

template <class Vector>
inline constexpr std::size_t width = sizeof(Vector) / sizeof(double);

template <class Vector>
inline Vector load(const double* from) {
    Vector vector;
    __builtin_memcpy(&vector, from, sizeof vector);
    return vector;
}

template <class Vector>
inline void store(double* to, Vector vector) {
    __builtin_memcpy(to, &vector, sizeof vector);
}

// The weights of a few states come first: their sums then start on loads that are ready, and more
// of their cache misses overlap.
inline constexpr std::size_t group = width<Widest> == 4 ? 4 : 8;

// Calls body(first, size). Whole groups have a constant size, so that their loops unroll.
template <class Body>
[[gnu::flatten]] inline void in_groups(std::size_t count, Body body) {
    std::size_t first = 0;
    for (; first + group <= count; first += group) {
        body(first, group);
    }
    if (first < count) {
        body(first, count - first);
    }
}

// Writes four numbers of each of `count` states, `stride` apart, into four columns at `first`.
inline void transpose(const double* from, std::size_t stride, std::size_t count,
                      double* const* columns, std::size_t first) {
    std::size_t n = 0;
#if defined(__AVX2__)
    for (; n + 4 <= count; n += 4) {
        const double* state = from + n * stride;
        const auto a = load<Double4>(state);
        const auto b = load<Double4>(state + stride);
        const auto c = load<Double4>(state + 2 * stride);
        const auto d = load<Double4>(state + 3 * stride);
        const Double4 front[2] = {__builtin_shufflevector(a, b, 0, 4, 2, 6),
                                  __builtin_shufflevector(a, b, 1, 5, 3, 7)};
        const Double4 back[2] = {__builtin_shufflevector(c, d, 0, 4, 2, 6),
                                 __builtin_shufflevector(c, d, 1, 5, 3, 7)};
        for (std::size_t k = 0; k < 2; ++k) {
            store(columns[k] + first + n, __builtin_shufflevector(front[k], back[k], 0, 1, 4, 5));
            store(columns[k + 2] + first + n,
                  __builtin_shufflevector(front[k], back[k], 2, 3, 6, 7));
        }
    }
#endif
    for (; n < count; ++n) {
        for (std::size_t k = 0; k < 4; ++k) {
            columns[k][first + n] = from[n * stride + k];
        }
    }
}

}  // namespace
}  // namespace fluidtab::spline
