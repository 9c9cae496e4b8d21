#pragma once

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace fluidtab {

/// Suspends floating-point traps for its lifetime. Look-ups compute with NaN and infinity on
/// purpose, and flow solvers often run with traps on.
class QuietArithmetic {
public:
    QuietArithmetic(const QuietArithmetic&) = delete;
    QuietArithmetic& operator=(const QuietArithmetic&) = delete;

#if defined(__x86_64__)
    QuietArithmetic() noexcept : saved_(_mm_getcsr()) {
        if (trapping()) [[unlikely]] {
            _mm_setcsr(saved_ | _MM_MASK_MASK);
        }
    }
    ~QuietArithmetic() {
        if (trapping()) [[unlikely]] {
            _mm_setcsr(saved_);
        }
    }

private:
    bool trapping() const noexcept { return (saved_ & _MM_MASK_MASK) != _MM_MASK_MASK; }

    unsigned saved_;
#else
    QuietArithmetic() noexcept {}
#endif
};

}  // namespace fluidtab
