// The widest vector of the instruction set being compiled for, with exp and log. Everything here
// has internal linkage, so no wide version can take the place of a portable one.
#pragma once

#include <cstddef>
#include <cstdint>

#include "fluidtab/core/lanes.hpp"

namespace fluidtab::entropy {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see above.

inline constexpr std::size_t vector_size = FLUIDTAB_VECTOR_WIDTH;
using Vector = core::Native<vector_size>::Vector;
using VectorBits = core::Native<vector_size>::Bits;

inline Vector read(const double* from) {
    Vector all;
    __builtin_memcpy(&all, from, sizeof all);
    return all;
}

inline void write(double* to, Vector all) { __builtin_memcpy(to, &all, sizeof all); }

inline Vector spread(double value) { return value - Vector{}; }

inline double total(Vector all) {
#if defined(__AVX512F__)
    const auto four = __builtin_shufflevector(all, all, 0, 1, 2, 3) +
                      __builtin_shufflevector(all, all, 4, 5, 6, 7);
#elif defined(__AVX2__)
    const auto four = all;
#endif
#if defined(__AVX2__)
    const auto two =
        __builtin_shufflevector(four, four, 0, 1) + __builtin_shufflevector(four, four, 2, 3);
#else
    const auto two = all;
#endif
    return two[0] + two[1];
}

inline constexpr double ln2 = 0.6931471805599453;

inline Vector vector_exp(Vector x) {
    core::Pack<vector_size> pack;
    pack.part[0] = x;
    return exp(pack).part[0];
}

/// For positive, normal numbers.
inline Vector vector_log(Vector x) {
    constexpr std::uint64_t one = 0x3FF0000000000000;
    constexpr std::uint64_t root_of_half = 0x3FE6A09E667F3BCD;
    constexpr std::uint64_t two_to_52 = 0x4330000000000000;
    const auto bits = __builtin_bit_cast(VectorBits, x);
    const VectorBits biased = (bits + (one - root_of_half)) >> 52;
    const Vector power = __builtin_bit_cast(Vector, biased | two_to_52) - (0x1p52 + 1023);
    const auto rest = __builtin_bit_cast(Vector, bits - (biased << 52) + one);

    // ln(rest) = 2 artanh(z), with |z| < 0.18.
    const Vector z = (rest - 1.0) / (rest + 1.0);
    Vector series{};
#pragma GCC unroll 10
    for (int n = 19; n > 0; n -= 2) {
        series = series * (z * z) + 2.0 / n;
    }
    return power * ln2 + series * z;
}

}  // namespace
}  // namespace fluidtab::entropy
