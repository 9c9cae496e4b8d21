#include <string_view>

#include "fluidtab/table.hpp"
#include "research/entropy/kernels_body.hpp"

namespace fluidtab::entropy {

constinit const Kernels portable_kernels = compiled_kernels;

const Kernels& best_kernels() noexcept {
#if defined(__x86_64__)
    static const std::string_view name = kernel_name();
    if (name != "portable") {
        return name == "avx512" ? avx512_kernels : avx2_kernels;
    }
#endif
    return portable_kernels;
}

}  // namespace fluidtab::entropy
