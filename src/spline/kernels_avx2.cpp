#if defined(__x86_64__)

#include "spline/kernels_body.hpp"

namespace fluidtab::spline {

constinit const Kernels avx2_kernels = kernels_named("avx2");

}  // namespace fluidtab::spline

#endif
