#include "table/spline/kernels_body.hpp"

namespace fluidtab {

constinit const Kernels portable_kernels = kernels_named("portable");

}  // namespace fluidtab
