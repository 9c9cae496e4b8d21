#include "fit/mixture/refinement.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace fluidtab::mixtures {
namespace {

// The errors along the two axes add up, and most outputs combine several channels.
constexpr double allowed_error_ratio = 0.3;
// A sharp feature makes a spline ring, so intervals far below the worst wait for the next round.
constexpr double share_of_worst = 0.05;
constexpr int max_rounds = 30;

struct AxisLimits {
    std::size_t sites;
    double narrowest;  // share of the axis
};

// Transport is costly, and some of its models jump.
constexpr AxisLimits limits_of(Layer layer) {
    return layer == Layer::state ? AxisLimits{160, 1e-5} : AxisLimits{40, 2e-3};
}

// In the dome, where samples cost flashes, one in three places: the same ones in every round, so
// that their samples serve again.
bool is_tested(Region region, double x, double y) {
    constexpr std::uint64_t odd = 0x9e3779b97f4a7c15;
    const auto scramble = [](std::uint64_t bits) { return (bits ^ (bits >> 32)) * odd; };
    const std::uint64_t hash = scramble(scramble(scramble(std::bit_cast<std::uint64_t>(x))) ^
                                        std::bit_cast<std::uint64_t>(y));
    return region != Region::dome || (scramble(hash) >> 32) % 3 == 0;
}

// The isobar that splits an interval: the middle one, unless the source fails there.
double splitting_isobar(BandSamples& band, double low, double high) {
    for (const double share : {0.5, 0.44, 0.56, 0.38, 0.62}) {
        if (const double x = std::lerp(low, high, share); band.find(x) != nullptr) {
            return x;
        }
    }
    return std::lerp(low, high, 0.5);
}

double midpoint_of(double low, double high) { return (low + high) / 2; }

template <class Divide>
std::vector<double> halved(std::span<const double> sites, const std::vector<bool>& marked,
                           Divide divide) {
    std::vector<double> result{sites.front()};
    for (std::size_t n = 0; n < marked.size(); ++n) {
        if (marked[n]) {
            result.push_back(divide(sites[n], sites[n + 1]));
        }
        result.push_back(sites[n + 1]);
    }
    return result;
}

template <class Divide>
std::vector<double> first_sites(Interval range, Divide divide) {
    std::vector<double> sites{range.min, range.max};
    while (sites.size() < 9) {
        sites = halved(sites, std::vector(sites.size() - 1, true), divide);
    }
    return sites;
}

// An interpolating quintic grows unstable where widths double more often than every other interval.
std::vector<bool> too_abrupt(std::span<const double> sites) {
    const std::size_t count = sites.size() - 1;
    std::vector<bool> marked(count);
    for (std::size_t n = 0; n < count; ++n) {
        for (std::size_t near = std::max<std::size_t>(n, 2) - 2; near < std::min(n + 3, count);
             ++near) {
            marked[n] = marked[n] || sites[n + 1] - sites[n] > 3 * (sites[near + 1] - sites[near]);
        }
    }
    return marked;
}

// Returns whether it added a site.
template <class Divide>
bool refine_axis(std::vector<double>& sites, std::span<const double> error_ratios,
                 AxisLimits limits, Divide divide) {
    const std::size_t before = sites.size();
    const auto may_split = [&](std::size_t n) {
        return before < limits.sites &&
               sites[n + 1] - sites[n] > 2 * limits.narrowest * (sites.back() - sites.front());
    };
    double threshold = allowed_error_ratio;
    for (std::size_t n = 0; n < error_ratios.size(); ++n) {
        threshold = std::max(threshold, may_split(n) ? share_of_worst * error_ratios[n] : 0);
    }
    std::vector<bool> marked(error_ratios.size());
    for (std::size_t n = 0; n < error_ratios.size(); ++n) {
        marked[n] = error_ratios[n] > threshold && may_split(n);
    }
    while (std::find(marked.begin(), marked.end(), true) != marked.end()) {
        sites = halved(sites, marked, divide);
        marked = too_abrupt(sites);
    }
    return sites.size() > before;
}

// An error that swells to e in an interval of width w has a slope of a few e/w, and more in the
// intervals at the ends. Below some width a source's noise would show as slope, and grow on
// splitting.
double slope_gain(std::span<const double> sites, std::size_t interval, double narrowest) {
    const double width = sites[interval + 1] - sites[interval];
    const bool at_end = interval == 0 || interval + 2 == sites.size();
    return width < narrowest ? 0 : (at_end ? 6 : 2) / width;
}

// A test that the source has no answer for is left out.
double error_ratio_near(const LayerFit& fit, BandSamples& band, Region region, double x, double y,
                        double slack, SlopeGain gain) {
    Isobar* isobar = band.find(x);
    Isobar::Entry* sample = isobar != nullptr ? isobar->near(region, y, slack) : nullptr;
    return sample != nullptr ? fit.error_ratio(region, x, *sample, gain) : 0;
}

std::vector<double> error_ratios_along(const LayerFit& fit, BandSamples& band, const Sites& sites,
                                       Region region) {
    const std::vector<double>& y = sites.y[index(region)];
    std::vector<double> error_ratios(y.size() - 1);
    for (std::size_t j = 0; j < error_ratios.size(); ++j) {
        const double middle = midpoint_of(y[j], y[j + 1]);
        for (const double x : sites.x) {
            if (x == sites.x.front() || x == sites.x.back() || is_tested(region, x, middle)) {
                error_ratios[j] =
                    std::max(error_ratios[j], error_ratio_near(fit, band, region, x, middle,
                                                               site_slack * (middle - y[j]),
                                                               {.y = slope_gain(y, j, 0.002)}));
            }
        }
    }
    return error_ratios;
}

std::vector<double> error_ratios_across(const LayerFit& fit, BandSamples& band,
                                        const Sites& sites) {
    std::vector<double> error_ratios(sites.x.size() - 1);
    for (std::size_t i = 0; i < error_ratios.size(); ++i) {
        const double x = splitting_isobar(band, sites.x[i], sites.x[i + 1]);
        for (const Region region : regions) {
            const std::vector<double>& y = sites.y[index(region)];
            for (std::size_t j = 0; j < y.size(); ++j) {
                const bool edge = j == 0 || j + 1 == y.size();
                if (edge || y[j] == 0.5 || is_tested(region, x, y[j])) {
                    const double spacing = edge ? 0 : std::min(y[j] - y[j - 1], y[j + 1] - y[j]);
                    error_ratios[i] =
                        std::max(error_ratios[i],
                                 error_ratio_near(fit, band, region, x, y[j], site_slack * spacing,
                                                  {.x = slope_gain(sites.x, i, 0.06)}));
                }
            }
        }
    }
    return error_ratios;
}

}  // namespace

