// The C interface gives what the C++ one does, and survives bad arguments.
#include <algorithm>
#include <array>
#include <thread>

#include "fluidtab/fluidtab.h"
#include "support/matchers.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

class CInterface : public testing::Test {
protected:
    ~CInterface() override { fluidtab_close(handle); }

    const Table& table = small_table();
    fluidtab_table* handle = fluidtab_from_bytes(table.bytes().data(), table.bytes().size());
};

TEST_F(CInterface, DescribesTheTable) {
    const fluidtab_info info = fluidtab_describe(handle);
    EXPECT_STREQ(info.fluid, "Test gas");
    EXPECT_THAT((std::array{info.tolerance, info.p_min, info.p_max, info.T_min, info.T_max,
                            info.gas_constant, info.Tc, info.pc, info.rhoc}),
                testing::ElementsAre(1e-4, 2e6, 2e7, 250, 450, VanDerWaals::R, VanDerWaals::Tc,
                                     VanDerWaals::pc, VanDerWaals::rhoc));
    EXPECT_EQ(info.accuracy_met == 1, table.info().accuracy.met());
    EXPECT_EQ(fluidtab_accepts(handle, FLUIDTAB_U, FLUIDTAB_V), 1);
    EXPECT_EQ(fluidtab_accepts(handle, FLUIDTAB_P, FLUIDTAB_CP), 0);
    EXPECT_EQ(fluidtab_has(handle, FLUIDTAB_MU), 1);
    EXPECT_EQ(fluidtab_version(), version());
}

TEST_F(CInterface, EachMemberAndCodeNamesItsProperty) {
    const fluidtab_state state = fluidtab_at(handle, FLUIDTAB_T, 280, FLUIDTAB_Q, 0.3, 0);
    const double phase = state.phase;
    EXPECT_EQ(state.status, FLUIDTAB_OK);
    EXPECT_EQ(state.phase, FLUIDTAB_TWO_PHASE);
    for (const auto& [text, code, member] : {std::tuple{"p", FLUIDTAB_P, state.p},
                                             {"T", FLUIDTAB_T, state.T},
                                             {"rho", FLUIDTAB_RHO, state.rho},
                                             {"v", FLUIDTAB_V, state.v},
                                             {"u", FLUIDTAB_U, state.u},
                                             {"h", FLUIDTAB_H, state.h},
                                             {"s", FLUIDTAB_S, state.s},
                                             {"c", FLUIDTAB_C, state.c},
                                             {"cp", FLUIDTAB_CP, state.cp},
                                             {"cv", FLUIDTAB_CV, state.cv},
                                             {"Z", FLUIDTAB_Z, state.Z},
                                             {"mu", FLUIDTAB_MU, state.mu},
                                             {"k", FLUIDTAB_K, state.k},
                                             {"Q", FLUIDTAB_Q, state.Q},
                                             {"phase", FLUIDTAB_PHASE, phase},
                                             {"sigma", FLUIDTAB_SIGMA, state.sigma}}) {
        const double expected = table.get(parse_output(text), Temperature{280}, Quality{0.3});
        EXPECT_EQ(fluidtab_parse_output(text), code);
        EXPECT_DOUBLE_EQ(member, expected) << text;
        EXPECT_EQ(fluidtab_get(handle, code, FLUIDTAB_T, 280, FLUIDTAB_Q, 0.3, 0, nullptr),
                  expected);
    }

    const fluidtab_flow_state flow = fluidtab_flow(handle, state.rho, state.u, 0);
    const FlowState same = table.flow(Density{state.rho}, InternalEnergy{state.u});
    EXPECT_THAT(
        (std::array{flow.p, flow.T, flow.c, flow.dp_drho, flow.dp_du, flow.dT_drho, flow.dT_du}),
        testing::ElementsAre(same.p, same.T, same.c, same.dp_drho, same.dp_du, same.dT_drho,
                             same.dT_du));
}

