#include "fit/mixture/references.hpp"

#include <algorithm>
#include <cmath>

#include "fit/limits.hpp"

namespace fluidtab::mixtures {
namespace {

// The source's test for a second phase can cost a hundred flashes.
constexpr std::size_t states_per_stability_test = 12;

Answers no_answers() {
    Answers answers;
    answers.values.fill(no_value);
    return answers;
}

Split guess_from(const Answers& state) {
    constexpr double least = 1e-30;  // a flash takes logarithms
    Split guess{state[Property::p],          state[Property::T],          state[Property::Q_mole],
                state[Property::rho_liquid], state[Property::rho_vapour], state.fractions[0],
                state.fractions[1]};
    for (std::size_t i = 0; i < guess.liquid.size(); ++i) {
        guess.liquid[i] = std::max(guess.liquid[i], least);
        guess.vapour[i] = std::max(guess.vapour[i], least);
    }
    return guess;
}

double phase_value(const PhaseSample& phase, Property property, double molar_gas_constant) {
    const SourceState& state = phase.state;
    switch (property) {
        case Property::Z: return state.p * phase.M / (state.rho * molar_gas_constant * state.T);
        case Property::mu: return phase.transport.mu;
        case Property::k: return phase.transport.k;
        case Property::M: return phase.M;
        case Property::alpha: return phase.alpha();
        case Property::mu_JT: return phase.mu_JT();
        case Property::kappa: return state.rho * state.c_squared() / state.p;
        default: return value_of(state, property);
    }
}

// The whole's cp, cv, mu and k, by the same rules as for a pure fluid.
void add_mixed_properties(const Sample& sample, Answers& reference) {
    std::array<LocalState, 2> phases;
    for (const Side side : sides) {
        for (const Property property :
             {Property::rho, Property::cp, Property::cv, Property::mu, Property::k}) {
            phases[index(side)].*member_of(property) = {reference[of_phase(property, side)]};
        }
    }
    LocalState whole{.rho = {reference[Property::rho]}, .Q = {sample.Q}};
    mix_phases(phases[0], phases[1], whole);
    for (const Property property : {Property::cp, Property::cv, Property::mu, Property::k}) {
        reference[property] = (whole.*member_of(property)).value;
    }
}

}  // namespace

Answers look_up(const Table& table, Value first, Value second) {
    Answers answers = no_answers();
    std::vector<Column> columns;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (table.info().properties.contains(static_cast<Property>(n))) {
            columns.push_back({static_cast<Property>(n), &answers.values[n]});
        }
    }
    table.eval(1, {first.property, &first.value}, {second.property, &second.value}, columns,
               &answers.status);
    answers.fractions.fill(std::vector<double>(components(table).size()));
    phase_compositions(table, first, second, answers.fractions[0], answers.fractions[1]);
    return answers;
}

ReferenceSampler::ReferenceSampler(const Table& table, Flasher& flasher, std::seed_seq& seed)
    : table_(&table), flasher_(&flasher), random_(seed) {}

// The standard's distributions differ between libraries.
double ReferenceSampler::uniform() { return static_cast<double>(random_() >> 11) * 0x1p-53; }

double ReferenceSampler::pressure(bool on_edge) {
    const Interval p = covered_pressures(*table_);
    if (on_edge) {
        return uniform() < 0.5 ? p.min : p.max;
    }
    const double pc = table_->info().constants.pc;
    return pressure_at(
        std::lerp(pressure_coordinate(p.min, pc), pressure_coordinate(p.max, pc), uniform()), pc);
}

std::optional<Answers> ReferenceSampler::next() {
    const Interval T = table_->info().T;
    const std::size_t turn = drawn_++ % 10;
    const double p = pressure(uniform() < 0.1);
    const double share = uniform();
    const double beside = 1e-3 + 0.2 * share * share * share;
    switch (turn) {
        case 0:
        case 1: return inside_dome(p, 1e-3 + 0.998 * share);
        case 2: return inside_dome(p, beside);
        case 3: return inside_dome(p, 1 - beside);
        case 4: return inside_dome(p, share < 0.5 ? 0 : 1);
        case 5: return inside_dome(p, uniform() < 0.5 ? -beside : 1 + beside);
        case 6: return at_temperature(p, share < 0.5 ? T.min : T.max);
        default: return at_temperature(p, std::lerp(T.min, T.max, share));
    }
}

// `fraction` spans the enthalpies of the dome within the range. Failing that, any state will do.
std::optional<Answers> ReferenceSampler::inside_dome(double p, double fraction) {
    const Interval T = table_->info().T;
    const Pressure pressure{p};
    const bool on_line = fraction == 0 || fraction == 1;
    const auto end = [&](double Q, double limit) {
        const double h = table_->get(Property::h, pressure, Quality{Q});
        return std::isnan(h) ? table_->get(Property::h, pressure, Temperature{limit}) : h;
    };
    const Answers guess =
        on_line ? look_up(*table_, pressure, Quality{fraction})
                : look_up(*table_, pressure,
                          Enthalpy{std::lerp(end(0, T.min), end(1, T.max), fraction)});
    if (!T.contains(guess[Property::T])) {
        return at_temperature(p, std::lerp(T.min, T.max, uniform()));
    }
    if (!guess.two_phase()) {
        return at_temperature(p, guess[Property::T]);
    }
    return two_phase(guess, on_line ? Held::fraction : flasher_->preferred());
}

