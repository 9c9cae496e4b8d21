// The number types of the core. One state is a double, and several states side by side are Lanes.
// Every function here takes either, so that each step of a look-up is written once.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "fluidtab/core/config.hpp"

#if FLUIDTAB_VECTOR_WIDTH > 2
#include <immintrin.h>
#elif FLUIDTAB_VECTOR_WIDTH == 2 && defined(__SSE2__)
#include <emmintrin.h>
#endif

namespace fluidtab::core {

/// The compiler's own vector of doubles, and the result of comparing two.
template <int Width>
struct Native {
    using Vector = double;
    using Truth = bool;
};

#if FLUIDTAB_VECTOR_WIDTH > 1
#define FLUIDTAB_NATIVE(width)                                                          \
    template <>                                                                         \
    struct Native<width> {                                                              \
        using Vector __attribute__((vector_size(8 * (width)))) = double;                \
        using Bits __attribute__((vector_size(8 * (width)))) = std::uint64_t;           \
        using Truth = decltype(Vector{} < Vector{});                                    \
        typedef double Unaligned __attribute__((vector_size(8 * (width)), aligned(8))); \
    };
// NOLINTBEGIN(modernize-use-using): an alias loses the alignment.
FLUIDTAB_NATIVE(2)
FLUIDTAB_NATIVE(4)
FLUIDTAB_NATIVE(8)
// NOLINTEND(modernize-use-using)
#undef FLUIDTAB_NATIVE
#endif

/// Some of the lanes, as one bit each.
using LaneSet = unsigned;

/// `Count` doubles, in as many vectors of `Width` as that takes. They are the states of a batch,
/// or the channels of one state.
template <int Count, int Width = (Count < FLUIDTAB_VECTOR_WIDTH ? Count : FLUIDTAB_VECTOR_WIDTH)>
struct FLUIDTAB_TAG Pack {
    static constexpr int parts = Count / Width;
    using Vector = typename Native<Width>::Vector;

    struct Mask {
        typename Native<Width>::Truth part[parts];

        friend FLUIDTAB_INLINE Pack select(const Mask& mask, const Pack& yes, const Pack& no) {
            Pack result;
            FLUIDTAB_UNROLL
            for (int n = 0; n < parts; ++n) {
                result.part[n] = mask.part[n] ? yes.part[n] : no.part[n];
            }
            return result;
        }
        friend FLUIDTAB_INLINE Mask both(const Mask& a, const Mask& b) {
            Mask result;
            FLUIDTAB_UNROLL
            for (int n = 0; n < parts; ++n) {
                result.part[n] = a.part[n] & b.part[n];
            }
            return result;
        }
        friend FLUIDTAB_INLINE LaneSet where(const Mask& mask) {
            LaneSet set = 0;
            FLUIDTAB_UNROLL
            for (int n = 0; n < parts; ++n) {
                set |= signs(mask.part[n]) << (n * Width);
            }
            return set;
        }
    };

    Vector part[parts];

    Pack() = default;
    ~Pack() = default;
    // GCC's own copy goes 16 bytes at a time, and a wider load must then wait for the stores.
    FLUIDTAB_INLINE Pack(const Pack& other) { *this = other; }
    // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): assigning to itself does no harm.
    FLUIDTAB_INLINE Pack& operator=(const Pack& other) {
        FLUIDTAB_UNROLL
        for (int n = 0; n < parts; ++n) {
            part[n] = other.part[n];
        }
        return *this;
    }
    // NOLINTNEXTLINE(google-explicit-constructor): a number stands for itself in every lane.
    FLUIDTAB_INLINE Pack(double value) {
        FLUIDTAB_UNROLL
        for (int n = 0; n < parts; ++n) {
            part[n] = value - Vector{};
        }
    }

