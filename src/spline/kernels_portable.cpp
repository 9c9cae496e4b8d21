#include "spline/kernels_body.hpp"

namespace fluidtab::spline {

constinit const Kernels portable_kernels = kernels_named("portable");

}  // namespace fluidtab::spline
