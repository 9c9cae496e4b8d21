// The widest vector of the instruction set being compiled for, with exp and log. Everything here
// has internal linkage, so no wide version can take the place of a portable one.
#pragma once

#include <cstddef>
#include <cstdint>

namespace fluidtab::entropy {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see above.

#if defined(__AVX512F__)
inline constexpr std::size_t vector_size = 8;
#elif defined(__AVX2__)
inline constexpr std::size_t vector_size = 4;
#else
inline constexpr std::size_t vector_size = 2;
#endif
using Vector = double __attribute__((vector_size(8 * vector_size)));
using VectorBits = std::uint64_t __attribute__((vector_size(8 * vector_size)));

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

/// To round-off for |x| < 300, and constant beyond, which keeps squares clear of underflow.
inline Vector vector_exp(Vector x) {
    constexpr double reach = 300;
    constexpr double rounder = 0x1.8p52;  // added to a number, leaves it whole in the low bits
    constexpr double ln2_high = 0x1.62e42fee00000p-1;  // its multiples are exact
    constexpr double ln2_low = 1.9082149292705877e-10;
    x = x > reach ? spread(reach) : x;
    x = x < -reach ? spread(-reach) : x;
    const Vector shifted = x * (1 / ln2) + rounder;
    const Vector power = shifted - rounder;
    const Vector r = x - power * ln2_high - power * ln2_low;

    // Taylor's series to r^13, with the even and the odd powers side by side.
    const Vector square = r * r;
    double factorial = 479001600;  // 12!
    Vector even = spread(1 / factorial);
    Vector odd = spread(1 / (13 * factorial));
#pragma GCC unroll 6
    for (int n = 10; n >= 0; n -= 2) {
        factorial /= (n + 1) * (n + 2);
        even = even * square + 1 / factorial;
        odd = odd * square + 1 / ((n + 1) * factorial);
    }
    const VectorBits scale = (__builtin_bit_cast(VectorBits, shifted) + 1023) << 52;
    return (even + odd * r) * __builtin_bit_cast(Vector, scale);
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
