// Lets the compiler use wider vectors for one plain loop outside the kernels.
#pragma once

#include "spline/kernels.hpp"

namespace fluidtab::spline {

#if defined(__x86_64__)
template <class Loop>
[[gnu::target("avx2"), gnu::flatten]] void run_with_avx2(const Loop& loop) noexcept {
    loop();
}
#endif

/// Calls `loop`, compiled for AVX2 if `kernels` use it. With no fused multiply-add, the results
/// are the same either way.
template <class Loop>
void run_wide([[maybe_unused]] const Kernels& kernels, const Loop& loop) noexcept {
#if defined(__x86_64__)
    if (&kernels != &portable_kernels) {
        run_with_avx2(loop);
        return;
    }
#endif
    loop();
}

}  // namespace fluidtab::spline
