#include "fit/mixture/flasher.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"

namespace fluidtab {

SourceState MixtureSource::state(const SourcePoint& point) {
    std::vector<double> overall;
    for (const Component& component : mixture().components) {
        overall.push_back(component.mole_fraction);
    }
    return phase(point, overall);
}

SourceState MixtureSource::saturated(double /*T*/, Side /*side*/) {
    throw SourceError(info().fluid + " is a mixture, and this works for pure fluids only");
}

namespace mixtures {
namespace {

constexpr double least_density_gap = 0.02;
constexpr double balance_tolerance = 1e-7;

void expect(bool condition, const char* otherwise) {
    if (!condition) {
        throw SourceError(otherwise);
    }
}

// Each transport property of a sample's phases, and where the sample keeps it.
std::vector<std::pair<Property, double*>> transport_slots(Sample& sample) {
    std::vector<std::pair<Property, double*>> slots;
    for (const Side side : sides) {
        if (Transport& transport = sample.phases[index(side)].transport; sample.has(side)) {
            slots.emplace_back(of_phase(Property::mu, side), &transport.mu);
            slots.emplace_back(of_phase(Property::k, side), &transport.k);
        }
    }
    if (sample.two_phase()) {
        slots.emplace_back(Property::sigma, &sample.sigma);
    }
    return slots;
}

bool usable(double transport_value) {
    return transport_value > 0 && std::isfinite(transport_value);
}

}  // namespace

Flasher::Flasher(const MixtureSource& source, Progress progress)
    : owned_(source.clone()),
      source_(dynamic_cast<MixtureSource*>(owned_.get())),
      info_(source.info()),
      mixture_(source.mixture()),
      progress_(std::move(progress)) {
    expect(source_ != nullptr, "the clone of a mixture's source must be a MixtureSource");
    double sum = 0;
    for (const Component& component : mixture_.components) {
        expect(component.mole_fraction > 0 && component.molar_mass > 0,
               "every component of a mixture needs a positive mole fraction and molar mass");
        sum += overall_.emplace_back(component.mole_fraction);
    }
    expect(overall_.size() >= 2 && overall_.size() <= max_components && std::abs(sum - 1) < 1e-9,
           "a mixture has 2 to 50 components, whose mole fractions sum to 1");
    for (const Side side : sides) {
        if (info_.has_viscosity) {
            transport_.insert(of_phase(Property::mu, side));
        }
        if (info_.has_conductivity) {
            transport_.insert(of_phase(Property::k, side));
        }
    }
    if (info_.has_surface_tension) {
        transport_.insert(Property::sigma);
    }
}

void Flasher::stage(std::string text) {
    stage_ = std::move(text);
    poll();
}

void Flasher::poll() const {
    if (progress_ && !progress_(stage_)) {
        throw Cancelled();
    }
}

template <class Work>
std::optional<Sample> Flasher::guarded(Work work) {
    poll();
    try {
        return work();
    } catch (const Cancelled&) {
        throw;
    } catch (const std::exception& error) {
        last_failure_ = error.what();
        return std::nullopt;
    }
}

// Newton's method on the density, which must stay on a mechanically stable branch.
PhaseSample Flasher::solve_phase(SourcePoint point, std::vector<double> fractions) {
    constexpr int max_steps = 30;
    for (int count = 1;; ++count) {
        SourceState state = source_->phase(point, fractions);
        expect(state.rho > 0 && state.dp_drho > 0 && state.cv > 0 &&
                   std::isfinite(state.u + state.s + state.p + state.cp()),
               "a phase is unstable, or has no properties");
        const double step = (point.p - state.p) / (state.rho * state.dp_drho);
        if (std::abs(step) < (count < max_steps ? 1e-10 : 1e-6)) {
            state.p = point.p;
            double M = 0;
            for (std::size_t i = 0; i < fractions.size(); ++i) {
                M += fractions[i] * mixture_.components[i].molar_mass;
            }
            return {state, std::move(fractions), M, {}};
        }
        expect(count < max_steps, "no density gives this pressure");
        point.rho = state.rho * (1 + std::clamp(step, -0.2, 0.2));
    }
}

Sample Flasher::tested(const Split& split) {
    expect(split.liquid.size() == overall_.size() && split.vapour.size() == overall_.size() &&
               split.T > 0 && Interval{0, 1}.contains(split.Q_mole) && split.rho_vapour > 0,
           "the flash gave no complete state");
    expect(std::log(split.rho_liquid / split.rho_vapour) > least_density_gap,
           "the flash gave the trivial solution, with two equal phases");
    for (std::size_t i = 0; i < overall_.size(); ++i) {
        const double total = std::lerp(split.liquid[i], split.vapour[i], split.Q_mole);
        expect(std::abs(total - overall_[i]) < balance_tolerance &&
                   std::min(split.liquid[i], split.vapour[i]) > -balance_tolerance,
               "the flash's phases do not add up to the mixture");
    }
    Sample sample{.p = split.p, .T = split.T, .Q_mole = split.Q_mole};
    auto& [liquid, vapour] = sample.phases;
    liquid = solve_phase({split.rho_liquid, split.T, split.p, Side::liquid}, split.liquid);
    vapour = solve_phase({split.rho_vapour, split.T, split.p, Side::vapour}, split.vapour);
    expect(std::abs(liquid.state.rho / split.rho_liquid - 1) < 1e-4 &&
               std::abs(vapour.state.rho / split.rho_vapour - 1) < 1e-4,
           "the flash's phases are not at the pressure asked for");
    sample.Q = split.Q_mole * vapour.M / std::lerp(liquid.M, vapour.M, split.Q_mole);
    return sample;
}

std::optional<Sample> Flasher::flash(Held held, const Split& aim) {
    std::optional<Sample> sample = guarded([&] {
        const Split* guess = aim.liquid.empty() ? nullptr : &aim;
        std::optional<Split> split = held == Held::fraction
                                         ? source_->at_fraction(aim.p, aim.Q_mole, guess)
                                         : source_->at_temperature(aim.p, aim.T, guess);
        if (!split) {
            throw SourceError("the flash found one phase only");
        }
        split->p = aim.p;
        if (held == Held::fraction) {
            split->Q_mole = aim.Q_mole;
        }
        return tested(*split);
    });
    ++flashes_;
    rejected_ += sample ? 0U : 1U;
    return sample;
}

std::optional<Sample> Flasher::single_phase(double p, double T, Side side, double rho) {
    return guarded([&] {
        Sample sample{.p = p, .T = T};
        sample.phases[index(side)] = solve_phase({rho, T, p, side}, overall_);
        return sample;
    });
}

void Flasher::ask_transport(Sample& sample, double T_factor) {
    const auto attempt = [&](auto&& work) {
        guarded([&] {
            work();
            return std::nullopt;
        });
    };
    for (const Side side : sides) {
        PhaseSample& phase = sample.phases[index(side)];
        if (sample.has(side) &&
            transport_.contains_any({of_phase(Property::mu, side), of_phase(Property::k, side)})) {
            SourceState state = phase.state;
            state.T *= T_factor;
            attempt([&] { phase.transport = source_->phase_transport(state, phase.fractions); });
        }
    }
    if (sample.two_phase() && transport_.contains(Property::sigma)) {
        Split split = sample.split();
        split.T *= T_factor;
        attempt([&] { sample.sigma = source_->interface_tension(split); });
    }
}

void Flasher::add_transport(Sample& sample) {
    if (std::exchange(sample.has_transport, true)) {
        return;
    }
    const auto slots = transport_slots(sample);
    const auto lacking = [&](const std::pair<Property, double*>& slot) {
        return transport_.contains(slot.first) && !usable(*slot.second);
    };
    ask_transport(sample, 1);
    if (std::any_of(slots.begin(), slots.end(), lacking)) {
        ask_transport(sample, 1 + 1e-7);  // a lone failure should not cost the property
    }
    for (const auto& slot : slots) {
        if (lacking(slot)) {
            transport_.erase(slot.first);
            transport_gaps_.push_back("the source gives no " + std::string(name(slot.first)) +
                                      " at " + place_text(sample.p, sample.T));
        }
        *slot.second = transport_.contains(slot.first) ? *slot.second : no_value;
    }
}

}  // namespace mixtures
}  // namespace fluidtab