Sites refined_sites(BandSamples& band, Layer layer, const Settings& settings) {
    const auto between_isobars = [&](double low, double high) {
        return splitting_isobar(band, low, high);
    };
    Sites sites{first_sites(band.x(), between_isobars), {}};
    for (const Region region : regions) {
        if (band.outline().has(region)) {
            sites.y[index(region)] = first_sites({0, 1}, midpoint_of);
        }
    }
    for (int round = 1; round <= max_rounds; ++round) {
        const LayerFit fit(band, layer, sites, settings);
        band.flasher().stage(std::string(layer == Layer::state ? "states" : "transport") +
                             ": round " + std::to_string(round) + ", " + fit.summary());
        Sites next = sites;
        bool changed = false;
        for (const Region region : regions) {
            if (band.outline().has(region)) {
                changed |=
                    refine_axis(next.y[index(region)], error_ratios_along(fit, band, sites, region),
                                limits_of(layer), midpoint_of);
            }
        }
        // Samples lie a little off their sites, so errors along the isobars show across them too.
        if (!changed && !refine_axis(next.x, error_ratios_across(fit, band, sites),
                                     limits_of(layer), between_isobars)) {
            break;
        }
        sites = std::move(next);
    }
    return sites;
}

}  // namespace fluidtab::mixtures
