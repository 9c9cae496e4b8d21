#if defined(__x86_64__)

#include "table/spline/kernels_body.hpp"

namespace fluidtab {

constinit const Kernels avx2_kernels = kernels_named("avx2");

}  // namespace fluidtab

#endif
