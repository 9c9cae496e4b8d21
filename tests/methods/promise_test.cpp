// What every method must keep, on each of its planes, against states straight from the source.
#include "methods/subjects.hpp"

namespace fluidtab::test {
namespace {

struct Case {
    std::string label;
    std::string method;
    std::string pair;
    Range range;
    double tolerance;
    Parameters options;
};

void PrintTo(const Case& subject, std::ostream* out) { *out << subject.label; }

class Promise : public testing::TestWithParam<Case> {
protected:
    static const Table& shared(const Case& own) {
        static std::map<std::string, Table> tables;
        if (!tables.contains(own.label)) {
            tables.emplace(own.label,
                           table_of(own.method, own.pair, own.range, own.tolerance, own.options));
        }
        return tables.at(own.label);
    }

    static bool fixes(Pair pair, const State& state) {
        return is_two_phase(state) ? pair != parse_pair("p,T") : pair.second != Property::Q;
    }

    const Table& table = shared(GetParam());
    const Info& info = table.info();
    const ReferenceStates reference{cubic_co2()};
    Random random{6};
};

TEST_P(Promise, EveryPairMeetsTheTolerance) {
    using enum Property;
    EXPECT_THAT(check(table, cubic_co2(), {.states = 150, .threads = 1}).misses(),
                testing::IsEmpty());
    ASSERT_EQ(table.pairs().size(), 12U);
    for (const State& truth : reference.draw(info, 15, random)) {
        for (const Pair pair : table.pairs()) {
            if (!fixes(pair, truth) || near_critical(truth, info.constants)) {
                continue;
            }
            const State found = look_up(table, pair, truth);
            ASSERT_EQ(found.status, Status::ok) << name(pair) << " at " << place(truth);
            ASSERT_NEAR(found.h, found.u + found.p / found.rho, 1e-6);
            const auto effect = [&](Property of, Property by, Property held) {
                return std::abs(table.get({of, by, held}, input(truth, by), input(truth, held))) *
                       scale(truth, by, info.constants);
            };
            const bool strict = pair == info.native_pairs[0] && !is_two_phase(truth);
            for (const Property of : {p, T, rho, h, s}) {
                const double spread = strict ? 0
                                             : effect(of, pair.first, pair.second) +
                                                   effect(of, pair.second, pair.first);
                ASSERT_NEAR(found[of], truth[of],
                            info.tolerance * (scale(truth, of, info.constants) + spread))
                    << name(of) << " from " << name(pair) << " at " << place(truth);
            }
        }
    }
}

// Across the saturation line c jumps, and in (p,T) everything does.
TEST_P(Promise, NothingLeaksAcrossSaturation) {
    for (int trial = 0; trial < 8; ++trial) {
        const State boiling =
            reference.saturated(random.uniform(std::max(info.T.min + 3, 256.0), 286), 0);
        for (const double side : {-1e-4, 1e-4}) {
            const State truth = reference.at_pressure(boiling.p, boiling.T * (1 + side));
            for (const Pair pair : {parse_pair("p,T"), parse_pair("p,s")}) {
                const State found = look_up(table, pair, truth);
                ASSERT_EQ(found.phase, truth.phase);
                ASSERT_NEAR(found.rho, truth.rho, 20 * info.tolerance * truth.rho);
                ASSERT_NEAR(found.c, truth.c, 0.03 * truth.c);
            }
        }
    }
}

TEST_P(Promise, StatesOutsideAreRefusedOrClamped) {
    for (const State& outside :
         {reference.at_pressure(info.p.min * 0.7, 320),
          reference.at_pressure(info.p.max * 1.3, 320),
          reference.at_pressure(4e6, info.T.min * 0.93),
          reference.at_pressure(4e6, info.T.max * 1.1), reference.saturated(240, 0.5)}) {
        for (const Pair pair : table.pairs()) {
            if (fixes(pair, outside)) {
                SCOPED_TRACE(name(pair) + " at " + place(outside));
                ASSERT_EQ(look_up(table, pair, outside).status, Status::outside_range);
                const State edge = look_up(table, pair, outside, {Outside::clamp});
                ASSERT_EQ(edge.status, Status::clamped);
                ASSERT_NEAR(edge.T, std::clamp(edge.T, info.T.min, info.T.max),
                            3 * info.tolerance * edge.T);
            }
        }
    }
}

// A batch has a path of its own.
TEST_P(Promise, ABatchGivesWhatSingleLookUpsGive) {
    std::vector<State> states = reference.draw(info, 36, random);
    states.push_back(reference.at_pressure(4.6e6, info.T.max * 1.1));
    states.emplace_back();
    for (const Pair pair : table.pairs()) {
        expect_batch_like_singles(table, pair, states);
    }
    expect_batch_like_singles(table, parse_pair("s,v"), states);
}

INSTANTIATE_TEST_SUITE_P(
    Methods, Promise,
    testing::Values(
        Case{"uniform_pT", "uniform", "p,T", across_the_dome, 1e-3},
        Case{"uniform_rhou", "uniform", "rho,u", near_the_top, 3e-3},
        Case{"quadtree_pT", "quadtree", "p,T", across_the_dome, 1e-3, {{"axes", "linear"}}},
        Case{"quadtree_rhou", "quadtree", "rho,u", near_the_top, 3e-3},
        Case{"bezier_pT", "bezier", "p,T", round_the_dome, 1e-3},
        Case{"bezier_rhou", "bezier", "rho,u", round_the_dome, 1e-3},
        Case{"biquadratic_ph", "biquadratic", "p,h", round_the_dome, 1e-4},
        Case{"biquadratic_rhou", "biquadratic", "rho,u", across_the_dome, 1e-4},
        Case{"bicubic_ph", "mesh", "p,h", round_the_dome, 1e-4},
        Case{"bicubic_rhou", "mesh", "rho,u", round_the_dome, 1e-3, {{"dome", "mesh"}}},
        Case{"rbf_Ts",
             "mesh",
             "T,s",
             round_the_dome,
             1e-3,
             {{"interpolation", "rbf"}, {"dome", "mesh"}}},
        Case{"linear_hs", "mesh", "h,s", across_the_dome, 1e-3, {{"interpolation", "linear"}}}),
    testing::PrintToStringParamName());

}  // namespace
}  // namespace fluidtab::test
