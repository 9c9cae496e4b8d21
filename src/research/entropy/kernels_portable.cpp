#include <string_view>

#include "research/entropy/kernels_body.hpp"
#include "spline/kernels.hpp"

namespace fluidtab::entropy {

constinit const Kernels portable_kernels = compiled_kernels;

const Kernels& best_kernels() noexcept {
#if defined(__x86_64__)
    static const std::string_view name = spline::best_kernels().name;
    if (name != "portable") {
        return name == "avx512" ? avx512_kernels : avx2_kernels;
    }
#endif
    return portable_kernels;
}

}  // namespace fluidtab::entropy
