#include "fit/mixture/critical_point.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"

namespace fluidtab::mixtures {
namespace {

constexpr double near_enough = 0.05;  // of the pressure, left to extrapolate
constexpr double too_far = 0.25;
constexpr std::size_t max_midline_points = 60;

// What `of` comes to where the density gap closes, by a polynomial through the last points.
template <class Of>
double at_closure(std::span<const Sample> midline, std::size_t points, Of of) {
    const std::span<const Sample> last = midline.last(std::min(points, midline.size()));
    std::vector<double> squares;
    for (const Sample& sample : last) {
        squares.push_back(sample.density_gap() * sample.density_gap());
    }
    const std::vector<double> weights = lagrange_weights(squares, 0);
    double sum = 0;
    for (std::size_t n = 0; n < last.size(); ++n) {
        sum += weights[n] * of(last[n]);
    }
    return sum;
}

double pressure_left(std::span<const Sample> midline, std::size_t points) {
    return at_closure(midline, points, [](const Sample& one) { return one.p; }) - midline.back().p;
}

Sample first_split(Flasher& flasher) {
    for (const double share : {0.3, 0.2, 0.1, 0.45, 0.05, 0.02}) {
        const Split aim{.p = share * flasher.info().constants.pc, .Q_mole = 0.5};
        if (std::optional<Sample> sample = flasher.flash(Held::fraction, aim)) {
            return std::move(*sample);
        }
    }
    throw SourceError("the source finds no liquid and vapour of " + flasher.info().fluid +
                      " in equilibrium at any of 6 pressures (" + flasher.last_failure() +
                      "); try another equation of state");
}

// Adds a point. Which pressures a source fails at is erratic, so several are tried.
bool climb(Flasher& flasher, std::vector<Sample>& midline) {
    const Sample& last = midline.back();
    const double room = midline.size() < 2 ? 0.5 * last.p : pressure_left(midline, 2);
    for (const double share : {0.55, 0.4, 0.7, 0.28, 0.18, 0.8, 0.1, 0.05}) {
        const double p = last.p + share * std::min(room, last.p);
        Split guess = last.split();
        if (midline.size() >= 2) {
            const Sample& before = midline[midline.size() - 2];
            const std::array nodes{std::log(before.p), std::log(last.p)};
            guess = combine(std::array{&before, &last}, lagrange_weights(nodes, std::log(p)));
        }
        guess.p = p;
        guess.Q_mole = 0.5;
        std::optional<Sample> found = flasher.flash(Held::fraction, guess);
        if (found && resembles(*found, guess) && found->density_gap() < last.density_gap()) {
            midline.push_back(std::move(*found));
            return true;
        }
    }
    return false;
}

}  // namespace

CriticalPoint find_critical_point(Flasher& flasher) {
    std::vector<Sample> midline{first_split(flasher)};
    const auto within = [&](double share) {
        return midline.size() >= 3 && pressure_left(midline, 2) < share * midline.back().p;
    };
    while (!within(near_enough) && midline.size() < max_midline_points && climb(flasher, midline)) {
    }
    if (!within(too_far)) {
        throw SourceError("the source's flash cannot be followed towards the critical point of " +
                          flasher.info().fluid + " beyond " +
                          place_text(midline.back().p, midline.back().T) + " (" +
                          flasher.last_failure() +
                          "); the mixture may have none, or try another equation of state");
    }

    const double bend = pressure_left(midline, 3) / pressure_left(midline, 2);
    const std::size_t points = bend > 0.5 && bend < 2 ? 3 : 2;
    const auto mean_density = [](const Sample& one) {
        return (one.phase(Side::liquid).state.rho + one.phase(Side::vapour).state.rho) / 2;
    };
    return {midline.back().p + pressure_left(midline, points),
            at_closure(midline, points, [](const Sample& one) { return one.T; }),
            at_closure(midline, points, mean_density), midline};
}

}  // namespace fluidtab::mixtures
