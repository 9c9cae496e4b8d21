#include "table/spline/initial_guesses.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>

#include "fluidtab/core/located_state.hpp"
#include "table/spline/kernels.hpp"

namespace fluidtab {
namespace {

struct Known {
    double at;
    double value;
    bool in_range;
};

// A fit strays beyond the range, so order is imposed outwards from the first value within it.
void make_rising(std::vector<Known>& known) {
    const auto trusted =
        std::find_if(known.begin(), known.end(), [](const Known& k) { return k.in_range; });
    const auto start = trusted == known.end() ? known.begin() : trusted;
    for (auto point = start + 1; point < known.end(); ++point) {
        point->value = std::max(point->value, (point - 1)->value);
    }
    for (auto point = start; point > known.begin(); --point) {
        (point - 1)->value = std::min((point - 1)->value, point->value);
    }
}

// Straight lines through the known values, across gaps and beyond both ends.
std::vector<float> fill_line(const std::vector<Known>& known, std::span<const double> breaks) {
    std::vector<float> values;
    std::size_t left = 0;
    for (const double at : breaks) {
        while (left + 2 < known.size() && known[left + 1].at < at) {
            ++left;
        }
        const Known& a = known[left];
        const Known& b = known[left + 1];
        values.push_back(
            static_cast<float>(std::lerp(a.value, b.value, (at - a.at) / (b.at - a.at))));
    }
    return values;
}

std::span<const double> breaks_of(const core::Axis& axis) {
    return {axis.knots.data, axis.knots.size};
}

// `known_at(held, along)` gives a Known, or nothing.
template <class Function>
std::vector<float> rising_lines(const core::Axis& across, const core::Axis& along,
                                Function known_at) {
    std::vector<float> guess;
    std::vector<float> values(
        along.knots.size);  // a line with too few states repeats the one before
    std::size_t unfilled = 0;
    for (const double held : breaks_of(across)) {
        std::vector<Known> known;
        for (const double at : breaks_of(along)) {
            if (const std::optional<Known> found = known_at(held, at)) {
                known.push_back(*found);
            }
        }
        ++unfilled;
        if (known.size() >= 2) {
            make_rising(known);
            values = fill_line(known, breaks_of(along));
        } else if (guess.empty() && held != across.max()) {
            continue;
        }
        for (; unfilled > 0; --unfilled) {
            guess.insert(guess.end(), values.begin(), values.end());
        }
    }
    return guess;
}

}  // namespace

std::vector<float> tie_line_guess(const core::View& view) {
    constexpr int halvings = 28;  // to the precision of a float
    std::vector<float> guess;
    for (const double rho : breaks_of(view.by_density.x())) {
        for (const double u : breaks_of(view.by_density.y())) {
            Interval x{view.saturation.bottom, core::Saturation::top};
            for (int step = 0; step < halvings; ++step) {
                const double middle = std::sqrt(x.min * x.max);
                const auto curves = view.saturation.at<1>(middle);
                const core::TieFit<double> fit(curves.tie_line(), curves.slopes(),
                                               {Property::rho, 1 / rho, Property::u, u});
                const bool too_high = fit.excess > 0 || fit.Q > 1 || (fit.Q < 0 && fit.dQ_dx < 0);
                (too_high ? x.max : x.min) = middle;
            }
            guess.push_back(static_cast<float>(x.min));
        }
    }
    return guess;
}

std::vector<float> line_guess(const core::View& view, Pair pair) {
    const core::Route route = route_of(view, pair);
    const core::Surface& surface = *route.surface;
    return rising_lines(
        route.guess().across, route.guess().along,
        [&](double held, double at) -> std::optional<Known> {
            const core::LocatedState located = route.moving() == 1
                                                   ? locate_state(view, surface, held, at)
                                                   : locate_state(view, surface, at, held);
            if (located.kind == core::LocatedState::Kind::nowhere) {
                return std::nullopt;
            }
            core::LocalState<double> state;
            evaluate(view, surface, located, {.equilibrium = true}, state);
            return Known{at, route.sign() * stored(state, pair.second), in_range(view, state) != 0};
        });
}

std::vector<float> isotherm_guess(const core::View& view) {
    return rising_lines(
        view.isotherms, view.by_pressure.x(), [&](double T, double p) -> std::optional<Known> {
            const State state =
                portable_kernels.at(view, Pressure{p}, Temperature{T}, {}, Phase::unknown);
            return state.status == Status::ok ? std::optional(Known{p, -state.s, true})
                                              : std::nullopt;
        });
}

}  // namespace fluidtab