std::optional<Answers> ReferenceSampler::at_temperature(double p, double T) {
    Answers guess = look_up(*table_, Pressure{p}, Temperature{T});
    if (guess.status != Status::ok) {
        guess[Property::p] = p;
        guess[Property::T] = T;
        return guess;
    }
    if (guess.two_phase()) {
        return two_phase(guess, Held::temperature);
    }
    std::optional<Sample> sample;
    if (single_phases_++ % states_per_stability_test == 0) {
        sample = flasher_->flash(Held::temperature, {.p = p, .T = T});
    }
    if (!sample) {
        const Side side = std::isnan(guess[Property::rho_liquid]) ? Side::vapour : Side::liquid;
        sample = flasher_->single_phase(p, T, side, guess[Property::rho]);
    }
    if (!sample) {
        failures_.add(p, T, flasher_->last_failure());
        return std::nullopt;
    }
    return complete(std::move(*sample));
}

std::optional<Answers> ReferenceSampler::two_phase(const Answers& guess, Held first) {
    const Split aim = guess_from(guess);
    for (const Held held : {first, other(first)}) {
        std::optional<Sample> sample = flasher_->flash(held, aim);
        if (sample && resembles(*sample, aim)) {
            std::optional<Answers> reference = complete(*sample);
            if (reference && sample->Q > 0 && sample->Q < 1) {
                add_equilibrium_slopes(*sample, held, guess, *reference);
            }
            return reference;
        }
    }
    failures_.add(
        aim.p, aim.T,
        flasher_->last_failure().empty() ? "far from the table's state" : flasher_->last_failure());
    return std::nullopt;
}

std::optional<Answers> ReferenceSampler::complete(Sample sample) {
    using enum Property;
    const Info& info = table_->info();
    if (!info.T.contains(sample.T)) {
        return std::nullopt;
    }
    if (info.properties.contains_any({mu_liquid, mu_vapour, k_liquid, k_vapour, sigma})) {
        flasher_->add_transport(sample);
    }
    const double molar_gas_constant = info.constants.gas_constant * info.constants.molar_mass;
    Answers reference = no_answers();
    for (const Side side : sides) {
        const bool is_all = !sample.two_phase() || sample.Q == (side == Side::liquid ? 0 : 1);
        for (std::size_t n = 0; sample.has(side) && n < phase_properties.size(); ++n) {
            const Property property = phase_properties[n];
            const double value = phase_value(sample.phase(side), property, molar_gas_constant);
            reference[of_phase(property, side)] = value;
            reference[property] = is_all ? value : reference[property];
        }
        reference.fractions[index(side)] = sample.phase(side).fractions;
    }
    for (const Property property : {T, v, h, s, Q, Q_mole}) {
        reference[property] = sample.whole(property);
    }
    reference[p] = sample.p;
    reference[rho] = 1 / reference[v];
    reference[u] = reference[h] - sample.p * reference[v];
    reference[Z] = sample.p * reference[v] / (info.constants.gas_constant * sample.T);
    reference[sigma] = sample.sigma;
    if (sample.two_phase()) {
        add_mixed_properties(sample, reference);
    }
    return reference;
}

// By differences of two more flashes. Where either fails, these outputs are not compared.
void ReferenceSampler::add_equilibrium_slopes(const Sample& sample, Held held, const Answers& guess,
                                              Answers& reference) {
    using enum Property;
    constexpr double step = 2e-5;
    const auto beside = [&](double p_step, double h_step) -> std::optional<Sample> {
        for (const double sign : {1.0, -1.0}) {
            const Answers near = look_up(*table_, Pressure{guess[p] * (1 + sign * p_step)},
                                         Enthalpy{guess[h] + sign * h_step});
            if (near[Q] > 0 && near[Q] < 1) {
                return flasher_->flash(held, guess_from(near));
            }
        }
        return std::nullopt;
    };
    const std::optional<Sample> by_p = beside(step, 0);
    const std::optional<Sample> by_h = beside(0, step * sample.T * reference[cp]);
    if (!by_p || !by_h) {
        return;
    }
    const auto with_changes = [&](Property property) -> Dual {
        const double value = sample.whole(property);
        return {value, by_p->whole(property) - value, by_h->whole(property) - value};
    };
    const Dual pressure{sample.p, by_p->p - sample.p, by_h->p - sample.p};
    const Dual density = 1.0 / with_changes(v);
    reference[c] = std::sqrt(partial(pressure, density, with_changes(s)));
    reference[kappa] = density.value * reference[c] * reference[c] / sample.p;
    reference[alpha] = -partial(density, with_changes(T), pressure) / density.value;
    reference[mu_JT] = partial(with_changes(T), pressure, with_changes(h));
}

}  // namespace fluidtab::mixtures
