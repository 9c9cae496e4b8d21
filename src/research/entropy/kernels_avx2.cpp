#if defined(__x86_64__)

#include "research/entropy/kernels_body.hpp"

namespace fluidtab::entropy {

constinit const Kernels avx2_kernels = compiled_kernels;

}  // namespace fluidtab::entropy

#endif
