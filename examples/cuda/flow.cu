// Looks (rho,u) up on a CUDA device, after one copy of the table.
//
//     flow co2.ftab RHO U [RHO U ...]
#include <cstdio>
#include <cstdlib>
#include <fluidtab/table.hpp>
#include <stdexcept>
#include <vector>

#include "flow_kernel.hpp"

namespace {

__global__ void update_cells(const __grid_constant__ fluidtab::core::View table, Cells cells) {
    const std::size_t n = blockIdx.x * std::size_t{blockDim.x} + threadIdx.x;
    if (n < cells.count) {
        update_cell(table, cells, n);
    }
}

void check(cudaError_t result) {
    if (result != cudaSuccess) {
        throw std::runtime_error(std::string("CUDA: ") + cudaGetErrorString(result));
    }
}

// The copy lasts until the program ends.
template <class Element>
Element* copy_to_device(const std::vector<Element>& elements) {
    Element* copy = nullptr;
    check(cudaMalloc(&copy, elements.size() * sizeof(Element)));
    check(cudaMemcpy(copy, elements.data(), elements.size() * sizeof(Element),
                     cudaMemcpyHostToDevice));
    return copy;
}

void run(const char* path, const std::vector<double>& rho, const std::vector<double>& u) {
    const std::vector<std::byte> image = fluidtab::Table::open(path).image();
    fluidtab::core::View table;
    if (!fluidtab::core::view_image(image.data(), image.size(), copy_to_device(image), table)) {
        throw std::runtime_error("the library and the headers are of different releases");
    }

    std::vector<fluidtab::FlowState> states(rho.size());
    const Cells cells{copy_to_device(rho), copy_to_device(u), copy_to_device(states), rho.size()};
    constexpr unsigned threads = 128;
    update_cells<<<static_cast<unsigned>((cells.count + threads - 1) / threads), threads>>>(table,
                                                                                            cells);
    check(cudaGetLastError());
    check(cudaMemcpy(states.data(), cells.states, states.size() * sizeof states[0],
                     cudaMemcpyDeviceToHost));
    for (const fluidtab::FlowState& state : states) {
        std::printf("p = %.9g Pa, T = %.9g K, c = %.9g m/s\n", state.p, state.T, state.c);
    }
}

}  // namespace

int main(int count, char** words) {
    if (count < 4 || count % 2 != 0) {
        std::fputs("usage: flow TABLE RHO U [RHO U ...]\n", stderr);
        return 2;
    }
    std::vector<double> rho;
    std::vector<double> u;
    for (int n = 2; n < count; n += 2) {
        rho.push_back(std::strtod(words[n], nullptr));
        u.push_back(std::strtod(words[n + 1], nullptr));
    }
    try {
        run(words[1], rho, u);
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
