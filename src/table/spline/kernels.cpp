#include "table/spline/kernels.hpp"

#include <cstdlib>
#include <initializer_list>

namespace fluidtab {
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

const Kernels* find_kernels(std::string_view name) noexcept {
#if defined(__x86_64__)
    __builtin_cpu_init();
    const bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (name == "avx512" && avx2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq")) {
        return &avx512_kernels;
    }
    if (name == "avx2" && avx2) {
        return &avx2_kernels;
    }
#endif
    return name == "portable" ? &portable_kernels : nullptr;
}

const Kernels& best_kernels() noexcept {
    static const Kernels& best = choose_kernels();
    return best;
}

}  // namespace fluidtab
