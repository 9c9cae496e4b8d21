// Drives every look-up path of a table whose contents may be nonsense, for the sanitizers to watch.
#pragma once

#include <array>
#include <vector>

#include "fluidtab/table.hpp"
#include "support/random.hpp"

namespace fluidtab::test {

/// Returns how many answers break a rule that holds for any file that opens: a status is one that
/// the options allow, and a batch counts the states that it flags.
inline std::size_t exercise(const Table& table, Random& random) {
    using enum Property;
    constexpr std::size_t count = 8;
    constexpr std::array<Output, 12> outputs{T,        rho,
                                             p,        s,
                                             c,        Q,
                                             cp,       mu,
                                             sigma,    Output{T, p, s},
                                             c_vapour, Output{T, p, s}.derivative(p, s)};
    const Info& info = table.info();
    const double energy = info.constants.gas_constant * info.constants.Tc;
    const auto draw = [&](Property property) {
        const Interval range = property == p     ? info.p
                               : property == T   ? info.T
                               : property == rho ? info.rho
                               : property == s   ? info.s
                               : property == Q   ? Interval{0, 1}
                                                 : Interval{-energy, 6 * energy};
        return range.min + random.uniform(-0.1, 1.1) * (range.max - range.min);
    };

    std::size_t faults = 0;
    for (const Pair pair : table.pairs()) {
        std::array<double, count> first{};
        std::array<double, count> second{};
        for (std::size_t n = 0; n < count; ++n) {
            first[n] = draw(pair.first);
            second[n] = draw(pair.second);
        }
        std::array<std::array<double, count>, outputs.size()> values{};
        std::vector<Column> columns;
        for (std::size_t n = 0, used = 1 + random.below(outputs.size()); n < used; ++n) {
            columns.push_back({outputs[n], values[n].data()});
        }
        std::array<Status, count> statuses{};
        std::size_t flagged = table.eval(count, {pair.first, first.data()},
                                         {pair.second, second.data()}, columns, statuses.data());
        for (const Status status : statuses) {
            flagged -= status == Status::ok ? 0U : 1U;
            faults += status == Status::clamped || status == Status::extrapolated ? 1U : 0U;
        }
        faults += flagged == 0 ? 0U : 1U;

        const Value a{pair.first, first[0]};
        const Value b{pair.second, second[0]};
        const State state = table.at(a, b, Options{static_cast<Outside>(random.below(3))});
        faults += name(state.status).empty() ? 1U : 0U;
        faults += name(table.at(a, b, PropertySet{T, phase}).phase).empty() ? 1U : 0U;
    }
    faults +=
        name(table.flow(Density{draw(rho)}, InternalEnergy{draw(u)}).status).empty() ? 1U : 0U;
    return faults;
}

}  // namespace fluidtab::test
