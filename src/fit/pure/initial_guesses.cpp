#include "fit/pure/initial_guesses.hpp"

#include <algorithm>
#include <cmath>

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

}  // namespace

std::vector<float> tie_line_guide(const Saturation& saturation, const spline::Axis& rho,
                                  const spline::Axis& u) {
    constexpr int halvings = 28;  // to the precision of a float
    std::vector<float> guide;
    for (const double density : rho.breaks()) {
        for (const double energy : u.breaks()) {
            Interval x{saturation.bottom(), Saturation::top};
            for (int step = 0; step < halvings; ++step) {
                const double middle = std::sqrt(x.min * x.max);
                const TieFit fit(saturation.tie_line(middle), saturation.slopes(middle),
                                 1 / density, energy);
                const bool too_high = fit.excess > 0 || fit.Q > 1 || (fit.Q < 0 && fit.dQ_dx < 0);
                (too_high ? x.max : x.min) = middle;
            }
            guide.push_back(static_cast<float>(x.min));
        }
    }
    return guide;
}

std::vector<float> line_guide(const Chart& chart, Line line) {
    const Grid& grid = chart.surface().grid();
    const std::span<const double> across = (line.along_y() ? grid.x() : grid.y()).breaks();
    const std::span<const double> along = (line.along_y() ? grid.y() : grid.x()).breaks();

    std::vector<float> guide;
    std::vector<float> values(along.size());  // a line with too few states repeats the one before
    std::size_t unfilled = 0;
    for (const double held : across) {
        std::vector<Known> known;
        for (const double at : along) {
            const Site site = line.along_y() ? chart.find(held, at) : chart.find(at, held);
            if (site.kind != Site::Kind::nowhere) {
                LocalState state;
                chart.describe(site, {.equilibrium = true}, state);
                known.push_back({at, line.sign() * (state.*member_of(line.pair.second)).value,
                                 chart.in_range(state.p.value, state.T.value, state.p.value)});
            }
        }
        ++unfilled;
        if (known.size() >= 2) {
            make_rising(known);
            values = fill_line(known, along);
        } else if (guide.empty() && held != across.back()) {
            continue;
        }
        for (; unfilled > 0; --unfilled) {
            guide.insert(guide.end(), values.begin(), values.end());
        }
    }
    return guide;
}

}  // namespace fluidtab
