// Builds a table of air with an installed fluidtab.
#include "fluidtab/build.hpp"
#include "fluidtab/sources.hpp"

int main(int argc, char** argv) {
    using namespace fluidtab;
    const auto air = make_source(Equation::ideal, {.name = "Air", .M = 0.028965, .gamma = 1.4});
    const Table table =
        build(*air, {.p = Interval{5e4, 2e5}, .T = Interval{250, 350}, .tolerance = 1e-4});
    table.save(argv[argc - 1]);
    return table.info().accuracy.met() ? 0 : 1;
}
