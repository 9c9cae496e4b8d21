#include "fit/mixture/verification.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "fit/mixture/channels.hpp"
#include "fit/mixture/references.hpp"

namespace fluidtab::mixtures {
namespace {

// The table's answer, and then its answers for inputs that are off by the tolerance: the first
// input down and up, and the second down and up.
using Neighbourhood = std::array<Answers, 5>;

Neighbourhood look_around(const Table& table, Pair pair, const Answers& reference) {
    const auto input = [&](Property property, double sign) {
        const double scale =
            scale_of(property, reference[property], reference[Property::T], table.info().constants);
        const double value = reference[property] + sign * table.info().tolerance * scale;
        return Value{property, property == Property::Q ? std::clamp(value, 0.0, 1.0) : value};
    };
    const auto moved = [&](double first, double second) {
        return look_up(table, input(pair.first, first), input(pair.second, second));
    };
    return {moved(0, 0), moved(-1, 0), moved(1, 0), moved(0, -1), moved(0, 1)};
}

// Whether the table can be asked for the reference by this pair.
bool fixes_state(const Table& table, Pair pair, const Answers& reference) {
    if (pair.first == Property::p) {
        return pair.second != Property::Q || reference.two_phase();
    }
    // Only the lower of two pressures is answered, and p has no slack at the ends of its range.
    const Interval covered = covered_pressures(table);
    const double p = reference[Property::p];
    const auto T_at = [&](double factor) {
        return table.get(Property::T, Pressure{p * factor}, Quality{reference[Property::Q]});
    };
    const double slack = 2 * table.info().tolerance * reference[Property::T];
    return T_at(std::min(1.05, covered.max / p)) - T_at(1) > slack &&
           T_at(1) - T_at(std::max(0.95, covered.min / p)) > slack;
}

class Tally {
public:
    explicit Tally(const Table& table) : table_(&table) {}

    void add(const Answers& reference) {
        for (const Pair pair : table_->pairs()) {
            const bool refused = reference.status != Status::ok;
            if (refused ? pair != Pair{Property::p, Property::T}
                        : !fixes_state(*table_, pair, reference)) {
                continue;
            }
            const Neighbourhood around = look_around(*table_, pair, reference);
            Refusals& refusals = refusals_[name(pair)];
            ++refusals.asked;
            if (around[0].status == Status::ok) {
                compare(pair, reference, around);
            } else if (refused || !answers_beside(around)) {
                ++refusals.count;
                refusals.example = measurement(name(pair), "status", reference);
            }
        }
    }

    std::vector<Measurement> measurements() const {
        std::vector<Measurement> all;
        for (const auto& [key, worst] : worst_) {
            all.push_back(worst);
        }
        for (const auto& [pair, refusals] : refusals_) {
            if (refusals.count > 0) {
                all.push_back(refusals.example);
                all.back().error =
                    static_cast<double>(refusals.count) / static_cast<double>(refusals.asked);
            }
        }
        return all;
    }

private:
    struct Refusals {
        std::size_t asked = 0;
        std::size_t count = 0;
        Measurement example;
    };

    // By Q or by T, a state on an edge of the range may be just beyond the table's.
    static bool answers_beside(const Neighbourhood& around) {
        return std::any_of(around.begin(), around.end(),
                           [](const Answers& one) { return one.status == Status::ok; });
    }

    static Measurement measurement(std::string pair, std::string quantity, const Answers& at) {
        return {.pair = std::move(pair),
                .quantity = std::move(quantity),
                .p = at[Property::p],
                .T = at[Property::T],
                .Q = at[Property::Q]};
    }

    void compare(Pair pair, const Answers& reference, const Neighbourhood& around) {
        constexpr PropertySet of_equilibrium{Property::c, Property::kappa, Property::alpha,
                                             Property::mu_JT};
        const Info& info = table_->info();
        for (std::size_t n = 0; n < property_count; ++n) {
            const auto property = static_cast<Property>(n);
            if (info.properties.contains(property) && property != pair.first &&
                property != pair.second) {
                judge(
                    pair, {n, std::string(name(property)), of_equilibrium.contains(property)},
                    reference, around,
                    scale_of(property, reference[property], reference[Property::T], info.constants),
                    limit_factor_of(property), [&](const Answers& one) { return one[property]; });
            }
        }
        for (const Side side : sides) {
            const Quantity quantity{property_count + index(side),
                                    "x_" + region_name(region_of(side))};
            for (std::size_t i = 0; i < reference.fractions[index(side)].size(); ++i) {
                judge(pair, quantity, reference, around, 1, 1,
                      [&](const Answers& one) { return one.fractions[index(side)][i]; });
            }
        }
    }