TEST_F(CInterface, GivesSecondDerivatives) {
    const int first = FLUIDTAB_DERIVATIVE(FLUIDTAB_RHO, FLUIDTAB_P, FLUIDTAB_H);
    const int code = FLUIDTAB_SECOND_DERIVATIVE(first, FLUIDTAB_H, FLUIDTAB_P);
    EXPECT_EQ(fluidtab_parse_output("d(drho/dp|h)/dh|p"), code);
    int status = -1;
    EXPECT_EQ(fluidtab_get(handle, code, FLUIDTAB_P, 5e6, FLUIDTAB_T, 400, 0, &status),
              table.get(parse_output("d(drho/dp|h)/dh|p"), Pressure{5e6}, Temperature{400}));
    EXPECT_EQ(status, FLUIDTAB_OK);
    for (const int bad : {FLUIDTAB_SECOND_DERIVATIVE(first, FLUIDTAB_CP, FLUIDTAB_P),
                          FLUIDTAB_SECOND_DERIVATIVE(first, FLUIDTAB_P, FLUIDTAB_P),
                          FLUIDTAB_SECOND_DERIVATIVE(FLUIDTAB_T, FLUIDTAB_H, FLUIDTAB_P)}) {
        fluidtab_get(handle, bad, FLUIDTAB_P, 5e6, FLUIDTAB_T, 400, 0, &status);
        EXPECT_EQ(status, FLUIDTAB_BAD_ARGUMENT);
    }
}

TEST_F(CInterface, TakesOptions) {
    const auto too_hot = [&](int options) {
        return fluidtab_at(handle, FLUIDTAB_P, 5e6, FLUIDTAB_T, 500, options).status;
    };
    EXPECT_EQ(too_hot(0), FLUIDTAB_OUTSIDE_RANGE);
    EXPECT_EQ(too_hot(FLUIDTAB_CLAMP), FLUIDTAB_CLAMPED);
    EXPECT_EQ(too_hot(FLUIDTAB_EXTRAPOLATE + FLUIDTAB_HINT_VAPOUR), FLUIDTAB_EXTRAPOLATED);

    const double p = table.at(Temperature{280}, Quality{0}).p;
    const auto density = [&](int options) {
        return fluidtab_at(handle, FLUIDTAB_P, p, FLUIDTAB_T, 280, options).rho;
    };
    EXPECT_GT(density(FLUIDTAB_HINT_LIQUID), VanDerWaals::rhoc);
    EXPECT_LT(density(FLUIDTAB_HINT_VAPOUR), VanDerWaals::rhoc);
}

TEST_F(CInterface, ALongBatchReportsItsFirstFault) {
    constexpr std::size_t count = 5000;
    const std::vector<double> p(count, 1e7);
    std::vector<double> T(count);
    for (std::size_t n = 0; n < count; ++n) {
        T[n] = 260 + 0.03 * static_cast<double>(n);
    }
    T[3000] = no_value;
    T[4500] = 1e4;
    std::vector<double> rho(count);
    std::vector<double> slope(count);
    std::vector<int> statuses(count, -5);
    const std::array<int, 2> outputs{FLUIDTAB_RHO, fluidtab_parse_output("drho/dp|h")};
    const std::array columns{rho.data(), slope.data()};
    EXPECT_EQ(outputs[1], FLUIDTAB_DERIVATIVE(FLUIDTAB_RHO, FLUIDTAB_P, FLUIDTAB_H));
    EXPECT_EQ(fluidtab_eval(handle, count, FLUIDTAB_P, p.data(), FLUIDTAB_T, T.data(), 2,
                            outputs.data(), columns.data(), 0, statuses.data()),
              FLUIDTAB_INVALID_INPUT);
    EXPECT_EQ(statuses[4500], FLUIDTAB_OUTSIDE_RANGE);
    EXPECT_EQ(std::count(statuses.begin(), statuses.end(), FLUIDTAB_OK), 4998);
    for (const std::size_t n : {0U, 2047U, 2048U, 4999U}) {
        const Pressure pressure{p[n]};
        EXPECT_NEAR(rho[n] / table.at(pressure, Temperature{T[n]}).rho, 1, 1e-10);
        EXPECT_NEAR(slope[n] / table.get(parse_output("drho/dp|h"), pressure, Temperature{T[n]}), 1,
                    1e-10);
    }
}

