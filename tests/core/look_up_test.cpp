// The core by itself and in each instruction set, against Table and against the first release.
#include <gmock/gmock.h>

#include <fstream>

#include "fluidtab/core.hpp"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"
#include "support/tables.hpp"
#include "table/file/info_section.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab::test {
namespace {

using enum Property;

std::vector<State> some_states() {
    Random random(5);
    return ReferenceStates(VanDerWaals()).draw(small_table().info(), 150, random);
}

auto same_as(double expected, double relative) {
    return testing::NanSensitiveDoubleNear(expected, std::fmax(relative * std::abs(expected), 0));
}

TEST(Core, AnswersFromAMovedImageAsTheTableDoes) {
    const Table& table = small_table();
    std::vector<std::byte> image = Table::from_bytes(table.bytes()).image();
    std::vector<double> elsewhere(image.size() / sizeof(double) + 2);
    std::memcpy(&elsewhere[1], image.data(), image.size());
    core::View view;
    ASSERT_TRUE(core::view_image(image.data(), image.size(), &elsewhere[1], view));
    image = {};

    for (const State& state : some_states()) {
        for (const Pair pair : table.pairs()) {
            const Value first = input(state, pair.first);
            const Value second = input(state, pair.second);
            const State expected = table.at(first, second);
            const State found = core::at(view, first, second, state_members);
            ASSERT_EQ(std::pair(found.status, found.phase),
                      std::pair(expected.status, expected.phase));
            for (const Output output : {Output(T), Output(rho), Output(cp), Output(mu),
                                        Output(p, rho, s), Output(p, rho, s).derivative(rho, s)}) {
                ASSERT_THAT(core::get(view, output, first, second),
                            same_as(table.get(output, first, second), 1e-7))
                    << name(output) << " by " << name(pair) << " at " << place(state);
            }
        }
        ASSERT_THAT(core::flow(view, state.rho, state.u).dp_du,
                    same_as(table.flow(Density{state.rho}, InternalEnergy{state.u}).dp_du, 1e-9));
    }
    Status status{};
    EXPECT_TRUE(std::isnan(core::get(view, rho_liquid, Pressure{4e6}, Quality{0.5}, &status)));
    EXPECT_EQ(status, Status::missing_property);
}

TEST(Core, RefusesWhatIsNoImage) {
    const std::vector<std::byte> image = small_table().image();
    const std::span<const std::byte> file = small_table().bytes();
    core::View view;
    EXPECT_FALSE(core::view_image(file.data(), file.size(), file.data(), view));
    EXPECT_FALSE(core::view_image(image.data(), image.size() - 8, image.data(), view));
    EXPECT_FALSE(core::view_image(image.data(), 8, image.data(), view));
    EXPECT_FALSE(core::view_image(image.data(), image.size(), image.data() + 1, view));
    EXPECT_THAT(message_of<RequestError>(
                    [] { Table::open(FLUIDTAB_SOURCE_DIR "/tests/data/mixture_1.ftab").image(); }),
                testing::HasSubstr("'spline'"));
}

class InstructionSet : public testing::TestWithParam<const char*> {
protected:
    void SetUp() override {
        if (find_kernels(GetParam()) == nullptr) {
            GTEST_SKIP() << "this processor lacks " << GetParam();
        }
    }

    static Table reopened(const Table& table) {
        Archive archive(copy_bytes(table.bytes()));
        Info info = read_info(archive);
        return Table(std::make_shared<SplineModel>(std::move(archive), std::move(info),
                                                   *find_kernels(GetParam())));
    }
};

TEST_P(InstructionSet, BatchesGiveWhatSingleStatesGive) {
    const Table table = reopened(small_table());
    const std::vector<State> states = some_states();
    for (const Pair pair : table.pairs()) {
        std::vector<double> inputs;
        for (const State& state : states) {
            inputs.insert(inputs.end(), {state[pair.first], state[pair.second]});
        }
        for (const Output output : {Output(c), Output(Pr), Output(rho, p, h), Output(k, T, rho)}) {
            std::vector<double> found(states.size());
            const Column column{output, found.data()};
            table.eval(states.size(), {pair.first, inputs.data(), 2}, {pair.second, &inputs[1], 2},
                       {&column, 1});
            for (std::size_t n = 0; n < states.size(); ++n) {
                const double alone = small_table().get(output, input(states[n], pair.first),
                                                       input(states[n], pair.second));
                ASSERT_THAT(found[n], same_as(alone, 1e-8))
                    << name(output) << " by " << name(pair) << " at " << place(states[n]);
            }
        }
    }
}

TEST_P(InstructionSet, TheFirstReleasesFileGivesThatReleasesAnswers) {
    const Table table = reopened(Table::open(version_1_file()));
    std::ifstream answers(FLUIDTAB_SOURCE_DIR "/tests/data/format_1_answers.txt");
    std::size_t rows = 0;
    for (std::string inputs; answers >> inputs; ++rows) {
        const Pair pair = parse_pair(inputs);
        Value first{pair.first, 0};
        Value second{pair.second, 0};
        answers >> first.value >> second.value;
        for (const Output output : {Output(p), Output(T), Output(rho), Output(c), Output(cp),
                                    Output(mu), Output(rho, p, h)}) {
            double recorded = 0;
            answers >> recorded;
            ASSERT_THAT(table.get(output, first, second), same_as(recorded, 1e-10))
                << name(output) << " in row " << rows + 1;
        }
    }
    EXPECT_GE(rows, 60U);
}

INSTANTIATE_TEST_SUITE_P(Kernels, InstructionSet, testing::Values("portable", "avx2", "avx512"),
                         [](const auto& set) { return set.param; });

}  // namespace
}  // namespace fluidtab::test
