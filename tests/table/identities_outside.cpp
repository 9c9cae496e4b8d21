// States outside the range, and inputs that are no states at all.
#include <cfenv>
#include <limits>

#include "table/identities.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

// A straight path in the inputs, from a state of the range to well beyond it.
struct Ray {
    Ray(Pair inputs, const State& from, const FluidConstants& fluid, Random& random)
        : start{input(from, inputs.first), input(from, inputs.second)} {
        for (std::size_t n = 0; n < 2; ++n) {
            const Property property = start[n].property;
            reach[n] = is_positive(property) ? random.uniform(-1, 1) * (property == T ? 1.5 : 5)
                                             : random.uniform(-8, 8) * scale(from, property, fluid);
        }
    }

    static bool is_positive(Property property) { return PropertySet{p, T, rho}.contains(property); }

    Value along(std::size_t n, double t) const {
        return {start[n].property, is_positive(start[n].property)
                                       ? start[n].value * std::exp(t * reach[n])
                                       : start[n].value + t * reach[n]};
    }
    State at(const Table& table, double t, Outside outside) const {
        return table.at(along(0, t), along(1, t), Options{outside});
    }
    std::string text(double t) const {
        std::ostringstream out;
        out.precision(17);
        out << name(start[0].property) << " = " << along(0, t).value << ", "
            << name(start[1].property) << " = " << along(1, t).value;
        return out.str();
    }

    std::array<Value, 2> start;
    std::array<double, 2> reach{};
};

void assert_no_answer(const State& state, Status status) {
    ASSERT_EQ(state.status, status);
    ASSERT_EQ(state.phase, Phase::unknown);
    for (const Property of : {p, T, rho, v, u, h, s, c, cp, cv, Z, mu, k, Q, sigma}) {
        ASSERT_TRUE(std::isnan(state[of])) << name(of);
    }
}

TEST_P(Identities, StatesJustOutsideAreRefused) {
    Random random(2);
    for (int trial = 0; trial < 200; ++trial) {
        double pressure = random.log_uniform(info.p.min, info.p.max);
        double temperature = random.uniform(info.T.min, info.T.max);
        const double margin = 1 + random.log_uniform(0.02, 0.1);
        switch (trial % 4) {
            case 0: pressure = info.p.min / margin; break;
            case 1: pressure = info.p.max * margin; break;
            case 2: temperature = info.T.min / margin; break;
            default: temperature = info.T.max * margin;
        }
        const State outside = built.reference->at_pressure(pressure, temperature);
        // A liquid's pressure is known only on its own wide scale.
        const bool blurred = trial % 4 < 2 && 100 * tol * scale_of(p, outside) > 0.02 * pressure;
        for (const Pair pair : table.pairs()) {
            if (fixes(pair, outside) && !blurred) {
                SCOPED_TRACE("(" + name(pair) + ") at " + place(outside));
                ASSERT_NO_FATAL_FAILURE(assert_no_answer(at(pair, outside), Status::outside_range));
            }
        }
    }
}

TEST_P(Identities, ClampAndExtrapolateAreFlaggedAndPositive) {
    Random random(3);
    for_all(
        [&](Pair pair, const State& truth) {
            const Ray ray(pair, truth, fluid, random);
            const double t = random.uniform();
            SCOPED_TRACE(ray.text(t));
            const State plain = ray.at(table, t, Outside::nan);
            const State clamped = ray.at(table, t, Outside::clamp);
            const State continued = ray.at(table, t, Outside::extrapolate);
            if (plain.status == Status::ok) {
                ASSERT_EQ(std::pair(clamped.status, clamped.T), std::pair(Status::ok, plain.T));
                ASSERT_EQ(std::pair(continued.status, continued.T), std::pair(Status::ok, plain.T));
                return;
            }
            ASSERT_EQ(clamped.status, Status::clamped);
            ASSERT_NEAR(clamped.T, std::clamp(clamped.T, info.T.min, info.T.max),
                        3 * tol * clamped.T);
            ASSERT_NEAR(clamped.p, std::clamp(clamped.p, info.p.min, info.p.max),
                        3 * tol * scale_of(p, clamped));
            ASSERT_EQ(continued.status, pair.second == Q ? Status::clamped : Status::extrapolated);
            for (const Property of : {p, T, rho, c, cp, cv}) {
                ASSERT_GT(clamped[of], 0) << name(of);
                ASSERT_GT(continued[of], 0) << name(of);
                ASSERT_LT(continued[of], HUGE_VAL) << name(of);
            }
        },
        2);
}

