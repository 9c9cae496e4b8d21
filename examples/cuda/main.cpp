// Looks (rho,u) up on a CUDA device: flow co2.ftab RHO U [RHO U ...]
#include <cstdio>
#include <cstdlib>
#include <fluidtab/table.hpp>

#include "flow.hpp"

int main(int count, char** words) {
    if (count < 4 || count % 2 != 0) {
        (void)std::fputs("usage: flow TABLE RHO U [RHO U ...]\n", stderr);
        return 2;
    }
    std::vector<double> rho;
    std::vector<double> u;
    for (int n = 2; n < count; n += 2) {
        rho.push_back(std::strtod(words[n], nullptr));
        u.push_back(std::strtod(words[n + 1], nullptr));
    }
    try {
        const std::vector<std::byte> image = fluidtab::Table::open(words[1]).image();
        for (const fluidtab::FlowState& state : flow_on_device(image, rho, u)) {
            std::printf("p = %.9g Pa, T = %.9g K, c = %.9g m/s\n", state.p, state.T, state.c);
        }
    } catch (const std::exception& error) {
        (void)std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
