// Tables of the test gas that many tests share.
#pragma once

#include <filesystem>

#include "fluidtab/build.hpp"
#include "support/van_der_waals.hpp"

namespace fluidtab::test {

/// Liquid, vapour, the dome and the critical point, at a tolerance that is quick to reach.
inline BuildRequest small_request() {
    return {.p = Interval{2e6, 2e7}, .T = Interval{250, 450}, .tolerance = 1e-4, .threads = 1};
}

/// The least that can be built: one surface over a small range of gas.
inline BuildRequest tiny_request() {
    return {.p = Interval{1e6, 2e6},
            .T = Interval{400, 450},
            .tolerance = 1e-4,
            .pairs = {{Property::p, Property::h}},
            .threads = 1};
}

inline const Table& small_table() {
    static const Table table = build(VanDerWaals(), small_request());
    return table;
}

/// small_request()'s table, as the first release wrote it.
inline std::filesystem::path version_1_file() {
    return FLUIDTAB_SOURCE_DIR "/tests/data/format_1.ftab";
}

}  // namespace fluidtab::test
