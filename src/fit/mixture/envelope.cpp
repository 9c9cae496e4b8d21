#include "fit/mixture/envelope.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"

namespace fluidtab::mixtures {
namespace {

constexpr double longest_x_step = 0.5;
constexpr double thinnest_band = 1e-4;  // in x; far less than the margins allow for

Line line_over_pressure(Flasher& flasher, double pc, Held held, const Sample& first) {
    const double value = held == Held::fraction ? first.Q_mole : first.T;
    return {pressure_coordinate(first.p, pc), first, longest_x_step,
            [&flasher, pc, held, value](double x, Split guess) {
                guess.p = pressure_at(x, pc);
                (held == Held::fraction ? guess.Q_mole : guess.T) = value;
                return flasher.flash(held, guess);
            }};
}

// The bubble point (Q_mole = 0) or dew point (1) on the isobar of a point of the midline.
std::optional<Sample> edge_beside(Flasher& flasher, const Sample& middle, double Q_mole) {
    const auto on_its_side = [&](const Sample& edge) {
        return (Q_mole - 0.5) * (edge.T - middle.T) > -1e-7 * middle.T;
    };
    Line isobar(0.5, middle, 0.5, [&](double at, Split guess) {
        guess.p = middle.p;
        guess.Q_mole = std::abs(at - Q_mole) < 1e-6 ? Q_mole : at;
        return flasher.flash(Held::fraction, guess);
    });
    if (const Sample* edge = isobar.reach(Q_mole); edge != nullptr && on_its_side(*edge)) {
        return *edge;
    }
    std::optional<Sample> edge = flasher.flash(Held::fraction, {.p = middle.p, .Q_mole = Q_mole});
    return edge && on_its_side(*edge) ? edge : std::nullopt;
}

// Starts high, where a gas that is dissolved in the liquid is least in the way.
std::optional<Line> edge_line(Flasher& flasher, const CriticalPoint& critical, double Q_mole) {
    constexpr double highest_start = 0.85;
    int tries = 3;
    for (auto middle = critical.midline.rbegin(); middle != critical.midline.rend() && tries > 0;
         ++middle) {
        if (middle->p > highest_start * critical.p) {
            continue;
        }
        if (const std::optional<Sample> edge = edge_beside(flasher, *middle, Q_mole)) {
            return line_over_pressure(flasher, critical.p, Held::fraction, *edge);
        }
        --tries;
    }
    return std::nullopt;
}

Line dew_line(Flasher& flasher, const CriticalPoint& critical) {
    if (std::optional<Line> line = edge_line(flasher, critical, 1)) {
        return std::move(*line);
    }
    throw SourceError("the source finds no dew point of " + flasher.info().fluid + " (" +
                      flasher.last_failure() + "); try another equation of state");
}

[[noreturn]] void throw_lost(const Flasher& flasher, const std::string& which, const Line& line,
                             double x, const std::string& remedy) {
    const Sample& last = nearest_entry(line.samples(), x)->second;
    throw SourceError("the source's " + which + " line of " + flasher.info().fluid +
                      " cannot be followed beyond " + place_text(last.p, last.T) + " (" +
                      flasher.last_failure() + "); " + remedy);
}

// Where a line passes T between two of its samples, well within the stagger of the margins.
double crossing(const Flasher& flasher, const std::string& which, Line& line, Interval x,
                double T) {
    const bool rising = line.samples().at(x.min).T < T;
    for (int step = 0; step < 50; ++step) {
        const double middle = std::lerp(x.min, x.max, step % 2 == 0 ? 0.5 : 0.45);
        if (const Sample* sample = line.reach(middle)) {
            if (std::abs(sample->T / T - 1) < 5e-4) {
                return middle;
            }
            ((sample->T < T) == rising ? x.min : x.max) = middle;
        }
    }
    throw_lost(flasher, which, line, x.max, "choose another lowest temperature");
}

// The sampled places of a line within a range.
std::vector<double> places_within(const Line& line, Interval x) {
    std::vector<double> places;
    for (const auto& [at, sample] : line.samples()) {
        if (x.contains(at)) {
            places.push_back(at);
        }
    }
    return places;
}

}  // namespace

Envelope::Envelope(Flasher& flasher, const CriticalPoint& critical, Interval p, double T_min,
                   bool may_raise_T_min)
    : flasher_(&flasher),
      pc_(critical.p),
      p_(p),
      T_min_(T_min),
      dew_(dew_line(flasher, critical)),
      bubble_(edge_line(flasher, critical, 0)) {
    const Interval x{pressure_coordinate(p.min, pc_), pressure_coordinate(p.max, pc_)};
    const double liquid_from = trace_bubble_line(x, may_raise_T_min);
    for (const double end : {x.max, liquid_from}) {
        if (dew_.reach(end) == nullptr) {
            throw_lost(flasher, "dew", dew_, end, "end the pressure range short of that");
        }
    }
    if (liquid_from > x.min) {
        add_bands_without_liquid({x.min, liquid_from});
    }
    if (liquid_from < x.max) {
        add_band(x.max, Region::liquid);
    }
    bands_.back().p.max = p.max;
    for (const double at : places_within(dew_, x)) {
        hottest_dew_point_ = std::max(hottest_dew_point_, dew_.samples().at(at).T);
    }
}

// Returns where the liquid starts: an end of `x` if it is everywhere, or nowhere.
double Envelope::trace_bubble_line(Interval x, bool may_raise_T_min) {
    if (!bubble_) {
        return x.max;
    }
    Line& line = *bubble_;
    const auto lowest = [&]() -> const auto& { return *line.samples().begin(); };
    const auto is_cold = [&](double at) {
        return line.samples().at(at).T < margin::liquid_start * T_min_;
    };
    while (lowest().first > x.min && !is_cold(lowest().first)) {
        const double next = std::max(lowest().first - longest_x_step, x.min);
        if (line.reach(next) == nullptr && !is_cold(lowest().first)) {
            const double workable = std::ceil(1.05 * lowest().second.T);
            if (!may_raise_T_min) {
                throw_lost(*flasher_, "bubble", line, next,
                           "start the temperature range at " + short_text(workable) + " K or more");
            }
            T_min_ = workable;
        }
    }
    if (lowest().first >= x.max) {
        return x.max;
    }
    if (line.reach(x.max) == nullptr) {
        throw_lost(*flasher_, "bubble", line, x.max, "end the pressure range below that");
    }

    const std::vector<double> places = places_within(line, {-HUGE_VAL, x.max});
    const auto cold = std::find_if(places.rbegin(), places.rend(), is_cold);
    if (cold == places.rend() || cold == places.rbegin()) {
        return cold == places.rend() ? x.min : x.max;
    }
    const double start = crossing(*flasher_, "bubble", line, {*cold, *std::prev(cold)},
                                  margin::liquid_start * T_min_);
    return start < x.min + thinnest_band ? x.min : start > x.max - thinnest_band ? x.max : start;
}

void Envelope::add_bands_without_liquid(Interval x) {
    const double floor = margin::vapour_floor * T_min_;
    const auto region_at = [&](double at) {
        return dew_.samples().at(at).T > floor ? Region::dome : Region::vapour;
    };
    // Downwards, until the dew line is too cold and falling: it does not come back.
    double at = x.max;
    double above = -HUGE_VAL;
    while (true) {
        const Sample* dew = dew_.reach(at);
        if (dew == nullptr) {
            throw_lost(*flasher_, "dew", dew_, at, "start the range above that");
        }
        if (at == x.min || (dew->T < floor && dew->T < above)) {
            break;
        }
        above = dew->T;
        at = std::max(at - longest_x_step, x.min);
    }
    const std::vector<double> places = places_within(dew_, {at, x.max});
    double start = x.min;
    for (std::size_t n = 1; n < places.size(); ++n) {
        if (region_at(places[n - 1]) == region_at(places[n])) {
            continue;
        }
        const double end = crossing(*flasher_, "dew", dew_, {places[n - 1], places[n]}, floor);
        if (end > x.max - thinnest_band) {
            add_band(x.max, region_at(places[n - 1]));
            return;
        }
        if (end > start + thinnest_band) {
            add_band(start = end, region_at(places[n - 1]));
        }
    }
    add_band(x.max, region_at(x.max));
}

void Envelope::add_band(double x_max, Region first) {
    bands_.push_back(
        {{bands_.empty() ? p_.min : bands_.back().p.max, pressure_at(x_max, pc_)}, first});
}

const Sample* Envelope::cold_edge(std::size_t band, double x) {
    if (bubble_ && bands_[band].has(Region::liquid)) {
        return bubble_->reach(x);
    }
    if (!floors_.contains(band)) {
        const Sample* dew = dew_.reach(x);
        if (dew == nullptr) {
            return nullptr;
        }
        Line isobar(std::log(dew->T), *dew, 0.1, [&](double ln_T, Split guess) {
            guess.p = dew->p;
            guess.T = std::exp(ln_T);
            return flasher_->flash(Held::temperature, guess);
        });
        const Sample* first = isobar.reach(std::log(margin::dome_floor * T_min_));
        if (first == nullptr) {
            return nullptr;
        }
        floors_.emplace(band, line_over_pressure(*flasher_, pc_, Held::temperature, *first));
    }
    return floors_.at(band).reach(x);
}

}  // namespace fluidtab::mixtures
