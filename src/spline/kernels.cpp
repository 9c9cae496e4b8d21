#include "spline/kernels.hpp"

#include <cstdlib>
#include <initializer_list>
#include <string_view>

namespace fluidtab::spline {
namespace {

const Kernels& choose_kernels() noexcept {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): read once, and fluidtab never sets the environment.
    const char* requested = std::getenv("FLUIDTAB_KERNELS");
    for (const char* name : {requested != nullptr ? requested : "", "avx512", "avx2"}) {
        if (const Kernels* kernels = find_kernels(name)) {
            return *kernels;
        }
    }
    return portable_kernels;
}

}  // namespace

const Kernels* find_kernels(const char* name) noexcept {
    const std::string_view wanted = name;
#if defined(__x86_64__)
    __builtin_cpu_init();
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (wanted == "avx512" && avx2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
        return &avx512_kernels;
    }
    if (wanted == "avx2" && avx2) {
        return &avx2_kernels;
    }
#endif
    return wanted == "portable" ? &portable_kernels : nullptr;
}

const Kernels& best_kernels() noexcept {
    static const Kernels& best = choose_kernels();
    return best;
}

}  // namespace fluidtab::spline
