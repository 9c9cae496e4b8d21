#include "base/vector_products.hpp"

#include <algorithm>
#include <string_view>

#include "fluidtab/table.hpp"

namespace fluidtab {
namespace {

template <std::size_t Lanes>
struct Loops {
    // NOLINTNEXTLINE(modernize-use-using): an alias loses the attributes.
    typedef double Vector __attribute__((vector_size(8 * Lanes), aligned(8), may_alias));

    template <std::size_t Targets, std::size_t Size>
    [[gnu::always_inline]] static void reduce(double* targets, const double* const* factors,
                                              const double* vectors, std::size_t count) {
        constexpr std::size_t parts = std::min(Size / Lanes, 8 / Targets);  // 8 sums fit registers
        for (std::size_t first = 0; first < Size; first += parts * Lanes) {
            Vector sums[Targets * parts] = {};
            for (std::size_t k = 0; k < count; ++k) {
                const Vector* vector = reinterpret_cast<const Vector*>(vectors + k * Size + first);
#pragma GCC unroll 8
                for (std::size_t n = 0; n < Targets * parts; ++n) {
                    sums[n] += factors[n / parts][k] * vector[n % parts];
                }
            }
#pragma GCC unroll 8
            for (std::size_t n = 0; n < Targets * parts; ++n) {
                reinterpret_cast<Vector*>(targets + n / parts * Size + first)[n % parts] -= sums[n];
            }
        }
    }

    [[gnu::always_inline]] static void spread(double* targets, const double* factors,
                                              const double* vector, std::size_t count) {
        constexpr std::size_t parts = VectorProducts::short_size / Lanes;
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t part = 0; part < parts; ++part) {
                reinterpret_cast<Vector*>(targets)[k * parts + part] -=
                    factors[k] * reinterpret_cast<const Vector*>(vector)[part];
            }
        }
    }
};

// Each compiles a loop, which is inlined into it, for one instruction set.
template <auto Loop, class... Arguments>
struct ForAny {
    static void run(Arguments... arguments) { Loop(arguments...); }
};
#if defined(__x86_64__)
template <auto Loop, class... Arguments>
struct ForAvx2 {
    [[gnu::target("avx2,fma")]] static void run(Arguments... arguments) { Loop(arguments...); }
};
template <auto Loop, class... Arguments>
struct ForAvx512 {
    [[gnu::target("avx512f")]] static void run(Arguments... arguments) { Loop(arguments...); }
};
#endif

template <template <auto, class...> class For, std::size_t Lanes>
VectorProducts compiled() {
    using Set = Loops<Lanes>;
    constexpr std::size_t size = VectorProducts::long_size;
    const auto reducer = []<std::size_t Targets, std::size_t Size>() {
        return For<&Set::template reduce<Targets, Size>, double*, const double* const*,
                   const double*, std::size_t>::run;
    };
    return {reducer.template operator()<VectorProducts::group, size>(),
            reducer.template operator()<1, size>(),
            reducer.template operator()<1, VectorProducts::short_size>(),
            For<&Set::spread, double*, const double*, const double*, std::size_t>::run};
}

VectorProducts choose_products() {
#if defined(__x86_64__)
    const std::string_view kernels = kernel_name();
    if (kernels != "portable") {
        return kernels == "avx512" ? compiled<ForAvx512, 8>() : compiled<ForAvx2, 4>();
    }
#endif
    return compiled<ForAny, 2>();
}

}  // namespace

const VectorProducts& vector_products() {
    static const VectorProducts products = choose_products();
    return products;
}

}  // namespace fluidtab
