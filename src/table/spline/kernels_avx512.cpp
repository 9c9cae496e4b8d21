#if defined(__x86_64__)

#include "table/spline/kernels_body.hpp"

namespace fluidtab {

constinit const Kernels avx512_kernels = kernels_named("avx512");

}  // namespace fluidtab

#endif