TEST_F(CInterface, RefusesBadArguments) {
    const auto status_of = [](const fluidtab_table* of, int output, int first, int options) {
        int status = 0;
        EXPECT_TRUE(
            std::isnan(fluidtab_get(of, output, first, 5e6, FLUIDTAB_T, 400, options, &status)));
        return status;
    };
    EXPECT_EQ(status_of(nullptr, FLUIDTAB_H, FLUIDTAB_P, 0), FLUIDTAB_BAD_ARGUMENT);
    for (const int bad : {-1, 255, 256, 1 << 30, FLUIDTAB_DERIVATIVE(1, 0, 0)}) {
        EXPECT_EQ(status_of(handle, bad, FLUIDTAB_P, 0), FLUIDTAB_BAD_ARGUMENT) << bad;
        EXPECT_EQ(status_of(handle, FLUIDTAB_H, bad, 0), FLUIDTAB_BAD_ARGUMENT) << bad;
    }
    for (const int bad : {-1, 3, 12, 16}) {
        EXPECT_EQ(status_of(handle, FLUIDTAB_H, FLUIDTAB_P, bad), FLUIDTAB_BAD_ARGUMENT) << bad;
    }
    EXPECT_EQ(fluidtab_at(nullptr, FLUIDTAB_P, 1, FLUIDTAB_T, 1, 0).status, FLUIDTAB_BAD_ARGUMENT);
    EXPECT_EQ(fluidtab_flow(nullptr, 1, 1, 0).status, FLUIDTAB_BAD_ARGUMENT);
    EXPECT_EQ(fluidtab_describe(nullptr).fluid, nullptr);

    const double p = 5e6;
    const double T = 400;
    double out = 0;
    const std::vector<int> outputs(FLUIDTAB_MAX_OUTPUTS + 1, FLUIDTAB_H);
    const std::vector<double*> columns(outputs.size(), &out);
    const auto eval = [&](const double* first, std::size_t used) {
        return fluidtab_eval(handle, 1, FLUIDTAB_P, first, FLUIDTAB_T, &T, used, outputs.data(),
                             columns.data(), 0, nullptr);
    };
    EXPECT_EQ(eval(nullptr, 1), FLUIDTAB_BAD_ARGUMENT);
    EXPECT_EQ(eval(&p, FLUIDTAB_MAX_OUTPUTS + 1), FLUIDTAB_BAD_ARGUMENT);
    EXPECT_EQ(out, 0);
    EXPECT_EQ(eval(&p, FLUIDTAB_MAX_OUTPUTS), FLUIDTAB_OK);
}

TEST_F(CInterface, ExplainsFailuresToEachThread) {
    using testing::HasSubstr;
    EXPECT_EQ(fluidtab_open("absent.ftab"), nullptr);
    std::jthread([] {
        EXPECT_EQ(fluidtab_parse_output("density"), -1);
        EXPECT_THAT(fluidtab_last_error(), HasSubstr("'density'"));
        EXPECT_EQ(fluidtab_open(nullptr), nullptr);
        EXPECT_EQ(fluidtab_open(std::string(5000, 'a').c_str()), nullptr);
    }).join();
    EXPECT_THAT(fluidtab_last_error(), HasSubstr("absent.ftab"));
    EXPECT_THAT(fluidtab_status_text(FLUIDTAB_OUTSIDE_RANGE), HasSubstr("outside"));
    EXPECT_STREQ(fluidtab_status_text(200), "unknown status");
}

}  // namespace
}  // namespace fluidtab::test
