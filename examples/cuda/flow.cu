// A kernel that looks (rho,u) up, after one copy of the table. This file is C++17.
#include <stdexcept>
#include <string>

#include "flow.hpp"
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

}  // namespace

std::vector<fluidtab::FlowState> flow_on_device(const std::vector<std::byte>& image,
                                                const std::vector<double>& rho,
                                                const std::vector<double>& u) {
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
    return states;
}