    static FLUIDTAB_INLINE Pack load(const double* from) {
        Pack result;
        FLUIDTAB_UNROLL
        for (int n = 0; n < parts; ++n) {
            Vector vector;
            memcpy(&vector, from + n * Width, sizeof vector);
            result.part[n] = vector;
        }
        return result;
    }
    FLUIDTAB_INLINE void store(double* to) const {
        FLUIDTAB_UNROLL
        for (int n = 0; n < parts; ++n) {
            store_vector(to + n * Width, part[n]);
        }
    }

// NOLINTBEGIN(bugprone-macro-parentheses)
#define FLUIDTAB_EACH_PART(Result, name, expression)                   \
    friend FLUIDTAB_INLINE Result name(const Pack& x, const Pack& y) { \
        Result result;                                                 \
        FLUIDTAB_UNROLL                                                \
        for (int n = 0; n < parts; ++n) {                              \
            const Vector a = x.part[n];                                \
            const Vector b = y.part[n];                                \
            result.part[n] = expression;                               \
        }                                                              \
        return result;                                                 \
    }
    // NOLINTEND(bugprone-macro-parentheses)
    FLUIDTAB_EACH_PART(Pack, operator+, a + b)
    FLUIDTAB_EACH_PART(Pack, operator-, a - b)
    FLUIDTAB_EACH_PART(Pack, operator*, a* b)
    FLUIDTAB_EACH_PART(Pack, operator/, a / b)
    FLUIDTAB_EACH_PART(Pack, min, b < a ? b : a)
    FLUIDTAB_EACH_PART(Pack, max, a < b ? b : a)
    FLUIDTAB_EACH_PART(Mask, operator<, a < b)
    FLUIDTAB_EACH_PART(Mask, operator<=, a <= b)
    FLUIDTAB_EACH_PART(Mask, operator>, a > b)
    FLUIDTAB_EACH_PART(Mask, operator>=, a >= b)
    FLUIDTAB_EACH_PART(Mask, operator==, a == b)
#undef FLUIDTAB_EACH_PART

    friend FLUIDTAB_INLINE Pack operator-(const Pack& x) { return -0.0 - x; }
    friend FLUIDTAB_INLINE Pack abs(const Pack& x) { return max(x, -x); }
    friend FLUIDTAB_INLINE Pack sqrt(Pack x) {
        FLUIDTAB_UNROLL
        for (int n = 0; n < parts; ++n) {
            x.part[n] = root(x.part[n]);
        }
        return x;
    }

    // Of a pack that fills the processor's vectors.
    static FLUIDTAB_INLINE LaneSet signs(typename Native<Width>::Truth truth) {
#if FLUIDTAB_VECTOR_WIDTH == 8
        return _mm512_movepi64_mask(reinterpret_cast<__m512i>(truth));
#elif FLUIDTAB_VECTOR_WIDTH == 4
        return static_cast<LaneSet>(_mm256_movemask_pd(reinterpret_cast<__m256d>(truth)));
#elif FLUIDTAB_VECTOR_WIDTH == 2
        return static_cast<LaneSet>((truth[0] & 1) | (truth[1] & 2));
#else
        return truth ? 1 : 0;
#endif
    }

private:
    // Unlike memcpy, this tells the compiler that only doubles change.
    static FLUIDTAB_INLINE void store_vector(double* to, Vector vector) {
#if FLUIDTAB_VECTOR_WIDTH > 1
        *reinterpret_cast<typename Native<Width>::Unaligned*>(to) = vector;
#else
        *to = vector;
#endif
    }

