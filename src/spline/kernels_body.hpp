// The kernels, in the compiler's vector types. Each kernels_*.cpp compiles this file for its own
// instruction set, so everything here and in kernels/ has internal linkage and calls no library
// function.
#pragma once

#include "spline/kernels/cells.hpp"
#include "spline/kernels/lines.hpp"
#include "spline/kernels/sums.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see above.

constexpr Kernels kernels_named(const char* name) noexcept {
    return {name,
            values<4, Widest>,
            values<2, Double2>,
            gradients<4, Widest>,
            gradients<2, Double2>,
            locate,
            sweep,
            point<4, Widest>,
            curve,
            line,
            roots};
}

}  // namespace
}  // namespace fluidtab::spline
