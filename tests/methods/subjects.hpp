// What the tests of the methods share.
#pragma once

#include "fluidtab/build.hpp"
#include "fluidtab/sources.hpp"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"

namespace fluidtab::test {

inline const Source& cubic_co2() {
    static const std::unique_ptr<Source> source = make_source(Equation::pr, {.name = "CO2",
                                                                             .M = 0.04401,
                                                                             .Tc = 304.13,
                                                                             .pc = 7.3773e6,
                                                                             .omega = 0.2239,
                                                                             .cp = {520, 1.1}});
    return *source;
}

inline constexpr Range dense_gas{{2e6, 6e6}, {330, 450}};
inline constexpr Range round_the_dome{{2e6, 2e7}, {250, 450}};
inline constexpr Range across_the_dome{{2e6, 5e6}, {250, 330}};

inline Table table_of(const std::string& method, const std::string& pair, Range range,
                      double tolerance, const Parameters& options = {}, unsigned threads = 1) {
    return build(cubic_co2(), {.p = range.p,
                               .T = range.T,
                               .tolerance = tolerance,
                               .pairs = {parse_pair(pair)},
                               .method = method,
                               .options = options,
                               .threads = threads});
}

inline std::string detail(const Table& table, const std::string& label) {
    const Parameters details(table.info().details.begin(), table.info().details.end());
    return details.at(label);
}

inline State look_up(const Table& table, Pair pair, const State& like, Options options = {}) {
    return table.at(input(like, pair.first), input(like, pair.second), options);
}

}  // namespace fluidtab::test