    // Of a pack that fills the processor's vectors.
    static FLUIDTAB_INLINE Vector root(Vector vector) {
#if FLUIDTAB_VECTOR_WIDTH == 8
        return _mm512_maskz_sqrt_pd(0xff, vector);
#elif FLUIDTAB_VECTOR_WIDTH == 4
        return _mm256_sqrt_pd(vector);
#elif FLUIDTAB_VECTOR_WIDTH == 2
        return Vector{std::sqrt(vector[0]), std::sqrt(vector[1])};
#else
        return std::sqrt(vector);
#endif
    }
};

/// How many states a `Real` holds.
template <class Real>
inline constexpr int lane_count = 1;
template <int Count, int Width>
inline constexpr int lane_count<Pack<Count, Width>> = Count;
template <class Real>
inline constexpr LaneSet all_lanes = (1U << lane_count<Real>)-1;

// One state has the same functions.
FLUIDTAB_INLINE double select(bool condition, double yes, double no) {
    return condition ? yes : no;
}
FLUIDTAB_INLINE bool both(bool a, bool b) { return a && b; }
FLUIDTAB_INLINE LaneSet where(bool condition) { return condition ? 1 : 0; }
FLUIDTAB_INLINE double min(double a, double b) { return b < a ? b : a; }
FLUIDTAB_INLINE double max(double a, double b) { return a < b ? b : a; }
FLUIDTAB_INLINE double abs(double a) { return std::fabs(a); }
FLUIDTAB_INLINE double sqrt(double a) { return std::sqrt(a); }
FLUIDTAB_INLINE double exp(double a) { return std::exp(a); }

FLUIDTAB_INLINE std::uint64_t bits_of(double value) {
    std::uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}
/// Raises no floating-point flag.
FLUIDTAB_INLINE bool is_finite(double value) { return bits_of(value) << 1 < 0x7ffULL << 53; }

/// The same address, but the compiler cannot tell where it came from. GCC would otherwise keep the
/// distance to each of a cell's 36 nodes in a variable of its own, and run out of registers.
template <class Type>
FLUIDTAB_INLINE Type* opaque(Type* address) {
#if FLUIDTAB_VECTOR_WIDTH > 1
    __asm__("" : "+r"(address));
#endif
    return address;
}

FLUIDTAB_INLINE bool has_lane(LaneSet set, int n) { return (set >> n & 1) != 0; }

/// The lowest of a set that is not empty.
FLUIDTAB_INLINE int first_lane([[maybe_unused]] LaneSet set) {
#if FLUIDTAB_VECTOR_WIDTH > 1
    return __builtin_ctz(set);
#else
    int n = 0;
    while (!has_lane(set, n)) {
        ++n;
    }
    return n;
#endif
}

template <class Real>
FLUIDTAB_INLINE double& lane(Real& real, int n) {
    return reinterpret_cast<double*>(&real)[n];
}
template <class Real>
FLUIDTAB_INLINE const double& lane(const Real& real, int n) {
    return reinterpret_cast<const double*>(&real)[n];
}

namespace detail {

template <class Vector, class Function, int... N>
FLUIDTAB_INLINE Vector vector_of(const Function& value_at, int first,
                                 std::integer_sequence<int, N...> /*elements*/) {
    return Vector{value_at(first + N)...};
}

#if FLUIDTAB_VECTOR_WIDTH > 1
// Elements Start, Start + 1, ... of a and b laid end to end.
template <int Start, class Vector, int... N>
FLUIDTAB_INLINE auto slice(Vector a, Vector b, std::integer_sequence<int, N...> /*elements*/) {
    return __builtin_shufflevector(a, b, (Start + N)...);
}

// The first (Odd = 0) or the second of each two elements, from a and b in turn.
template <int Odd, class Vector, int... N>
FLUIDTAB_INLINE Vector interleave(Vector a, Vector b, std::integer_sequence<int, N...> /*all*/) {
    return __builtin_shufflevector(a, b, (N / 2 * 2 + Odd + N % 2 * int{sizeof...(N)})...);
}

// Two doubles from each of Width / 2 addresses: those of lanes first, first + 2, ...
template <int Width, class Function>
FLUIDTAB_INLINE typename Native<Width>::Vector pairs(const Function& address_of, int first) {
    if constexpr (Width == 2) {
        return Pack<2>::load(address_of(first)).part[0];
    } else {
        return slice<0>(pairs<Width / 2>(address_of, first),
                        pairs<Width / 2>(address_of, first + Width / 2),
                        std::make_integer_sequence<int, Width>());
    }
}
#endif

}  // namespace detail

/// The Real whose lane n is value_at(n).
template <class Real, class Function>
FLUIDTAB_INLINE Real gather(const Function& value_at) {
    if constexpr (lane_count<Real> == 1) {
        return value_at(0);
    } else {
        constexpr int width = lane_count<Real> / Real::parts;
        Real result;
        FLUIDTAB_UNROLL
        for (int n = 0; n < Real::parts; ++n) {
            result.part[n] = detail::vector_of<typename Real::Vector>(
                value_at, n * width, std::make_integer_sequence<int, width>());
        }
        return result;
    }
}

/// Two Reals at once, whose lanes n are the two doubles at address_of(n).
template <class Real, class Function>
FLUIDTAB_INLINE void gather_two(const Function& address_of, Real& first, Real& second) {
    if constexpr (lane_count<Real> == 1) {
        first = address_of(0)[0];
        second = address_of(0)[1];
    } else {
#if FLUIDTAB_VECTOR_WIDTH > 1
        constexpr int width = FLUIDTAB_VECTOR_WIDTH;
        constexpr auto all = std::make_integer_sequence<int, width>();
        FLUIDTAB_UNROLL
        for (int n = 0; n < Real::parts; ++n) {
            const auto even = detail::pairs<width>(address_of, n * width);
            const auto odd = detail::pairs<width>(address_of, n * width + 1);
            first.part[n] = detail::interleave<0>(even, odd, all);
            second.part[n] = detail::interleave<1>(even, odd, all);
        }
#endif
    }
}

/// Turns one record for each lane into one Real for each field. `Fields` is even.
template <int Fields, class Real>
FLUIDTAB_INLINE void transpose(const double* records, Real* fields) {
    if constexpr (lane_count < Real >> 1) {
        records = opaque(records);  // loads are cheaper here than shuffles
    }
    FLUIDTAB_UNROLL
    for (int field = 0; field < Fields; field += 2) {
        gather_two([&](int n) { return records + n * Fields + field; }, fields[field],
                   fields[field + 1]);
    }
}

/// The first (Which = 0) or the second half of a pack.
template <int Which, int Count, int Width>
FLUIDTAB_INLINE Pack<Count / 2> half(const Pack<Count, Width>& pack) {
    Pack<Count / 2> result;
    if constexpr (Count > Width) {
        FLUIDTAB_UNROLL
        for (int n = 0; n < result.parts; ++n) {
            result.part[n] = pack.part[Which * result.parts + n];
        }
    } else {
#if FLUIDTAB_VECTOR_WIDTH > 1
        result.part[0] = detail::slice<Which * Count / 2>(
            pack.part[0], pack.part[0], std::make_integer_sequence<int, Count / 2>());
#endif
    }
    return result;
}

#if FLUIDTAB_VECTOR_WIDTH > 1
/// Good to round-off for |x| < 300, and constant beyond, which keeps squares clear of underflow.
template <int Count, int Width>
FLUIDTAB_INLINE Pack<Count, Width> exp(const Pack<Count, Width>& exponent) {
    using Real = Pack<Count, Width>;
    constexpr double rounder = 0x1.8p52;  // added to a number, leaves it whole in the low bits
    constexpr double ln2_high = 0x1.62e42fee00000p-1;  // its multiples are exact
    constexpr double ln2_low = 1.9082149292705877e-10;
    const Real x = min(max(exponent, -300.0), 300.0);
    Real shifted = x * 1.4426950408889634 + rounder;
    const Real r = x - (shifted - rounder) * ln2_high - (shifted - rounder) * ln2_low;

    // Taylor's series to r^13, with the even and the odd powers side by side.
    const Real square = r * r;
    double factorial = 479001600;  // 12!
    Real even = 1 / factorial;
    Real odd = 1 / (13 * factorial);
    FLUIDTAB_UNROLL
    for (int n = 10; n >= 0; n -= 2) {
        factorial /= (n + 1) * (n + 2);
        even = even * square + 1 / factorial;
        odd = odd * square + 1 / ((n + 1) * factorial);
    }
    FLUIDTAB_UNROLL
    for (auto& power : shifted.part) {
        const auto whole = reinterpret_cast<typename Native<Width>::Bits>(power);
        power = reinterpret_cast<typename Real::Vector>((whole + 1023) << 52);
    }
    return (even + odd * r) * shifted;
}
#endif

}  // namespace fluidtab::core
