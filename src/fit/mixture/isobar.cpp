#include "fit/mixture/isobar.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace fluidtab::mixtures {
namespace {

struct Neighbours {
    std::vector<double> fractions;
    std::vector<const Sample*> samples;

    void add(const Isobar::Entry& entry) {
        fractions.push_back(entry.first);
        samples.push_back(&entry.second);
    }
};

// The two samples around an inner fraction, and then up to one more beyond each of them.
Neighbours neighbours_of(const std::map<double, Sample>& samples, double fraction) {
    const auto above = samples.lower_bound(fraction);
    Neighbours around;
    around.add(*std::prev(above));
    around.add(*above);
    const auto add_outer = [&](const auto& inner, const auto& end) {
        const double least = 0.2 * std::abs(inner->first - fraction);
        const auto outer = std::find_if(inner, end, [&](const Isobar::Entry& entry) {
            return std::abs(entry.first - inner->first) > least;
        });
        if (outer != end) {
            around.add(*outer);
        }
    };
    add_outer(std::make_reverse_iterator(above), samples.rend());
    add_outer(above, samples.end());
    return around;
}

// A cubic's weights, or a line's where the cubic would leave the nearest two samples' span.
std::vector<double> safe_weights(const Neighbours& around, double fraction, Property imposed) {
    std::vector<double> weights = lagrange_weights(around.fractions, fraction);
    double value = 0;
    for (std::size_t n = 0; n < weights.size(); ++n) {
        value += weights[n] * around.samples[n]->whole(imposed);
    }
    if (value > around.samples[0]->whole(imposed) && value < around.samples[1]->whole(imposed)) {
        return weights;
    }
    return lagrange_weights(std::span(around.fractions).first(2), fraction);
}

}  // namespace

// Short steps keep the density on its branch: an equation of state has false roots in the dome.
std::optional<Sample> Isobar::march(const Sample& from, double T) {
    constexpr double longest_step = 0.12;    // in ln T
    constexpr double largest_change = 0.15;  // in ln rho
    Sample last = from;
    for (int failures = 0; failures < 6;) {
        const PhaseSample& phase = last.phase(last.side());
        const double slope = -phase.alpha() * last.T;
        const double longest =
            std::min(longest_step, largest_change / std::abs(slope)) / (1 << failures);
        const double distance = std::log(T / last.T);
        const double step = std::clamp(distance, -longest, longest);
        std::optional<Sample> next = flasher_->single_phase(
            last.p, (step == distance ? T : last.T * std::exp(step)) * (1 + 1e-9 * failures),
            last.side(), phase.state.rho * std::exp(slope * step));
        if (!next) {
            ++failures;
        } else if (step == distance) {
            return next;
        } else {
            last = std::move(*next);
        }
    }
    return std::nullopt;
}

bool Isobar::find_edges(Envelope& envelope, std::size_t band, double x, double ceiling) {
    const BandOutline& outline = envelope.bands()[band];
    const auto set_edges = [&](Region region, const std::optional<Sample>& cold,
                               const std::optional<Sample>& hot) {
        if (cold && hot) {
            samples_[index(region)] = {{0.0, *cold}, {1.0, *hot}};
        }
        return cold && hot;
    };
    const double p = pressure_at(x, envelope.pc());
    std::optional<Sample> hottest;
    for (int tries = 0; !hottest && tries < 3; ++tries) {
        const double ideal_gas = p / (flasher_->info().constants.gas_constant * ceiling);
        hottest = flasher_->single_phase(p, ceiling * (1 + 1e-9 * tries), Side::vapour, ideal_gas);
    }
    if (!outline.has(Region::dome)) {
        return hottest &&
               set_edges(Region::vapour, march(*hottest, margin::vapour_floor * envelope.T_min()),
                         hottest);
    }

    const Sample* cold = envelope.cold_edge(band, x);
    const Sample* dew = envelope.dew_point(x);
    if (cold == nullptr || dew == nullptr || !set_edges(Region::dome, *cold, *dew) ||
        !set_edges(Region::vapour, dew->alone(Side::vapour), hottest)) {
        return false;
    }
    if (!outline.has(Region::liquid)) {
        return true;
    }
    const Sample boiling = cold->alone(Side::liquid);
    return set_edges(Region::liquid, march(boiling, margin::liquid_floor * envelope.T_min()),
                     boiling);
}

double Isobar::fraction_of(Region region, const Sample& sample) const {
    const bool by_share = native_ == Property::Q || native_ == Property::Q_mole;
    const Property property = by_share && region != Region::dome ? Property::T : native_;
    const double cold = samples_[index(region)].begin()->second.whole(property);
    const double hot = samples_[index(region)].rbegin()->second.whole(property);
    return (sample.whole(property) - cold) / (hot - cold);
}

