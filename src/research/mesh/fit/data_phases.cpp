// Finds the saturated rows among a user's states, and gives every other row its phase.
#include <numeric>

#include "base/text.hpp"
#include "research/mesh/fit/data_points.hpp"

namespace fluidtab::plane {
namespace {

// Two rows are at one p and T if both agree this closely, which allows for rounding.
constexpr double twin_distance = 1e-4;
// In Q. A row this far inside the dome is a mixture, and no saturated phase with some noise.
constexpr double least_mixture = 0.02;

// The rows that have p and T and pass the test, by rising p and then T.
template <class Test>
std::vector<std::size_t> rows_by_pressure(const std::vector<LocalState>& states, Test test) {
    std::vector<std::size_t> rows;
    for (std::size_t n = 0; n < states.size(); ++n) {
        if (!std::isnan(states[n].p.value + states[n].T.value) && test(n)) {
            rows.push_back(n);
        }
    }
    std::ranges::stable_sort(rows, {}, [&](std::size_t n) {
        return std::pair{states[n].p.value, states[n].T.value};
    });
    return rows;
}

// Two rows of this Q that no saturation line can join, as p and T rise together along one.
std::optional<std::array<std::size_t, 2>> off_the_line(const std::vector<LocalState>& states,
                                                       double Q) {
    const auto rows =
        rows_by_pressure(states, [&](std::size_t n) { return states[n].Q.value == Q; });
    for (std::size_t n = 1; n < rows.size(); ++n) {
        const double growth = std::log(states[rows[n]].p.value / states[rows[n - 1]].p.value);
        const double warming = std::log(states[rows[n]].T.value / states[rows[n - 1]].T.value);
        // d ln p / d ln T lies between 2 and 100. The rest allows for rounding and noise.
        if (warming > growth / 2 + 2e-3 || warming < growth / 100 - 2e-3) {
            return std::array{rows[n - 1], rows[n]};
        }
    }
    return std::nullopt;
}

// A value that rises from the liquid to the vapour, and obeys the lever rule.
double lever_value(const LocalState& state, Property lever) {
    const double value = (state.*key_member(lever)).value;
    return lever == Property::rho ? 1 / value : value;
}

double quality_between(const LocalState& liquid, const LocalState& vapour,
                       const LocalState& state) {
    for (const Property lever : {Property::h, Property::s, Property::rho, Property::u}) {
        const double start = lever_value(liquid, lever);
        const double Q = (lever_value(state, lever) - start) / (lever_value(vapour, lever) - start);
        if (std::isfinite(Q)) {
            return Q;
        }
    }
    return no_value;
}

}  // namespace

void DataPoints::find_phases(bool labelled) {
    if (const auto odd = off_the_line(states, 0); odd || off_the_line(states, 1)) {
        read_clipped_quality();
    }
    pair_saturated_rows();
    for (const double Q : {0.0, 1.0}) {
        if (const auto odd = off_the_line(states, Q)) {
            throw RequestError(labels({(*odd)[0], (*odd)[1]}) +
                               " are both saturated, but no saturation line joins their p and T; "
                               "correct or remove one");
        }
    }
    for (std::size_t n = 0; n < states.size(); ++n) {
        if (zones[n] == zone::single_phase) {
            supercritical = std::fmin(supercritical, states[n].p.value);
        }
    }
    const bool mixtures = std::ranges::find(zones, zone::two_phase) != zones.end();
    const std::optional<DataDome> dome = DataDome::fit(states, properties, supercritical);
    // The lever rule is only a rough guide through a blend's glide, so its own mixtures are meshed.
    const auto glides = [&](double p) {
        return dome->saturated(1, p).T.value > 1.001 * dome->saturated(0, p).T.value;
    };
    has_dome = dome && !(mixtures && glides(dome->ends().low.p));
    if (has_dome) {
        place_against(*dome);
        properties = properties | PropertySet{Property::Q, Property::phase};
    } else {
        place_without_dome(labelled, mixtures);
    }
}

// Some programs write Q = 0 for any liquid and 1 for any vapour.
void DataPoints::read_clipped_quality() {
    std::size_t repeats = 0;
    for (const double Q : {0.0, 1.0}) {
        for (const auto member : {&LocalState::p, &LocalState::T}) {
            std::vector<double> values;
            for (const LocalState& state : states) {
                if (state.Q.value == Q && !std::isnan((state.*member).value)) {
                    values.push_back((state.*member).value);
                }
            }
            std::ranges::sort(values);
            repeats += values.end() - std::unique(values.begin(), values.end());
        }
    }
    const bool all_have_quality = std::ranges::none_of(
        states, [](const LocalState& state) { return std::isnan(state.Q.value); });
    if (repeats < 3 && !all_have_quality) {
        return;  // a slip in one row
    }
    for (LocalState& state : states) {
        state.Q.value = is_saturated(state) ? no_value : state.Q.value;
    }
    properties.insert(Property::phase);
    notes.emplace_back(
        "the rows with Q = 0 and 1 lie on no saturation line, so those were read as liquid and "
        "vapour");
}

// Listings give the saturated liquid and vapour as two rows at one p and T.
void DataPoints::pair_saturated_rows() {
    const auto rows = rows_by_pressure(states, [&](std::size_t n) {
        return zones[n] != zone::two_phase && zones[n] != zone::single_phase;
    });
    const std::optional<Property> lever =
        properties.contains(Property::rho) ? Property::rho : lever_among(properties);
    const double spread = lever ? extent(*lever).max - extent(*lever).min : no_value;
    std::vector<std::array<std::size_t, 2>> named;
    std::vector<std::array<std::size_t, 2>> guessed;
    for (std::size_t n = 1; n < rows.size(); ++n) {
        std::size_t liquid = rows[n - 1];
        std::size_t vapour = rows[n];
        const LocalState& a = states[liquid];
        const LocalState& b = states[vapour];
        if (b.p.value > a.p.value * (1 + twin_distance) ||
            std::abs(b.T.value / a.T.value - 1) > twin_distance ||
            (is_saturated(a) && is_saturated(b))) {
            continue;
        }
        if (zones[liquid] != 0 && zones[vapour] != 0) {
            if (zones[liquid] != zones[vapour]) {
                named.push_back(zones[liquid] == zone::liquid ? std::array{liquid, vapour}
                                                              : std::array{vapour, liquid});
            }
        } else if (lever && !is_saturated(a) && !is_saturated(b)) {
            if (lever_value(a, *lever) > lever_value(b, *lever)) {
                std::swap(liquid, vapour);
            }
            const double low = lever_value(states[liquid], *lever);
            const double high = lever_value(states[vapour], *lever);
            if (*lever == Property::rho ? high > 1.2 * low : high - low > 0.05 * spread) {
                guessed.push_back({liquid, vapour});
            }
        }
    }
    // One such pair alone may be a mistake, and is then reported as a duplicate.
    if (named.size() + guessed.size() >= 2) {
        named.insert(named.end(), guessed.begin(), guessed.end());
    }
    for (const auto& [liquid, vapour] : named) {
        zones[liquid] = zone::liquid;
        zones[vapour] = zone::vapour;
        states[liquid].Q.value = 0;
        states[vapour].Q.value = 1;
    }
    if (!named.empty()) {
        notes.push_back(
            "two rows at one p and T were taken as the saturated liquid and vapour; such pairs: " +
            std::to_string(named.size()));
    }
}

void DataPoints::place_against(const DataDome& dome) {
    const DomeEnds& ends = dome.ends();
    std::vector<bool> contrary(states.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        const LocalState& state = states[n];
        const double p = state.p.value;
        if (is_saturated(state) || zones[n] == zone::two_phase) {
            continue;
        }
        if (dome.spans(p)) {
            const LocalState liquid = dome.saturated(0, p);
            const double Q = quality_between(liquid, dome.saturated(1, p), state);
            const Zones side = (std::isnan(Q) ? state.T.value < liquid.T.value : Q < 0.5)
                                   ? zone::liquid
                                   : zone::vapour;
            const bool mixture = Q > least_mixture && Q < 1 - least_mixture &&
                                 std::abs(state.T.value / liquid.T.value - 1) < 10 * twin_distance;
            contrary[n] = zones[n] != 0 && (zones[n] & side) == 0 && !mixture;
            zones[n] = mixture ? zone::two_phase : side;
        } else if (p >= ends.p_clear) {
            // No line parts the phases here, whatever a listing calls them.
            zones[n] = state.T.value < ends.Tc && zones[n] != zone::single_phase &&
                               zones[n] != zone::vapour
                           ? zone::liquid
                           : zone::single_phase;
        } else if (zones[n] == 0) {
            zones[n] = state.T.value < ends.boiling_point(p) ? zone::liquid : zone::vapour;
        }
    }
    drop(contrary, "the saturated rows put it in another phase than the one named");
    notes.push_back("the saturated rows give the dome from " + short_text(ends.low.p) + " to " +
                    short_text(ends.high.p) + " Pa, where two-phase states follow the lever rule");
    if (const auto count = std::ranges::count(zones, zone::two_phase); count > 0) {
        notes.push_back("rows inside the dome only test the lever rule; such rows: " +
                        std::to_string(count));
    }
}

void DataPoints::place_without_dome(bool labelled, bool mixtures) {
    std::array<std::vector<std::size_t>, 2> sides;
    Zones named = 0;
    for (std::size_t n = 0; n < states.size(); ++n) {
        if (is_saturated(states[n])) {
            sides[states[n].Q.value == 0 ? 0 : 1].push_back(n);
        }
        named = static_cast<Zones>(named | (zones[n] & zone::single_phase));
        if (zones[n] == zone::two_phase && std::isnan(states[n].Q.value)) {
            throw RequestError(label(n) +
                               " is two-phase, but has no Q, and no saturated rows give one");
        }
    }
    const bool bounded = !sides[0].empty() && !sides[1].empty();
    const auto along = properties.contains(Property::p) ? &LocalState::p : &LocalState::T;
    std::vector<bool> unknown(states.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        const auto nearest = [&](std::size_t side) -> const LocalState& {
            return states[std::ranges::min(sides[side], {}, [&](std::size_t other) {
                return std::abs((states[other].*along).value - (states[n].*along).value);
            })];
        };
        if (zones[n] == 0 && bounded) {
            const double Q = quality_between(nearest(0), nearest(1), states[n]);
            zones[n] = Q < 0.5 ? zone::liquid : zone::vapour;
            unknown[n] = std::isnan(Q);
        } else if (zones[n] == 0) {
            unknown[n] = labelled && named == zone::single_phase;
            zones[n] = labelled && named != 0 ? named : zone::single_phase;
        } else if (mixtures && is_saturated(states[n])) {
            zones[n] |= zone::two_phase;
        }
    }
    drop(unknown, "its phase is not given");
    if (!mixtures && !(sides[0].empty() && sides[1].empty())) {
        notes.emplace_back(
            "two-phase states are not covered: a dome needs p, T and one of rho, h and s, for the "
            "saturated liquid and vapour at two pressures or more");
    }
}

}  // namespace fluidtab::plane