    struct Quantity {
        std::size_t rank;
        std::string name;
        bool jumps = false;  // at the bubble and dew lines
    };

    static bool is_inside(const Answers& one) {
        return one[Property::Q] > 0 && one[Property::Q] < 1;
    }

    template <class Of>
    void judge(Pair pair, const Quantity& quantity, const Answers& reference,
               const Neighbourhood& around, double scale, double factor, Of of) {
        const double truth = of(reference);
        const double answer = of(around[0]);
        // Within the tolerance of a line the table may be on its other side. It then lacks a phase,
        // and the outputs that jump there cannot be compared.
        const auto comparable = [&](const Answers& one) {
            return !std::isnan(of(one)) &&
                   (!quantity.jumps || is_inside(one) == is_inside(reference));
        };
        const bool beside_line = std::any_of(around.begin(), around.end(), [&](const Answers& one) {
            return one.status == Status::ok && is_inside(one) != is_inside(around[0]);
        });
        if (std::isnan(truth) || (beside_line && !comparable(around[0]))) {
            return;
        }
        double limit = factor * table_->info().tolerance;
        if (beside_line || reference.two_phase()) {
            const auto change = [&](std::size_t n) {
                return comparable(around[n]) ? std::abs(of(around[n]) - answer) : 0;
            };
            limit += (std::max(change(1), change(2)) + std::max(change(3), change(4))) / scale;
        }
        const double error = std::isnan(answer) ? HUGE_VAL : std::abs(answer - truth) / scale;
        const auto [entry, is_new] = worst_.try_emplace({name(pair), quantity.rank});
        Measurement& worst = entry->second;
        if (is_new || error / limit > worst.error / worst.limit) {
            worst = measurement(name(pair), quantity.name, reference);
            worst.error = error;
            worst.limit = limit;
        }
    }

    const Table* table_;
    std::map<std::pair<std::string, std::size_t>, Measurement> worst_;
    std::map<std::string, Refusals> refusals_;
};

// The most by which a bubble point lies above its dew point, which it never may.
Measurement order_of_lines(const Table& table) {
    constexpr int pressures = 2000;
    const Interval range = covered_pressures(table);
    Measurement worst{.pair = "p,Q", .quantity = "glide"};
    for (int n = 0; n <= pressures; ++n) {
        const Pressure p{range.min * std::pow(range.max / range.min, 1.0 * n / pressures)};
        const double dew = table.get(Property::T, p, Quality{1});
        if (const double excess = table.get(Property::T, p, Quality{0}) / dew - 1;
            excess > worst.error) {
            worst.error = excess;
            worst.p = p.value;
            worst.T = dew;
        }
    }
    return worst;
}

}  // namespace

Accuracy verify_table(const Table& table, Flasher& flasher, std::size_t states, Draw draw) {
    flasher.stage("verifying on " + std::to_string(states) + " fresh states");
    std::seed_seq seed{draw.seed, draw.seed >> 32, std::uint64_t{draw.for_builder}};
    ReferenceSampler sampler(table, flasher, seed);
    Tally tally(table);
    Accuracy accuracy;
    const Failures& failures = sampler.failures();
    while (accuracy.states < states) {
        if (const std::optional<Answers> reference = sampler.next()) {
            tally.add(*reference);
            ++accuracy.states;
        } else if (failures.count() > std::max<std::size_t>(states / 10, 3)) {
            throw SourceError(failures.sentence("state", accuracy.states + failures.count()) +
                              "; narrow the range");
        }
    }
    accuracy.worst = tally.measurements();
    if (const Measurement order = order_of_lines(table); order.missed()) {
        accuracy.worst.push_back(order);
    }
    if (const Interval covered = covered_pressures(table), range = table.info().p;
        covered.max < range.max) {
        const double percent = 100 * (covered.max - range.min) / (range.max - range.min);
        accuracy.notes.push_back("the table covers " + short_text(percent, 3) +
                                 " % of its range of pressure, and does not cover states above " +
                                 short_text(covered.max) + " Pa");
    }
    if (failures.count() > 0) {
        accuracy.notes.push_back(failures.sentence("state", states + failures.count()));
    }
    accuracy.notes.insert(accuracy.notes.end(), flasher.transport_gaps().begin(),
                          flasher.transport_gaps().end());
    if ((!accuracy.met() || !flasher.transport_gaps().empty()) &&
        !flasher.info().known_flaws.empty()) {
        accuracy.notes.push_back(flasher.info().known_flaws);
    }
    return accuracy;
}

}  // namespace fluidtab::mixtures
