// Files that a release wrote must open for ever, and give what they gave then.
#include <cstdlib>

#include "fluidtab/data.hpp"
#include "methods/subjects.hpp"
#include "support/exercise.hpp"
#include "support/table_bytes.hpp"

namespace fluidtab::test {
namespace {

struct Saved {
    std::string label;
    std::string method;  // empty for a table of data
    std::string pair;
    Parameters options;
    std::array<double, 3>
        recorded;  // rho of the liquid, cp of the vapour, and T of a two-phase state

    std::filesystem::path path() const {
        return std::filesystem::path(FLUIDTAB_SOURCE_DIR) / "tests/data" / (label + "_1.ftab");
    }
};

void PrintTo(const Saved& subject, std::ostream* out) { *out << subject.label; }

Table build_saved(const Saved& subject) {
    using enum Property;
    if (!subject.method.empty()) {
        return build(cubic_co2(),
                     request_of(subject.method, subject.pair, near_the_top, 1e-2, subject.options));
    }
    const ReferenceStates reference(cubic_co2());
    std::vector<State> states;
    for (const double boiling : {283.0, 286.0, 289.0, 292.0, 295.0}) {
        const double pressure = reference.saturated(boiling, 0).p;
        for (const double step : {0.0, 0.5, 1.0}) {
            states.push_back(reference.saturated(boiling, step));
            states.push_back(reference.at_pressure(pressure, boiling - 2 - 8 * step));
            states.push_back(reference.at_pressure(pressure, boiling + 5 + 30 * step));
        }
    }
    return build_from_data(data_of(states, {p, T, rho, h, cp, Q, phase}));
}

class SavedTable : public testing::TestWithParam<Saved> {};

TEST_P(SavedTable, GivesTheRecordedValues) {
    const Saved& subject = GetParam();
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread runs.
    if (std::getenv("FLUIDTAB_WRITE_TEST_DATA") != nullptr && !exists(subject.path())) {
        build_saved(subject).save(subject.path());
    }
    const Table table = Table::open(subject.path());
    const ReferenceStates reference(cubic_co2());
    const std::array truths{reference.at_pressure(5.5e6, 284), reference.at_pressure(5e6, 310),
                            reference.saturated(290, 0.3)};
    constexpr std::array properties{Property::rho, Property::cp, Property::T};
    for (std::size_t n = 0; n < truths.size(); ++n) {
        const double found = look_up(table, parse_pair("p,h"), truths[n])[properties[n]];
        EXPECT_NEAR(found, subject.recorded[n], 1e-10 * found);
        EXPECT_NEAR(found, truths[n][properties[n]], 0.03 * found);
    }
}

// The sanitizers watch this one. A damaged file either does not open, or answers something.
TEST_P(SavedTable, CannotBeDamagedIntoMisbehaving) {
    TableBytes file(Table::open(GetParam().path()).bytes());
    const std::vector<std::byte> sound = file.bytes;
    Random random(6);
    std::size_t opened = 0;
    std::size_t refused = 0;
    for (const TableBytes::Section& section : file.sections()) {
        if (section.name == "info" || section.name.starts_with("saturation")) {
            continue;
        }
        for (const std::uint32_t junk : {~0U, 0x7ff80000U, 1U << 31, 3U}) {
            for (std::size_t at = 0; at + 4 <= section.size;
                 at += 4 * (1 + random.below(section.size / 100 + 2))) {
                file.write(section.offset + at, junk);
            }
            try {
                ASSERT_EQ(exercise(Table::from_bytes(file.sealed()), random), 0U) << section.name;
                ++opened;
            } catch (const FileError&) {
                ++refused;
            }
            file.bytes = sound;
        }
    }
    EXPECT_GT(opened, 3U);
    EXPECT_GT(refused, 3U);
}

Saved saved_mesh(const std::string& kind, const std::string& pair, std::array<double, 3> recorded) {
    return {"mesh_" + kind, "mesh", pair, {{"interpolation", kind}, {"nodes", "60"}}, recorded};
}

INSTANTIATE_TEST_SUITE_P(
    Methods, SavedTable,
    testing::Values(Saved{"uniform",
                          "uniform",
                          "p,T",
                          {{"nodes", "6x12"}},
                          {833.863174298, 1415.20540270, 290.000000006}},
                    Saved{"quadtree",
                          "quadtree",
                          "rho,u",
                          {{"patches", "60"}},
                          {834.477296320, 1424.04529957, 290.000000006}},
                    Saved{"bezier",
                          "bezier",
                          "p,T",
                          {{"patches", "16"}},
                          {834.091759875, 1414.12067206, 290.000000006}},
                    Saved{"biquadratic",
                          "biquadratic",
                          "p,h",
                          {{"nodes", "5x14"}},
                          {834.523318487, 1413.90931879, 290.000000006}},
                    saved_mesh("shepard", "p,h", {850.524118652, 1403.18838846, 289.755628226}),
                    saved_mesh("bicubic", "T,s", {834.492286065, 1414.93011040, 290.000000006}),
                    saved_mesh("rbf", "p,h", {832.405299243, 1425.11771259, 289.999993369}),
                    Saved{"data", "", "", {}, {834.361416169, 1418.38182526, 289.982189517}},
                    Saved{"data_dome", "", "", {}, {831.879369225, 1418.85611528, 290.000000630}}),
    testing::PrintToStringParamName());

TEST(SavedTables, NameAnIndexThatLeadsNowhere) {
    for (const auto& [label, section, word] : {std::tuple{"mesh_rbf", "mesh.triangles", 0},
                                               {"mesh_rbf", "mesh.triangles", 3},
                                               {"mesh_rbf", "mesh.nodes", 2},
                                               {"mesh_rbf", "mesh.stencils", 5},
                                               {"mesh_rbf", "landmarks.p,T", 1},
                                               {"bezier", "quadtree.index", 0},
                                               {"uniform", "uniform.origins", 3}}) {
        TableBytes file(Table::open(Saved{label}.path()).bytes());
        file.write(file.section(section).offset + 4 * word, std::uint32_t{100'000});
        EXPECT_THAT(message_of<FileError>([&] { Table::from_bytes(file.sealed()); }),
                    testing::HasSubstr(section));
    }
}

}  // namespace
}  // namespace fluidtab::test
