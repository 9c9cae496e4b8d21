// Compresses CO2 from 30 to 100 bar, then cools it. Usage: compressor co2.ftab
#include <array>
#include <cstdio>

#include "fluidtab/table.hpp"

using namespace fluidtab;

int main(int argc, char** argv) try {
    const Table co2 = Table::open(argc > 1 ? argv[1] : "co2.ftab");

    const Pressure high{100e5};
    const double efficiency = 0.8;
    const State inlet = co2.at(Pressure{30e5}, Temperature{280});
    const State ideal = co2.at(high, Entropy{inlet.s});
    const State outlet = co2.at(high, Enthalpy{inlet.h + (ideal.h - inlet.h) / efficiency});
    if (outlet.status != Status::ok) {
        std::fputs("the table does not hold these states\n", stderr);
        return 1;
    }
    std::printf("outlet: T = %.4f K\n", outlet.T);

    // A batch, along the gas cooler. The stride of 0 repeats the pressure.
    const std::array h{450e3, 350e3, 250e3};
    std::array<double, h.size()> T{};
    std::array<double, h.size()> drho_dh{};
    const std::array columns{Column{Property::T, T.data()},
                             Column{{Property::rho, Property::h, Property::p}, drho_dh.data()}};
    const std::size_t flagged =
        co2.eval(h.size(), {Property::p, &high.value, 0}, {Property::h, h.data()}, columns);
    for (std::size_t n = 0; n < h.size(); ++n) {
        std::printf("cooler: T = %.4f K, drho/dh|p = %.7f\n", T[n], drho_dh[n]);
    }
    return flagged == 0 ? 0 : 1;
} catch (const Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
