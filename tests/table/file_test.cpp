// The table file: what is refused, and that no content can do harm.
#include <bit>
#include <fstream>

#include "support/exercise.hpp"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"
#include "support/scratch_folder.hpp"
#include "support/table_bytes.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string refusal_of(std::span<const std::byte> bytes) {
    return message_of<FileError>([&] { Table::from_bytes(bytes); });
}

// The small table with the first `from` in its info replaced by `to`, which is no longer.
TableBytes with_info_edited(const std::string& from, const std::string& to) {
    TableBytes file(small_table().bytes());
    const TableBytes::Section info = file.section("info");
    auto* start = reinterpret_cast<char*>(&file.bytes[info.offset]);
    std::string text(start, info.size);
    text.replace(text.find(from), from.size(), to).resize(info.size, '\n');
    text.copy(start, info.size);
    return file;
}

TEST(File, TheChecksumIsXxh64) {
    // From the reference implementation, for the bytes 0, 1, 2, ...
    std::vector<std::byte> bytes(111);
    for (std::size_t n = 0; n < bytes.size(); ++n) {
        bytes[n] = static_cast<std::byte>(n);
    }
    const auto of_first = [&](std::size_t size) { return checksum(std::span(bytes).first(size)); };
    EXPECT_EQ(of_first(0), 0xEF46DB3751D8E999U);
    EXPECT_EQ(of_first(3), 0xE5C7BB4533BC65DDU);
    EXPECT_EQ(of_first(31), 0xC346D2B59B4D8EE1U);
    EXPECT_EQ(of_first(32), 0xCBF59C5116FF32B4U);
    EXPECT_EQ(of_first(111), 0x666CC5E38345DE58U);
}

TEST(File, TheLayoutIsAsDocumented) {
    TableBytes file(small_table().bytes());
    EXPECT_EQ(std::memcmp(file.bytes.data(),
                          "\x89"
                          "FTAB\r\n\x1a",
                          8),
              0);
    EXPECT_EQ(file.read<std::uint32_t>(TableBytes::version_at), 1U);
    EXPECT_EQ(std::memcmp(file.sealed().data(), small_table().bytes().data(), file.bytes.size()),
              0);
    for (const TableBytes::Section& section : file.sections()) {
        EXPECT_EQ(section.offset % 64, 0U) << section.name;
    }
}

TEST(File, Version1StillOpensAndKeepsItsPromise) {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no other thread runs.
    if (std::getenv("FLUIDTAB_WRITE_TEST_DATA") != nullptr) {
        small_table().save(version_1_file());
    }
    const Table table = Table::open(version_1_file());
    const Info& info = table.info();
    EXPECT_EQ(info.fluid, "Test gas");
    EXPECT_EQ(info.p.max, small_request().p->max);
    EXPECT_EQ(info.constants.Tc, VanDerWaals::Tc);
    EXPECT_THAT(check(table, VanDerWaals(), {.states = 3000, .threads = 1}).misses(),
                testing::IsEmpty());
}

TEST(File, AwkwardTextSurvives) {
    VanDerWaals gas;
    gas.description.fluid = "tab\there\nmethod\tother\\n CO₂";
    gas.description.parameters = {{"a\tb", "\\"}, {"empty", ""}};
    const Table table = build(gas, tiny_request());
    const Info info = Table::from_bytes(table.bytes()).info();
    EXPECT_EQ(info.fluid, gas.description.fluid);
    EXPECT_EQ(info.source_parameters, gas.description.parameters);
}

TEST(File, EveryTruncationIsRefused) {
    const std::span<const std::byte> whole = small_table().bytes();
    EXPECT_THAT(refusal_of({}), HasSubstr("empty"));
    for (std::size_t size = 1; size < whole.size(); size += 1 + size / 8) {
        ASSERT_THAT(refusal_of(whole.first(size)), HasSubstr("truncated")) << size;
    }
    EXPECT_THAT(refusal_of(whole.first(whole.size() - 1)), HasSubstr("truncated"));
    TableBytes longer(whole);
    longer.bytes.emplace_back();
    EXPECT_THAT(refusal_of(longer.bytes), HasSubstr("too long"));
}

TEST(File, EveryFlippedBitIsRefused) {
    TableBytes file(small_table().bytes());
    Random random(1);
    for (std::size_t trial = 0; trial < 200; ++trial) {
        const std::size_t offset = trial < 64 ? trial : random.below(file.bytes.size());
        const auto bit = static_cast<std::byte>(1U << random.below(8));
        file.bytes[offset] ^= bit;
        ASSERT_THAT(refusal_of(file.bytes), HasSubstr(offset < 32 ? "it " : "corrupt")) << offset;
        file.bytes[offset] ^= bit;
    }
}

