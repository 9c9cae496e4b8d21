// Everything here also runs under ThreadSanitizer, with `make tsan`.
#include <algorithm>
#include <array>
#include <thread>

#include "support/exercise.hpp"
#include "support/matchers.hpp"
#include "support/scratch_folder.hpp"
#include "support/tables.hpp"

namespace fluidtab::test {
namespace {

bool same_bytes(const Table& a, const Table& b) {
    return std::equal(a.bytes().begin(), a.bytes().end(), b.bytes().begin(), b.bytes().end());
}

template <class Work>
void on_four_threads(Work work) {
    std::array<std::jthread, 4> threads;
    for (std::jthread& thread : threads) {
        thread = std::jthread(work);
    }
}

TEST(Threads, TheBytesDoNotDependOnTheirNumber) {
    BuildRequest request = small_request();
    request.threads = 7;
    EXPECT_TRUE(same_bytes(build(VanDerWaals(), request), small_table()));

    request = tiny_request();
    const Table serial = build(VanDerWaals(), request);
    for (const unsigned threads : {0U, 2U, 64U}) {
        request.threads = threads;
        EXPECT_TRUE(same_bytes(build(VanDerWaals(), request), serial)) << threads;
    }
}

TEST(Threads, ASerialSourceAndProgressStayOnTheCallersThread) {
    const auto expect_caller = [caller = std::this_thread::get_id()] {
        EXPECT_EQ(std::this_thread::get_id(), caller);
        return !testing::Test::HasFailure();
    };
    BuildRequest request = tiny_request();
    request.threads = 4;
    request.progress = [&](std::string_view /*stage*/) { return expect_caller(); };
    VanDerWaals gas;
    build(gas, request);

    gas.description.parallel = false;
    gas.spoil_state = [&](SourceState& /*state*/) { expect_caller(); };
    build(gas, request);
}

TEST(Threads, CancellingStopsABuildAtAnyStage) {
    std::size_t polls = 0;
    std::size_t last = 0;
    BuildRequest request = small_request();
    // On one thread, since with more the number of calls depends on the scheduler.
    request.progress = [&](std::string_view stage) {
        EXPECT_FALSE(stage.empty());
        return ++polls < last;
    };
    for (last = 1; last < 100; last *= 3) {
        polls = 0;
        EXPECT_THROW(build(VanDerWaals(), request), Cancelled);
        EXPECT_EQ(polls, last) << "it went on after being told to stop";
    }

    const Progress until_verifying = [](std::string_view stage) {
        return !stage.starts_with("verif");
    };
    request = tiny_request();
    request.threads = 3;
    request.progress = until_verifying;
    EXPECT_THROW(build(VanDerWaals(), request), Cancelled);
    EXPECT_THROW(check(small_table(), VanDerWaals(), {.progress = until_verifying}), Cancelled);
}

TEST(Threads, ShareATableWhileItsFileIsReplaced) {
    const ScratchFolder folder;
    const std::filesystem::path path = folder / "gas.ftab";
    small_table().save(path);
    const Table shared = Table::open(path);
    on_four_threads([&] {
        Random random(1);
        for (int round = 0; round < 10; ++round) {
            EXPECT_EQ(exercise(shared, random), 0U);
            shared.save(path);
            EXPECT_TRUE(same_bytes(Table::open(path), shared));
        }
    });
}

}  // namespace
}  // namespace fluidtab::test
