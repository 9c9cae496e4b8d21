// Tables of an ideal mixture, against the model's own equations.
#include <gmock/gmock.h>

#include <bit>
#include <numeric>
#include <random>

#include "fit/mixture/interpolation.hpp"
#include "fluidtab/build.hpp"
#include "mixture/ideal_mixture.hpp"

namespace fluidtab::test {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::ThrowsMessage;
using P = Property;

constexpr Interval warm{150, 500};  // K; below every bubble point of the usual range
constexpr Interval usual{1e5, 4e6};

Table build_ideal(const IdealMixture& source, Parameters options = {}, Interval T = warm) {
    options.emplace("verify", "100");
    return build(source, {.p = usual, .T = T, .options = options});
}

// Its lowest temperature passes above the dome, then cuts it, and then passes below it.
const Table& cut_table() {
    static const Table table = build(IdealMixture(), {.p = {{1e4, 1e8}}, .T = {{230, 600}}});
    return table;
}

double largest_error(const Table& table, const std::string& quantity) {
    for (const Measurement& m : table.info().accuracy.worst) {
        if (m.pair == "p,h" && m.quantity == quantity) {
            return m.error;
        }
    }
    return no_value;
}

class Draws {
public:
    double share() { return std::uniform_real_distribution<>()(random_); }
    double pressure() { return 5e5 * std::pow(10, share()); }

private:
    std::mt19937_64 random_{4};
};

TEST(Mixture, MeetsItsToleranceWithEveryKindOfBand) {
    const Info& info = cut_table().info();
    EXPECT_THAT(info.accuracy.misses(), IsEmpty());
    EXPECT_EQ(info.tolerance, 1e-4);
    EXPECT_THAT(info.details, Contains(::testing::Key("band 3")));
    EXPECT_THAT(check(cut_table(), IdealMixture(), {.states = 2000}).misses(), IsEmpty());
}

TEST(Mixture, AgreesWithRaoultsLaw) {
    IdealMixture model;
    Draws draws;
    for (int n = 0; n < 300; ++n) {
        const Split truth = model.at_fraction(draws.pressure(), draws.share(), nullptr);
        const double h = model.whole(truth, [](const SourceState& one) { return one.h(); });
        const double v = model.whole(truth, [](const SourceState& one) { return 1 / one.rho; });
        const Pressure p{truth.p};
        EXPECT_NEAR(cut_table().at(p, Enthalpy{h}).T / truth.T, 1, 1e-4);
        EXPECT_NEAR(cut_table().get(P::Q_mole, p, Enthalpy{h}), truth.Q_mole, 1e-4);
        const Value share{P::Q_mole, truth.Q_mole};
        EXPECT_NEAR(cut_table().at(p, share).v / v, 1, 1e-4);
        EXPECT_NEAR(cut_table().get(P::rho_vapour, p, share) / truth.rho_vapour, 1, 1e-4);
        IdealMixture::Fractions x{};
        IdealMixture::Fractions y{};
        ASSERT_EQ(phase_compositions(cut_table(), p, share, x, y), Status::ok);
        EXPECT_THAT(x, ::testing::Pointwise(::testing::DoubleNear(1e-4), truth.liquid));
        EXPECT_THAT(y, ::testing::Pointwise(::testing::DoubleNear(1e-4), truth.vapour));
    }
}

TEST(Mixture, IsentropicExponentIsTheEquilibriumOneRightUpToTheBubbleLine) {
    IdealMixture model;
    const auto entropy = [&](const Split& at) {
        return model.whole(at, [](const SourceState& one) { return one.s; });
    };
    const auto volume = [&](const Split& at) {
        return model.whole(at, [](const SourceState& one) { return 1 / one.rho; });
    };
    for (const double Q_mole : {1e-4, 1e-2, 0.5, 0.999}) {
        const Split from = model.at_fraction(5e5, Q_mole, nullptr);
        const auto lower = [&](double Q) { return model.at_fraction(5e5 - 1, Q, nullptr); };
        const Split to = lower(
            IdealMixture::root(0, 1, [&](double Q) { return entropy(lower(Q)) - entropy(from); }));
        const double kappa = std::log(from.p / to.p) / std::log(volume(to) / volume(from));
        EXPECT_NEAR(cut_table().get(P::kappa, Pressure{5e5}, {P::Q_mole, Q_mole}) / kappa, 1, 1e-2);
    }
}

TEST(Mixture, PairsAgreeToRoundOff) {
    Draws draws;
    for (int n = 0; n < 500; ++n) {
        const Pressure p{1e4 * std::pow(500, draws.share())};
        const State state = cut_table().at(p, Temperature{230 + 150 * draws.share()});
        ASSERT_EQ(state.status, Status::ok);
        EXPECT_NEAR(cut_table().at(p, Enthalpy{state.h}).T, state.T, 1e-9);
        EXPECT_NEAR(cut_table().at(p, Entropy{state.s}).T, state.T, 1e-9);
        if (state.phase == Phase::two_phase) {
            EXPECT_NEAR(cut_table().at(p, Quality{state.Q}).T, state.T, 1e-9);
            EXPECT_NEAR(cut_table().at(Temperature{state.T}, Quality{state.Q}).p / p.value, 1,
                        1e-4);
        }
    }
}

void expect_continuous_lines(const Table& table, Interval pressures) {
    for (int n = 0; n <= 50; ++n) {
        const Pressure p{std::lerp(pressures.min, pressures.max, n / 50.0)};
        EXPECT_LT(table.at(p, Quality{0}).T, table.at(p, Quality{1}).T);
        for (const double Q : {0.0, 1.0}) {
            const double h = table.at(p, Quality{Q}).h;
            EXPECT_EQ(table.at(p, Enthalpy{h}).Q, Q);
            const State below = table.at(p, Enthalpy{h - 1e-5});
            const State above = table.at(p, Enthalpy{h + 1e-5});
            EXPECT_EQ(below.phase, Q == 0 ? Phase::liquid : Phase::two_phase);
            EXPECT_EQ(above.phase, Q == 0 ? Phase::two_phase : Phase::vapour);
            for (const auto member : {&State::T, &State::rho, &State::mu}) {
                EXPECT_NEAR(above.*member / (below.*member), 1, 1e-7);
            }
            EXPECT_NEAR(above.s, below.s, 1e-6);
        }
    }
}

TEST(Mixture, IsContinuousAcrossBubbleAndDewLines) {
    expect_continuous_lines(cut_table(), {5e5, covered_pressures(cut_table()).max});
}

TEST(Mixture, DerivativesAreThoseOfItsValues) {
    for (const double T : {240.0, 285.0, 400.0}) {
        const Pressure p{1e6};
        const double h = cut_table().get(P::h, p, Temperature{T});
        for (const P of : {P::rho, P::c, P::mu, P::Z, T < 300 ? P::rho_liquid : P::rho_vapour}) {
            const double change = cut_table().get(of, Pressure{1e6 + 1}, Enthalpy{h}) -
                                  cut_table().get(of, Pressure{1e6 - 1}, Enthalpy{h});
            const double round_off = 1e-13 * cut_table().get(of, p, Enthalpy{h});
            EXPECT_NEAR(cut_table().get({of, P::p, P::h}, p, Enthalpy{h}), change / 2,
                        1e-4 * std::abs(change / 2) + round_off)
                << name(of) << " at " << T;
        }
    }
}

TEST(Mixture, SaysWhyAStateHasNoAnswer) {
    const Table& table = cut_table();
    const double top = covered_pressures(table).max;
    EXPECT_DOUBLE_EQ(top, 0.85 * table.info().constants.pc);
    EXPECT_EQ(table.at(Pressure{top}, Quality{0.5}).status, Status::ok);
    EXPECT_EQ(table.at(Pressure{1.001 * top}, Temperature{400}).status, Status::not_covered);
    EXPECT_EQ(table.at(Pressure{2e8}, Temperature{400}).status, Status::outside_range);
    EXPECT_EQ(table.at(Pressure{1e6}, Temperature{229}).status, Status::outside_range);
    EXPECT_EQ(table.at(Pressure{1e6}, Quality{1.01}).status, Status::outside_range);
    EXPECT_EQ(table.at(Pressure{1e4}, Quality{0.5}).status, Status::outside_range);
    EXPECT_EQ(table.at(Density{10}, InternalEnergy{1e5}).status, Status::unsupported_pair);
    Status status{};
    EXPECT_TRUE(std::isnan(table.get(P::k_liquid, Pressure{1e6}, Quality{0.5}, {}, &status)));
    EXPECT_EQ(status, Status::missing_property);
    EXPECT_TRUE(std::isnan(table.get(P::rho_liquid, Pressure{1e6}, Temperature{500}, {}, &status)));
    EXPECT_EQ(status, Status::ok);

    const State clamped = table.at(Pressure{1e6}, Enthalpy{1e8}, {Outside::clamp});
    EXPECT_EQ(clamped.status, Status::clamped);
    EXPECT_NEAR(clamped.T, 600, 1e-8);
}

TEST(Mixture, CheckNoticesAnotherSource) {
    IdealMixture shifted;
    shifted.boiling[1] += 0.5;
    EXPECT_THAT(check(cut_table(), shifted, {.states = 100}).misses(),
                Contains(HasSubstr("T from (p,Q)")));
    EXPECT_THAT(
        [] {
            check(cut_table(), IdealMixture({0.2, 0.4, 0.4}));
        },
        ThrowsMessage<RequestError>(HasSubstr("compositions differ")));
}

TEST(Mixture, FailedAndTrivialFlashesAreRetried) {
    IdealMixture source;
    source.fault = [](Split& split) {
        const auto lot = (std::bit_cast<std::uint64_t>(split.T) * 0x9e3779b97f4a7c15 >> 40) % 20;
        if (lot == 0) {
            throw std::runtime_error("no convergence");
        }
        if (lot == 1) {
            split.liquid = split.vapour = {0.3, 0.3, 0.4};
            split.rho_liquid = split.rho_vapour;
        }
    };
    EXPECT_THAT(check(build_ideal(source), IdealMixture(), {.states = 500}).misses(), IsEmpty());
}

TEST(Mixture, AHoleInTheSourceIsNamed) {
    IdealMixture source;
    source.fault = [](Split& split) {
        if (split.p < 3e5 && split.Q_mole > 0.2 && split.Q_mole < 0.8) {
            throw std::runtime_error("no convergence");
        }
    };
    EXPECT_THAT([&] { build_ideal(source); },
                ThrowsMessage<SourceError>(
                    ::testing::AllOf(HasSubstr("p = 100000 Pa"), HasSubstr("no convergence"))));
}

TEST(Mixture, TransportWithGapsIsReportedMissing) {
    IdealMixture source;
    source.viscous_from = 180;
    const Table table = build_ideal(source);
    EXPECT_FALSE(table.info().properties.contains_any({P::mu, P::mu_liquid}));
    EXPECT_GT(table.get(P::mu_vapour, Pressure{1e6}, Quality{0.5}), 0);
    EXPECT_THAT(table.info().accuracy.notes, Contains(HasSubstr("no mu_liquid at p =")));
}

TEST(Mixture, EveryNativeCoordinateMeetsTheTolerance) {
    for (const P native : {P::s, P::Q, P::Q_mole}) {
        const Table table =
            build(IdealMixture(), {.p = usual, .T = warm, .pairs = {{P::p, native}}});
        EXPECT_THAT(table.info().accuracy.misses(), IsEmpty()) << name(native);
    }
}

TEST(Mixture, FixedGridsConvergeAndStayContinuous) {
    for (const char* interpolant : {"not-a-knot", "makima"}) {
        const auto with = [&](const char* grid) {
            return build_ideal(IdealMixture(),
                               {{"grid", grid}, {"interpolant", interpolant}, {"stretch", "both"}});
        };
        const Table coarse = with("10");
        EXPECT_LT(largest_error(with("20x20"), "T"), largest_error(coarse, "T") / 4) << interpolant;
        expect_continuous_lines(coarse, usual);
    }
}

TEST(Mixture, StretchingHelpsWithATrace) {
    const auto error = [](IdealMixture::Fractions z, const char* stretch, const char* quantity) {
        const Parameters options{{"grid", "15"}, {"stretch", stretch}};
        return largest_error(
            build(IdealMixture(z),
                  {.p = usual, .T = warm, .pairs = {{P::p, P::Q}}, .options = options}),
            quantity);
    };
    EXPECT_LT(error({0.01, 0.01, 0.98}, "light", "M_vapour"),
              error({0.01, 0.01, 0.98}, "none", "M_vapour") / 2);
    EXPECT_LT(error({0.98, 0.01, 0.01}, "heavy", "M_liquid"),
              error({0.98, 0.01, 0.01}, "none", "M_liquid") / 2);
}

TEST(Mixture, RefusesBadRequests) {
    const auto refuses = [](const BuildRequest& request, const char* text) {
        EXPECT_THAT([&] { build(IdealMixture(), request); },
                    ThrowsMessage<RequestError>(HasSubstr(text)));
    };
    refuses({.options = {{"grid", "3"}}}, "from 4 to 100");
    refuses({.options = {{"stretch", "light"}}}, "fixed grid");
    refuses({.options = {{"knots", "9"}}}, "no option 'knots'");
    refuses({.pairs = {{P::rho, P::u}}}, "(rho,u)");
    refuses({.p = {{5e7, 6e7}}}, "start it lower");
    refuses({.T = {{300, 200}}}, "reversed");
    EXPECT_THROW(build(IdealMixture(), {.progress = [](std::string_view) { return false; }}),
                 Cancelled);
}

double interpolated(mixtures::Interpolant kind, const std::vector<double>& x,
                    const std::vector<double>& values, double at) {
    const mixtures::Interpolator interpolator(kind, x);
    const std::vector<double> coefficients = interpolator.coefficients(x, values);
    const mixtures::Stencil stencil = interpolator.basis().at(at);
    return std::inner_product(stencil.value.begin(), stencil.value.end(),
                              &coefficients[stencil.first], 0.0);
}

TEST(Interpolation, NotAKnotEndsReproducePolynomials) {
    const std::vector x{0.0, 0.3, 1.0, 1.2, 2.0, 2.5, 3.1, 4.0};
    for (const auto& [kind, power] :
         {std::pair{mixtures::Interpolant::not_a_knot, 3}, {mixtures::Interpolant::quintic, 5}}) {
        std::vector<double> values = x;
        for (double& value : values) {
            value = std::pow(value - 1, power);
        }
        for (const double at : {0.1, 1.7, 3.9}) {
            EXPECT_NEAR(interpolated(kind, x, values, at), std::pow(at - 1, power), 1e-11);
        }
    }
}

TEST(Interpolation, MakimaDoesNotOvershootAStep) {
    const std::vector x{0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0};
    const std::vector step{-1.0, -1.0, -1.0, 0.0, 1.0, 1.0, 1.0};
    EXPECT_EQ(interpolated(mixtures::Interpolant::makima, x, step, 4.5), 1);
    EXPECT_GT(interpolated(mixtures::Interpolant::not_a_knot, x, step, 4.5), 1.01);
    // The slopes are 1 at x = 3 and 0 at x = 4.
    EXPECT_DOUBLE_EQ(interpolated(mixtures::Interpolant::makima, x, step, 3.5), 0.625);
}

}  // namespace
}  // namespace fluidtab::test
