// The fluids that the tests' flows run on. None needs CoolProp.
#pragma once

#include <cmath>

#include "fluidtab/sources.hpp"
#include "studies/flow/fluid/fluid.hpp"
#include "support/matchers.hpp"
#include "support/tables.hpp"

namespace fluidtab::flow {

inline constexpr double air_R = 287;  // J/(kg K)

inline std::unique_ptr<Fluid> perfect_gas(double gamma = 1.4) {
    return source_fluid(*make_source(
        Equation::ideal,
        {.name = "Air", .M = 8.31446261815324 / air_R, .gamma = gamma, .T = {10, 3000}}));
}

inline PureFluid oxygen_constants() {
    return {
        .name = "Oxygen", .M = 0.032, .Tc = 154.58, .pc = 5.043e6, .omega = 0.0222, .gamma = 1.4};
}

inline std::unique_ptr<Fluid> dense_gas() { return source_fluid(test::VanDerWaals()); }

/// Of dense_gas(), from 5 to 200 bar and from 310 to 650 K.
inline std::unique_ptr<Fluid> dense_gas_table() {
    static const Table table = build(
        test::VanDerWaals(), {.p = Interval{5e5, 2e7}, .T = Interval{310, 650}, .threads = 1});
    return table_fluid(table);
}

/// A / A* of a perfect gas.
inline double area_ratio_at(double M, double gamma = 1.4) {
    return std::pow((2 + (gamma - 1) * M * M) / (gamma + 1), (gamma + 1) / (2 * (gamma - 1))) / M;
}

}  // namespace fluidtab::flow
