// Small tables of the test gas, one of each kind, as tests/data also keeps them.
#pragma once

#include <map>

#include "fluidtab/build.hpp"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"
#include "support/van_der_waals.hpp"

namespace fluidtab::test {

/// Liquid, vapour and the critical point.
inline BuildRequest spline_request() {
    return {.p = Interval{2e6, 2e7},
            .T = Interval{250, 450},
            .tolerance = 1e-4,
            .method = "entropy",
            .threads = 1};
}

/// A tiny network for a dense gas.
inline BuildRequest network_request(Parameters options = {}, double tolerance = 1e-3) {
    options.insert({{"layers", "8"}, {"samples", "120"}, {"epochs", "80"}});
    return {.p = Interval{2e6, 6e6},
            .T = Interval{330, 450},
            .tolerance = tolerance,
            .method = "mlp",
            .options = options,
            .threads = 1};
}

/// `kind` is entropy, mlp or mlp_paper. Each is built once.
inline const Table& table_of_kind(const std::string& kind) {
    static std::map<std::string, Table> tables;
    if (!tables.contains(kind)) {
        const Parameters paper{{"form", "paper"}, {"optimiser", "lm"}, {"split", "50"}};
        tables.emplace(kind, build(VanDerWaals(), kind == "entropy" ? spline_request()
                                                  : kind == "mlp"   ? network_request()
                                                                  : network_request(paper, 1e-2)));
    }
    return tables.at(kind);
}

inline std::string detail_of(const Table& table, const std::string& label) {
    return Parameters(table.info().details.begin(), table.info().details.end()).at(label);
}

/// From the source itself, and clear of the critical point.
inline std::vector<State> single_phase_states(const Info& range, std::size_t count) {
    Random random(3);
    std::vector<State> states = ReferenceStates(VanDerWaals()).draw(range, count, random);
    std::erase_if(states, [&](const State& state) {
        return is_two_phase(state) || near_critical(state, range.constants);
    });
    return states;
}

}  // namespace fluidtab::test