// Halving towards the larger change ends on a jump, if the ray has one.
TEST_P(Identities, ClampAndExtrapolateAreContinuous) {
    Random random(4);
    const auto change = [&](const State& a, const State& b) {
        return std::abs(a.T - b.T) / std::max(a.T, info.T.min) +
               std::abs(a.p - b.p) / std::max(scale_of(p, a), scale_of(p, b)) +
               std::abs(a.rho - b.rho) / std::max(a.rho, info.rho.min);
    };
    const auto check = [&](Pair pair, const State& truth) {
        if (pair == Pair{p, T}) {
            return;  // its density jumps at saturation
        }
        const Ray ray(pair, truth, fluid, random);
        for (const Outside outside : {Outside::clamp, Outside::extrapolate}) {
            constexpr int pieces = 3;
            for (int piece = 0; piece < pieces; ++piece) {
                Interval t{1.0 * piece / pieces, (piece + 1.0) / pieces};
                State low = ray.at(table, t.min, outside);
                State high = ray.at(table, t.max, outside);
                for (int step = 0; step < 45 && !(change(low, high) < 1000 * tol); ++step) {
                    const double half = (t.min + t.max) / 2;
                    const State middle = ray.at(table, half, outside);
                    const bool lower = change(low, middle) > change(middle, high);
                    (lower ? t.max : t.min) = half;
                    (lower ? high : low) = middle;
                }
                ASSERT_LT(change(low, high), 1000 * tol)
                    << name(high.status) << " jumps from " << place(low) << " at "
                    << ray.text(t.min) << " to " << place(high) << " at " << ray.text(t.max);
            }
        }
    };
    for_all(check, 32);
}

TEST_P(Identities, NotANumberAndInfinityAreInvalid) {
    for (const Pair pair : table.pairs()) {
        for (const double bad : {no_value, HUGE_VAL, -HUGE_VAL}) {
            for (const Outside outside : {Outside::nan, Outside::clamp, Outside::extrapolate}) {
                const Property first = pair.first == rho && bad > 0 ? v : pair.first;
                assert_no_answer(table.at({first, bad}, {pair.second, 1}, Options{outside}),
                                 Status::invalid_input);
                assert_no_answer(table.at({first, 1}, {pair.second, bad}, Options{outside}),
                                 Status::invalid_input);
            }
        }
    }
}

TEST_P(Identities, AbsurdNumbersAreOutsideEvenWithTrapsOn) {
    const double huge = std::numeric_limits<double>::max();
    std::vector<Status> statuses;
    statuses.reserve(1000);
    const std::vector<Pair> pairs = table.pairs();
#ifdef __GLIBC__
    feenableexcept(FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
    for (const Pair pair : pairs) {
        for (const double first : {-huge, -1e30, 1e30, huge}) {
            for (const double second : {-huge, -1.0, 0.0, 5e-324, 1.0, 300.0, huge}) {
                statuses.push_back(table.at({pair.first, first}, {pair.second, second}).status);
            }
        }
    }
#ifdef __GLIBC__
    EXPECT_EQ(fedisableexcept(FE_ALL_EXCEPT), FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW);
#endif
    EXPECT_THAT(statuses, testing::Each(Status::outside_range));
}

TEST_P(Identities, StatesAllAroundTheRangeSetNoFloatingPointFlag) {
    Random random(5);
    for_all([&](Pair pair, const State& truth) {
        const Ray ray(pair, truth, fluid, random);
        const double t = random.log_uniform(1e-4, 3);
        const std::array<Value, 2> inputs{ray.along(0, t), ray.along(1, t)};
        std::feclearexcept(FE_ALL_EXCEPT);
        table.at(inputs[0], inputs[1]);
        table.get({cp, T, rho}, inputs[0], inputs[1]);
        ASSERT_EQ(std::fetestexcept(FE_ALL_EXCEPT & ~FE_INEXACT), 0) << ray.text(t);
    });
}

TEST_P(Identities, OtherPairsAreUnsupported) {
    for (const Pair pair : {Pair{p, p}, Pair{rho, v}, Pair{p, c}, Pair{cp, T}, Pair{phase, Q}}) {
        EXPECT_FALSE(table.accepts(pair));
        assert_no_answer(table.at({pair.first, 1}, {pair.second, 1}, Options{Outside::clamp}),
                         Status::unsupported_pair);
    }
}

}  // namespace
}  // namespace fluidtab::test