TEST(File, ANewerFileAsksForAnUpgrade) {
    TableBytes file(small_table().bytes());
    file.write<std::uint32_t>(TableBytes::version_at, 99);
    EXPECT_THAT(refusal_of(file.sealed()), AllOf(HasSubstr("version 99"), HasSubstr("upgrade")));
    EXPECT_THAT(refusal_of(with_info_edited("method\tspline", "method\tmagic").sealed()),
                AllOf(HasSubstr("'magic'"), HasSubstr("upgrade")));
}

TEST(File, UnknownRecordsAreIgnoredAndMissingOnesNamed) {
    EXPECT_NO_THROW(Table::from_bytes(with_info_edited("\ndetail\t", "\nlater\t").sealed()));
    EXPECT_THAT(refusal_of(with_info_edited("\ntolerance\t", "\nlater\t").sealed()),
                HasSubstr("tolerance"));
}

TEST(File, EachArrayMustHaveItsLength) {
    for (const TableBytes::Section& section : TableBytes(small_table().bytes()).sections()) {
        TableBytes file(small_table().bytes());
        file.write<std::uint64_t>(section.offset_at + 8, section.size / 2);
        EXPECT_THAT(refusal_of(file.sealed()), HasSubstr("malformed")) << section.name;
        file.write<std::uint64_t>(section.offset_at + 8, std::uint64_t{0} - section.offset);
        EXPECT_THAT(refusal_of(file.sealed()), HasSubstr("outside the file")) << section.name;
    }
}

TEST(File, OpeningNamesThePathAndTheCause) {
    const ScratchFolder folder;
    const auto refusal = [](const std::filesystem::path& path) {
        return message_of<FileError>([&] { Table::open(path); });
    };
    EXPECT_THAT(refusal(folder / "absent.ftab"),
                AllOf(HasSubstr("absent.ftab"), HasSubstr("No such file")));
    EXPECT_THAT(refusal(folder.path()), HasSubstr("folder"));
    std::ofstream(folder / "states.csv") << "p,h\n1e5,4e5\n";
    EXPECT_THAT(refusal(folder / "states.csv"), HasSubstr("not a fluidtab table"));
    std::filesystem::resize_file(folder / "states.csv", std::uintmax_t{3} << 30);  // a hole
    EXPECT_THAT(refusal(folder / "states.csv"), HasSubstr("2 GiB"));
}

void damage(TableBytes& file, const TableBytes::Section& section, Random& random) {
    const std::array awkward{no_value, HUGE_VAL, -HUGE_VAL, 0.0, -1.0, 1e308, -1e149, 5e-324};
    const std::size_t kind = random.below(8);
    if (kind == 0) {  // another section's contents
        file.write<std::uint64_t>(section.offset_at, 64 * random.below(file.bytes.size() / 64));
    } else if (section.name == "info") {
        for (int n = 0; n < 4; ++n) {
            file.write(section.offset + random.below(500), "0019-e."[random.below(7)]);
        }
    } else {
        const std::size_t words = section.size / sizeof(double);
        for (std::size_t n = 0, count = kind < 4 ? 1 : words; n < count; ++n) {
            const std::size_t at = section.offset + sizeof(double) * random.below(words);
            file.write(at, kind % 3 == 0   ? std::bit_cast<double>(random.bits())
                           : kind % 3 == 1 ? awkward[random.below(awkward.size())]
                                           : file.read<double>(at) * random.uniform(-3, 3));
        }
    }
}

// Under AddressSanitizer this fails on any read beyond the file.
TEST(File, DamageThatPassesTheChecksumDoesNoHarm) {
    const TableBytes good(small_table().bytes());
    const std::vector<TableBytes::Section> sections = good.sections();
    Random random(2);
    constexpr std::size_t trials = 400;
    std::size_t opened = 0;
    for (std::size_t trial = 0; trial < trials; ++trial) {
        TableBytes file = good;
        const TableBytes::Section& section = sections[trial % sections.size()];
        damage(file, section, random);
        try {
            const Table table = Table::from_bytes(file.sealed());
            ++opened;
            ASSERT_EQ(exercise(table, random), 0U) << "trial " << trial << ", " << section.name;
        } catch (const FileError& error) {
            ASSERT_THAT(error.what(), testing::AnyOf(HasSubstr("malformed"), HasSubstr("method")));
        }
    }
    EXPECT_GT(opened, trials / 3);
    EXPECT_LT(opened, trials);
}

}  // namespace
}  // namespace fluidtab::test
