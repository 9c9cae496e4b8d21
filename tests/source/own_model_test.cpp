// Users' own models: with no saturation line, and with faults.
#include <bit>
#include <stdexcept>

#include "source/checks.hpp"

namespace fluidtab::testing_sources {
namespace {

using Damage = std::function<void(SourceState&)>;

// Peng-Robinson oxygen in (rho,T), each of whose answers passes through `damage`.
class Damaged final : public MaxwellSource {
public:
    explicit Damaged(Damage damage, bool own_line = true)
        : damage_(std::move(damage)), own_line_(own_line) {}

    SourceInfo info() const override { return sound_->info(); }
    std::unique_ptr<Source> clone() const override { return std::make_unique<Damaged>(*this); }
    SourceState state(const SourcePoint& point) override { return damaged(sound_->state(point)); }
    SourceState saturated(double T, Side side) override {
        return own_line_ ? damaged(sound_->saturated(T, side)) : MaxwellSource::saturated(T, side);
    }

private:
    SourceState damaged(SourceState state) const {
        damage_(state);
        return state;
    }

    std::shared_ptr<Source> sound_ = make_source(Equation::pr, oxygen());
    Damage damage_;
    bool own_line_;
};

TEST(MaxwellSource, FindsTheLineThatTheCubicKnows) {
    const auto exact = make_source(Equation::pr, oxygen());
    Damaged model([](SourceState&) {}, false);
    for (int step = 0; step < 110; ++step) {
        const double t = 0.7 * std::pow(0.8, step);  // 1 - T/Tc, down to 2e-11
        for (const Side side : {Side::liquid, Side::vapour}) {
            const SourceState found = model.saturated(oxygen().Tc * (1 - t), side);
            const SourceState known = exact->saturated(found.T, side);
            EXPECT_NEAR(found.p / known.p, 1, 1e-11) << t;
            EXPECT_NEAR(found.rho / known.rho, 1, t > 2e-3 ? 1e-10 : 3e-7) << t;
        }
    }
    EXPECT_THROW(model.saturated(160, Side::liquid), SourceError);
}

TEST(MaxwellSource, BridgesTemperaturesWhereTheModelFails) {
    Damaged model(
        [](SourceState& state) {
            if (state.T > 110 && state.T < 120) {
                throw std::runtime_error("no answer");
            }
        },
        false);
    EXPECT_NEAR(maxwell_imbalance(model, 100), 0, 1e-9);
}

TEST(MaxwellSource, SaysSoIfTheModelDoesNotCondense) {
    Damaged model([](SourceState& state) { state.dp_drho = 1e5; }, false);
    EXPECT_THAT(refusal<SourceError>([&] { model.saturated(100, Side::liquid); }),
                HasSubstr("T = 100 K"));
}

// From 0 to 1, and unrelated for states that differ in the last bit.
double scatter(const SourceState& state) {
    auto bits =
        std::bit_cast<std::uint64_t>(state.rho) * 31 + std::bit_cast<std::uint64_t>(state.T);
    for (int round = 0; round < 2; ++round) {
        bits = (bits ^ (bits >> 31)) * 0x9e3779b97f4a7c15;
    }
    return std::ldexp(static_cast<double>(bits >> 11), -53);
}

bool scattered(const SourceState& state) { return scatter(state) < 1e-3; }
bool in_patch(double p, double T) { return T > 195 && T < 200 && p > 6e5 && p < 8e5; }
bool in_region(double /*p*/, double T) { return T > 190; }

void raise_error(SourceState& /*state*/) { throw std::runtime_error("my solver diverged"); }
void give_nan(SourceState& state) { state.s = no_value; }
void add_noise(SourceState& state) { state.s += 20 * (std::fmod(1e6 * scatter(state), 1) - 0.5); }

Damaged damaged_in(bool (*zone)(double p, double T), const Damage& damage) {
    return Damaged([=](SourceState& state) {
        if (zone(state.p, state.T)) {
            damage(state);
        }
    });
}

Damaged damaged_here_and_there(const Damage& damage) {
    return Damaged([=](SourceState& state) {
        if (scattered(state)) {
            damage(state);
        }
    });
}

// The misses and the notes of a table.
std::string report_of(const Table& table) {
    std::string text;
    for (const auto& lines : {table.info().accuracy.misses(), table.info().accuracy.notes}) {
        for (const std::string& line : lines) {
            text += line + "\n";
        }
    }
    return text;
}

bool names_state_in(const std::string& text, bool (*zone)(double p, double T)) {
    for (std::size_t n = text.find("p = "); n != std::string::npos; n = text.find("p = ", n + 1)) {
        if (zone(std::stod(text.substr(n + 4)), std::stod(text.substr(text.find("T = ", n) + 4)))) {
            return true;
        }
    }
    return false;
}

void expect_good(const Table& table) {
    const Accuracy accuracy =
        check(table, *make_source(Equation::pr, oxygen()), {.states = 10'000, .threads = 1});
    EXPECT_TRUE(accuracy.met()) << ::testing::PrintToString(accuracy.misses());
}

TEST(FaultySource, ScatteredFailuresStillGiveAGoodTable) {
    for (const auto& [damage, reason] : {std::pair{&raise_error, "diverged"}, {give_nan, "NaN"}}) {
        const Table table = build(damaged_here_and_there(damage), small_request());
        expect_good(table);
        EXPECT_THAT(report_of(table), AllOf(HasSubstr(reason), HasSubstr("T = ")));
    }
}

TEST(FaultySource, APatchOfFailuresIsBridgedAndNamed) {
    for (const Damage damage : {raise_error, give_nan}) {
        const Table table = build(damaged_in(in_patch, damage), small_request());
        expect_good(table);
        EXPECT_TRUE(names_state_in(report_of(table), in_patch)) << report_of(table);
    }
}

TEST(FaultySource, ARegionOfFailuresIsAnErrorThatNamesIt) {
    for (const auto& [damage, reason] : {std::pair{&raise_error, "diverged"}, {give_nan, "NaN"}}) {
        const Damaged source = damaged_in(in_region, damage);
        const std::string message = refusal<SourceError>([&] { build(source, small_request()); });
        EXPECT_TRUE(names_state_in(message, in_region)) << message;
        EXPECT_THAT(message, HasSubstr(reason));
    }
}

TEST(FaultySource, NoiseIsReportedWhereItIs) {
    for (const auto zone : {in_patch, in_region}) {
        const Table table = build(damaged_in(zone, add_noise), small_request());
        EXPECT_FALSE(table.info().accuracy.met());
        EXPECT_TRUE(names_state_in(report_of(table), zone)) << report_of(table);
    }
}

TEST(FaultySource, ScatteredOutliersAreReported) {
    const Table table = build(damaged_here_and_there(add_noise), small_request());
    EXPECT_FALSE(table.info().accuracy.met());
    EXPECT_THAT(report_of(table), HasSubstr("T = "));
}

TEST(FaultySource, NoiseBelowTheToleranceDoesNoHarm) {
    const Damaged source([](SourceState& state) {
        state.u += 0.04 * (scatter(state) - 0.5);
        state.p *= state.T > 160 ? 1 + 1e-6 * (scatter(state) - 0.5) : 1;
        state.s += 2e-4 * (scatter(state) - 0.5);
    });
    expect_good(build(source, small_request()));
}

}  // namespace
}  // namespace fluidtab::testing_sources