std::optional<Sample> Isobar::attempt(Region region, double fraction, Held held, bool bisect) {
    const Neighbours around = neighbours_of(samples_[index(region)], fraction);
    const bool by_T = region != Region::dome || held == Held::temperature;
    const std::vector<double> weights =
        bisect ? std::vector{0.5, 0.5}
               : safe_weights(around, fraction, by_T ? Property::T : Property::Q_mole);
    double T = 0;
    for (std::size_t n = 0; n < weights.size(); ++n) {
        T += weights[n] * around.samples[n]->T;
    }
    if (region != Region::dome) {
        return march(nearest_entry(samples_[index(region)], fraction)->second, T);
    }
    Split aim = combine(std::span(around.samples).first(weights.size()), weights);
    aim.T = T;
    aim.Q_mole = std::clamp(aim.Q_mole, 0.0, 1.0);
    std::optional<Sample> sample = flasher_->flash(held, aim);
    // With no test of stability, a flash by fraction may settle on a false root: a thin liquid.
    const auto density = [](const Sample& one) { return one.phase(Side::liquid).state.rho; };
    const double least = 0.8 * std::min(density(*around.samples[0]), density(*around.samples[1]));
    return sample && held == Held::fraction && density(*sample) < least ? std::nullopt : sample;
}

// A true state lies between its neighbours in temperature and in vapour fraction too.
bool Isobar::insert(Region region, Sample sample) {
    const double fraction = fraction_of(region, sample);
    if (!(fraction > 0 && fraction < 1)) {
        return false;
    }
    Samples& samples = samples_[index(region)];
    const auto above = samples.lower_bound(fraction);
    const auto is_between = [&](Property property, double noise) {
        return Interval{std::prev(above)->second.whole(property) - noise,
                        above->second.whole(property) + noise}
            .contains(sample.whole(property));
    };
    return is_between(Property::T, 1e-7 * sample.T) &&
           (region != Region::dome || is_between(Property::Q_mole, 1e-6)) &&
           samples.emplace(fraction, std::move(sample)).second;
}

Isobar::Entry* Isobar::near(Region region, double fraction, double slack) {
    constexpr int max_tries = 40;
    // Each failure changes the kind of flash, and every other one moves the aim, by this much
    // slack.
    constexpr std::array offsets{0.0, 0.0, 0.6, 0.6, -0.6, -0.6};
    std::size_t failures = 0;
    for (int tries = 0; tries < max_tries && failures < offsets.size(); ++tries) {
        const auto nearest = nearest_entry(samples_[index(region)], fraction);
        if (std::abs(nearest->first - fraction) <= slack) {
            return &*nearest;
        }
        // So does slow progress, as where T or Q_mole hardly changes with the fraction.
        const bool switched = (failures % 2 == 1) != (tries >= 6 && tries % 4 >= 2);
        std::optional<Sample> sample =
            attempt(region, fraction + offsets[failures] * slack,
                    switched ? other(flasher_->preferred()) : flasher_->preferred(),
                    tries >= 6 && tries % 2 == 0);
        failures += sample && insert(region, std::move(*sample)) ? 0U : 1U;
    }
    return nullptr;
}

std::string Isobar::place_of(Region region, double fraction) const {
    const Neighbours around = neighbours_of(samples_[index(region)], fraction);
    const double share = lagrange_weights(std::span(around.fractions).first(2), fraction)[1];
    return place_text(around.samples[0]->p,
                      std::lerp(around.samples[0]->T, around.samples[1]->T, share));
}

BandSamples::BandSamples(Flasher& flasher, Envelope& envelope, std::size_t band, Property native,
                         double ceiling, const FluidConstants& fluid)
    : flasher_(&flasher),
      envelope_(&envelope),
      band_(band),
      native_(native),
      ceiling_(ceiling),
      fluid_(fluid) {}

Interval BandSamples::x() const {
    return {pressure_coordinate(outline().p.min, pc()), pressure_coordinate(outline().p.max, pc())};
}

Isobar* BandSamples::find(double x) {
    const auto [entry, is_new] = isobars_.try_emplace(x);
    std::optional<Isobar>& isobar = entry->second;
    if (is_new && !isobar.emplace(*flasher_, native_).find_edges(*envelope_, band_, x, ceiling_)) {
        isobar.reset();
    }
    return isobar ? &*isobar : nullptr;
}

Isobar& BandSamples::at(double x) {
    if (Isobar* isobar = find(x)) {
        return *isobar;
    }
    throw SourceError(
        "the source fails on the bubble line, the dew line or an end of the "
        "temperature range at p = " +
        short_text(pressure_at(x, pc())) + " Pa (" + flasher_->last_failure() +
        "); narrow the range");
}

}  // namespace fluidtab::mixtures
