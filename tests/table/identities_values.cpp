// Values: against the source, between pairs, and between the ways of asking.
#include <array>

#include "table/identities.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

TEST_P(Identities, TheBuilderFindsNoMiss) {
    EXPECT_THAT(info.accuracy.misses(), testing::IsEmpty());
    EXPECT_GE(info.accuracy.states, info.method == "spline" ? 10'000U : 500U);
}

TEST_P(Identities, EveryPairKeepsThePromise) {
    for_all([&](Pair pair, const State& truth) {
        const State found = at(pair, truth);
        ASSERT_EQ(found.status, Status::ok);
        const bool critical = near_critical(truth, fluid);
        const bool strict = is_native(pair) && !is_two_phase(truth);
        for (const auto& [property, factor] : {std::pair{p, 1},
                                               {T, 1},
                                               {rho, 1},
                                               {u, 1},
                                               {h, 1},
                                               {s, 1},
                                               {c, 100},
                                               {cp, 100},
                                               {cv, 100},
                                               {mu, 1000},
                                               {k, 1000}}) {
            const double expected = truth[property];
            if (std::isnan(expected) || (critical && factor > 1)) {
                continue;
            }
            const double spread = strict ? 0 : conditioning(property, pair, truth);
            const double limit = tol * (factor * scale_of(property, truth) + spread);
            ASSERT_NEAR(found[property], expected, critical ? 1000 * limit : limit)
                << name(property);
        }
        if (!critical) {
            ASSERT_EQ(found.phase, truth.phase);
        }
    });
}

TEST_P(Identities, OutputsObeyTheirDefinitions) {
    for_all([&](Pair pair, const State& truth) {
        const State found = at(pair, truth);
        ASSERT_EQ(found[pair.first], truth[pair.first]);
        ASSERT_EQ(found[pair.second], truth[pair.second]);
        ASSERT_NEAR(found.v * found.rho, 1, 1e-14);
        ASSERT_NEAR(found.h, found.u + found.p * found.v, 1e-12 * scale_of(h, found));
        ASSERT_NEAR(found.Z, found.p * found.v / (fluid.gas_constant * found.T), 1e-14 * found.Z);
        ASSERT_EQ(is_two_phase(found), found.Q >= 0 && found.Q <= 1);
        ASSERT_GT(std::min({found.c, found.cp, found.cv}), 0);
    });
}

// Such as h(p, T(p,h)): the state that an inversion finds has the inputs that it was asked for.
TEST_P(Identities, RoundTripsCloseToRoundOff) {
    for_all([&](Pair pair, const State& truth) {
        const Pair native =
            pair.first == rho ? info.native_pairs.back() : info.native_pairs.front();
        const State start = at(native, truth);
        const State back = at(native, at(pair, start));
        ASSERT_EQ(back.status, Status::ok);
        for (const Property property : {pair.first, pair.second}) {
            // Q is ill-conditioned where the dome closes.
            const double size =
                property == Q ? 1 + conditioning(Q, native, start) : scale_of(property, start);
            ASSERT_NEAR(back[property], start[property], 1e-12 * size) << name(property);
        }
    });
}

TEST_P(Identities, InputsMayBeSwappedAndVolumeMayReplaceDensity) {
    for_all(
        [&](Pair pair, const State& truth) {
            const State found = at(pair, truth);
            const State swapped = at({pair.second, pair.first}, truth);
            ASSERT_EQ(swapped.T, found.T);
            ASSERT_EQ(swapped.rho, found.rho);
            if (pair.first == rho) {
                ASSERT_TRUE(table.accepts({pair.second, v}));
                const State by_volume = at({pair.second, v}, truth);
                ASSERT_NEAR(by_volume.T, found.T, 1e-12 * found.T);
                ASSERT_NEAR(by_volume.v, truth.v, 1e-15 * truth.v);
            }
        },
        4);
}

TEST_P(Identities, AskingForLessChangesNothing) {
    for_all(
        [&](Pair pair, const State& truth) {
            const State all = at(pair, truth);
            for (const Property property : {p, T, rho, v, u, h, s, c, cp, cv, Z, mu, k, Q, phase}) {
                const State one = table.at(input(truth, pair.first), input(truth, pair.second),
                                           PropertySet{property});
                const auto same = testing::NanSensitiveDoubleNear(
                    all[property], std::fmax(1e-13 * scale_of(property, all), 0));
                ASSERT_THAT(one[property], same) << name(property);
                ASSERT_THAT(get(property, pair, truth), same) << name(property);
            }
        },
        8);
}

// Good and bad states are interleaved, and each set of outputs takes another path through a batch.
TEST_P(Identities, ABatchEqualsItsSingleStates) {
    const std::vector<std::vector<Output>> requests{
        {T},
        {p, T, rho, s, c},
        {u, h, v, Z, Q, phase},
        {cp, cv, mu, k},
        {sigma, Gamma},
        {T, {rho, p, h}, {p, rho, u}, {T, u, rho}, {c, p, s}}};
    for (Pair pair : table.pairs()) {
        std::vector<double> inputs;  // first, second, first, ...
        for (std::size_t n = 0; n < states.size(); ++n) {
            const double spoil = n % 29 == 5 ? no_value : n % 29 == 17 ? 1e3 : 1;
            if (fixes(pair, states[n])) {
                inputs.push_back(states[n][pair.first] * (n % 2 == 0 ? spoil : 1));
                inputs.push_back(states[n][pair.second] * (n % 2 == 0 ? 1 : spoil));
            }
        }
        const std::size_t count = inputs.size() / 2;
        for (std::size_t trial = 0; trial < requests.size() && count > 0; ++trial) {
            const std::vector<Output>& outputs = requests[trial];
            const Options options{static_cast<Outside>(trial % 3)};
            std::vector<double> values(outputs.size() * count);
            std::vector<Column> columns;
            for (std::size_t n = 0; n < outputs.size(); ++n) {
                columns.push_back({outputs[n], &values[n * count]});
            }
            std::vector<Status> statuses(count);
            const std::size_t flagged =
                table.eval(count, {pair.second, &inputs[1], 2}, {pair.first, inputs.data(), 2},
                           columns, statuses.data(), options);
            ASSERT_EQ(flagged, count - std::count(statuses.begin(), statuses.end(), Status::ok));

            for (std::size_t n = 0; n < count; ++n) {
                const Value first{pair.first, inputs[2 * n]};
                const Value second{pair.second, inputs[2 * n + 1]};
                const State state = table.at(first, second, options);
                Status status = Status::ok;
                for (const Column& column : columns) {
                    const Output output = column.output;
                    Status own = Status::ok;
                    const double single = table.get(output, first, second, options, &own);
                    status = own == Status::ok ? status : own;
                    const double size =
                        std::fmax(std::abs(single),
                                  scale_of(output.property, state) /
                                      (output.is_derivative ? scale_of(output.by, state) : 1));
                    // The papers' methods take a batch's slopes from before its last Newton step.
                    const bool sloped = output.is_derivative || output == Gamma;
                    const double limit = sloped && info.method != "spline" ? 1e-5 : 1e-9;
                    ASSERT_THAT(column.values[n],
                                testing::NanSensitiveDoubleNear(single, std::fmax(limit * size, 0)))
                        << name(output) << " from (" << name(pair) << ") at " << place(state);
                }
                ASSERT_EQ(statuses[n], status) << name(pair) << " at " << place(state);
            }
        }
    }
}

TEST_P(Identities, ABatchOfAnyLengthWritesThatManyStates) {
    const Pair pair = info.native_pairs.front();
    const State& state = states.back();
    const double first = state[pair.first];
    const double second = state[pair.second];
    const double expected = at(pair, state).T;
    for (const std::size_t count : {0U, 1U, 3U, 4U, 7U, 127U, 128U, 129U, 1000U}) {
        std::vector<double> found(count + 1, -1);
        const Column column{T, found.data()};
        ASSERT_EQ(
            table.eval(count, {pair.first, &first, 0}, {pair.second, &second, 0}, {&column, 1}),
            0U);
        ASSERT_EQ(found.back(), -1);
        found.pop_back();
        ASSERT_THAT(found, testing::Each(testing::DoubleNear(expected, 1e-12 * expected)));
    }
}

}  // namespace
}  // namespace fluidtab::test
