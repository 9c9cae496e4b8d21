#pragma once

#include "fluidtab/core/config.hpp"

#if defined(__x86_64__) && !defined(__CUDA_ARCH__)
#include <xmmintrin.h>
#elif !defined(__CUDA_ARCH__)
#include <cfenv>
#endif

namespace fluidtab::core {

/// Suspends floating-point traps for its lifetime, and then takes back the flags raised meanwhile,
/// all but "inexact". Look-ups compute with NaN and infinity on purpose, flow solvers often run
/// with traps on, and Fortran programs report the flags when they stop.
class QuietArithmetic {
public:
    QuietArithmetic(const QuietArithmetic&) = delete;
    QuietArithmetic& operator=(const QuietArithmetic&) = delete;

#if defined(__CUDA_ARCH__)
    FLUIDTAB_INLINE QuietArithmetic() {}  // a device has neither
#elif defined(__x86_64__)
    FLUIDTAB_INLINE QuietArithmetic() : saved_(_mm_getcsr()) {
        if ((saved_ & _MM_MASK_MASK) != _MM_MASK_MASK) {
            _mm_setcsr(saved_ | _MM_MASK_MASK);
        }
    }
    FLUIDTAB_INLINE ~QuietArithmetic() {
        __asm__ volatile("" ::: "memory");  // results are stored first
        if (((_mm_getcsr() ^ saved_) & ~unsigned{_MM_EXCEPT_INEXACT}) != 0) {
            _mm_setcsr(saved_);
        }
    }

private:
    unsigned saved_;
#else
    FLUIDTAB_INLINE QuietArithmetic() { std::feholdexcept(&saved_); }
    FLUIDTAB_INLINE ~QuietArithmetic() { std::fesetenv(&saved_); }

private:
    std::fenv_t saved_{};
#endif
};

}  // namespace fluidtab::core
