#if defined(__x86_64__)

#include "spline/kernels_body.hpp"

namespace fluidtab::spline {

constinit const Kernels avx512_kernels = kernels_named("avx512");

}  // namespace fluidtab::spline

#endif
