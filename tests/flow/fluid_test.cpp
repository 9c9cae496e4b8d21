#include "flow/fluids.hpp"
#include "support/random.hpp"

namespace fluidtab::flow {
namespace {

using test::message_of;
using testing::HasSubstr;

// Looks `state` up by density and energy, from a temperature that is 10 % off.
FluidState as_cell(Fluid& fluid, const FluidState& state) {
    FluidState cell{.p = state.p, .T = 1.1 * state.T, .rho = state.rho};
    const double u = state.u();
    if (fluid.update({1, &cell.rho, &u, &cell.p, &cell.T, &cell.c}) == 0) {
        throw fluid.refusal();
    }
    return cell;
}

TEST(Fluid, ClosedFormsAgreeWithTheirEquations) {
    using enum Equation;
    test::Random random(1);
    for (const Equation equation : {ideal, vdw, rk, srk, pr, prsv}) {
        for (const bool constant_cp : {true, false}) {
            PureFluid constants = oxygen_constants();
            constants.kappa1 = equation == prsv ? 0.015 : no_value;
            if (!constant_cp) {
                constants.gamma = no_value;
                constants.cp = {850, 0.2, 1e-4};
            }
            const auto fluid = source_fluid(*make_source(equation, constants));
            for (int n = 0; n < 50; ++n) {
                const FluidState state =
                    fluid->at({random.log_uniform(1e4, 3e7), random.uniform(90, 600)});
                const FluidState cell = as_cell(*fluid, state);
                EXPECT_NEAR(cell.T, state.T, 1e-9 * state.T);
                EXPECT_NEAR(cell.p, state.p, 1e-9 * state.rho * state.c * state.c);
                EXPECT_NEAR(cell.c, state.c, 1e-7 * state.c);
            }
        }
    }
}

TEST(Fluid, AnEquationRefusesTwoPhases) {
    const auto fluid = dense_gas();
    // Metastable: the dew point at 280 K has about 160 kg/m3.
    const SourceState state = test::VanDerWaals().state({190, 280});
    const FluidState mixture{state.p, state.T, state.rho, state.h()};
    EXPECT_THAT(message_of<NoState>([&] { as_cell(*fluid, mixture); }), HasSubstr("two phases"));
}

TEST(Fluid, ATableEstimatesTheStateBeyondItsRange) {
    try {
        as_cell(*dense_gas_table(), dense_gas()->at({3e6, 700}));
        FAIL() << "the table answered";
    } catch (const NoState& error) {
        EXPECT_THAT(error.what(), HasSubstr("310 to 650 K"));
        EXPECT_NEAR(error.beyond().T, 700, 5);
    }
}

}  // namespace
}  // namespace fluidtab::flow
