// Saving replaces a file in one step, whatever happens meanwhile.
#include <sys/resource.h>

#include <algorithm>
#include <csignal>
#include <fstream>

#include "support/matchers.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

namespace fs = std::filesystem;

class Save : public testing::Test {
protected:
    Save() { std::ofstream(path) << "old"; }

    bool is_old() const {
        std::string text;
        std::ifstream(path) >> text;
        return text == "old" && fs::file_size(path) == 3;
    }
    bool is_new() const {
        const Table saved = Table::open(path);
        return std::equal(saved.bytes().begin(), saved.bytes().end(), table.bytes().begin(),
                          table.bytes().end());
    }
    std::ptrdiff_t files() const {
        return std::distance(fs::directory_iterator(folder.path()), {});
    }

    // For a child process. Past the limit the system sends SIGXFSZ, or fails the write.
    void save_with_room_for_half() const {
        const rlimit no_core{0, 0};
        const rlimit half{table.bytes().size() / 2, table.bytes().size() / 2};
        ::setrlimit(RLIMIT_CORE, &no_core);
        ::setrlimit(RLIMIT_FSIZE, &half);
        table.save(path);
    }

    const Table& table = small_table();
    const ScratchFolder folder;
    const fs::path path = folder / "gas.ftab";
};

TEST_F(Save, ReplacesTheFileAndKeepsItsPermissions) {
    const fs::perms permissions = fs::perms::owner_all | fs::perms::group_read;
    fs::permissions(path, permissions);
    table.save(path);
    EXPECT_TRUE(is_new());
    EXPECT_EQ(fs::status(path).permissions(), permissions);
    EXPECT_EQ(files(), 1);
}

TEST_F(Save, WritesThroughALink) {
    fs::create_symlink(path, folder / "link.ftab");
    table.save(folder / "link.ftab");
    EXPECT_TRUE(fs::is_symlink(folder / "link.ftab"));
    EXPECT_TRUE(is_new());
}

TEST_F(Save, LeavesAnOpenTableOfThatFileWorking) {
    table.save(path);
    const Table mapped = Table::open(path);
    mapped.save(path);
    fs::remove(path);
    EXPECT_EQ(mapped.at(Pressure{5e6}, Temperature{400}).rho,
              table.at(Pressure{5e6}, Temperature{400}).rho);
}

TEST_F(Save, AFullDiskLeavesTheOldFileAndNoOther) {
    const auto fail_to_save = [&] {
        std::signal(SIGXFSZ, SIG_IGN);
        std::fputs(message_of<FileError>([&] { save_with_room_for_half(); }).c_str(), stderr);
        std::_Exit(0);
    };
    EXPECT_EXIT(fail_to_save(), testing::ExitedWithCode(0), "gas.ftab.*too large");
    EXPECT_TRUE(is_old());
    EXPECT_EQ(files(), 1);
}

TEST_F(Save, AKillHalfWayLeavesTheOldFile) {
    const auto die_saving = [&] {
        std::signal(SIGXFSZ, [](int) { std::raise(SIGKILL); });
        save_with_room_for_half();
    };
    EXPECT_EXIT(die_saving(), testing::KilledBySignal(SIGKILL), "");
    EXPECT_TRUE(is_old());
    table.save(path);
    EXPECT_TRUE(is_new());
}

TEST_F(Save, NamesAPlaceThatCannotTakeAFile) {
    EXPECT_THAT(message_of<FileError>([&] { table.save(folder / "absent/gas.ftab"); }),
                testing::HasSubstr("absent/gas.ftab"));
    EXPECT_THAT(message_of<FileError>([&] { table.save(folder.path()); }),
                testing::HasSubstr("folder"));
}

}  // namespace
}  // namespace fluidtab::test
