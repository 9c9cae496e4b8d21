// The CUDA example's kernel on the host, in C++17 and with no library. It reads an image from the
// standard input, and takes the arguments RHO U.
#include <cstdio>
#include <cstdlib>
#include <vector>

#include "../../../examples/cuda/flow_kernel.hpp"

int main(int /*count*/, char** words) {
    std::vector<double> image(1 << 20);
    const std::size_t size = std::fread(image.data(), 1, image.size() * sizeof(double), stdin);
    const std::vector<double> moved = image;
    fluidtab::core::View table;
    if (!fluidtab::core::view_image(image.data(), size, moved.data(), table)) {
        return 1;
    }
    image.assign(image.size(), 0);

    const double rho = std::strtod(words[1], nullptr);
    const double u = std::strtod(words[2], nullptr);
    fluidtab::FlowState state;
    update_cell(table, {&rho, &u, &state, 1}, 0);
    return std::printf("%.17g %.17g\n", state.p, state.T) > 0 ? 0 : 1;
}
