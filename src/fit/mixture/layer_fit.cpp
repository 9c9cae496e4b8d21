#include "fit/mixture/layer_fit.hpp"

#include <algorithm>
#include <cmath>

#include "table/mixture/band.hpp"

namespace fluidtab::mixtures {
namespace {

// Cubics need their samples on the sites, to within this share of the spacing.
constexpr double exact_slack = 2e-5;

std::vector<double> evenly(Interval range, std::size_t count) {
    std::vector<double> sites(count);
    for (std::size_t n = 0; n < count; ++n) {
        sites[n] = std::lerp(range.min, range.max,
                             static_cast<double>(n) / static_cast<double>(count - 1));
    }
    return sites;
}

Isobar::Entry& sample_for_site(BandSamples& band, double x, Region region,
                               std::span<const double> fractions, std::size_t site, double slack) {
    Isobar& isobar = band.at(x);
    const bool inner = site > 0 && site + 1 < fractions.size();
    const double spacing = inner ? std::min(fractions[site] - fractions[site - 1],
                                            fractions[site + 1] - fractions[site])
                                 : 0;
    for (const double share : {slack, std::min(100 * slack, 0.4)}) {
        if (Isobar::Entry* entry = isobar.near(region, fractions[site], share * spacing)) {
            return *entry;
        }
    }
    throw SourceError("the source gives no state near " + isobar.place_of(region, fractions[site]) +
                      ", from any neighbour (" + band.flasher().last_failure() +
                      "); narrow the range, or try another equation of state");
}

// The channels from T to ln_rho_vapour.
using Equilibrium = std::array<Dual, channel::ln_rho_vapour + 1>;
constexpr std::array made_of_slopes{Property::kappa, Property::alpha, Property::mu_JT};

std::array<double, made_of_slopes.size()> from_slopes(Dual p, const Equilibrium& channels) {
    const auto& [T, h, s, Q, ln_rho_liquid, ln_rho_vapour] = channels;
    const Dual v = mix(exp(-1.0 * ln_rho_liquid), exp(-1.0 * ln_rho_vapour), Q);
    return {-v.value / p.value * partial(p, v, s), partial(v, T, p) / v.value, partial(T, p, h)};
}

double slope_error(const Patch::Point& point, const Sample& sample,
                   std::span<const ChannelValue> truth, SlopeGain gain,
                   const FluidConstants& fluid) {
    const Equilibrium fitted = point.values<std::tuple_size_v<Equilibrium>>(0);
    Equilibrium tilted = fitted;
    for (std::size_t n = 0; n < fitted.size(); ++n) {
        tilted[n].dx += gain.x * (truth[n].value - fitted[n].value);
        tilted[n].dy += gain.y * (truth[n].value - fitted[n].value);
    }
    const Dual p{sample.p, sample.p * (1 - point.row().Pr), 0};
    const auto before = from_slopes(p, fitted);
    const auto after = from_slopes(p, tilted);
    double worst = 0;
    for (std::size_t n = 0; n < made_of_slopes.size(); ++n) {
        const double allowed = limit_factor_of(made_of_slopes[n]) *
                               scale_of(made_of_slopes[n], before[n], sample.T, fluid);
        worst = std::fmax(worst, std::abs(after[n] - before[n]) / allowed);
    }
    return worst;
}

}  // namespace

Sites uniform_sites(const BandSamples& band, const Settings& settings) {
    Sites sites{evenly(band.x(), settings.grid[0]), {}};
    for (const Region region : regions) {
        if (band.outline().has(region)) {
            sites.y[index(region)] = evenly({0, 1}, settings.grid[1]);
        }
    }
    return sites;
}

LayerFit::LayerFit(BandSamples& band, Layer layer, const Sites& sites, const Settings& settings)
    : band_(&band), layer_(layer), settings_(settings), x_(settings.interpolant, sites.x) {
    const std::size_t components = band.flasher().mixture().components.size();
    for (const Region region : regions) {
        if (!band.outline().has(region)) {
            continue;
        }
        const Sheets empty{{settings.interpolant, sites.y[index(region)]},
                           channel::count(layer, region, components)};
        Sheets& sheets = sheets_.emplace(region, empty).first->second;
        sheets.plain = fit_coefficients(region, sheets, std::nullopt);
        sheets.uncorrected.emplace(sheets.y.basis(), sheets.channels, sheets.plain);
        for (const Trace trace : traces) {
            if (region == Region::dome && settings.stretch[index(trace)]) {
                sheets.corrections[index(trace)] = fit_coefficients(region, sheets, trace);
            }
        }
    }
}

Row LayerFit::row_at(double x) const { return {x_.basis().at(x), pressure_at(x, 1)}; }

std::vector<ChannelValue> LayerFit::channels_at(Sample& sample) const {
    if (layer_ == Layer::transport) {
        band_->flasher().add_transport(sample);
    }
    return channels_of(sample, layer_, band_->fluid());
}

// Each isobar is interpolated at its own samples' fractions; then each coefficient across isobars.
std::vector<double> LayerFit::fit_coefficients(Region region, const Sheets& sheets,
                                               std::optional<Trace> trace) const {
    const double slack = settings_.interpolant == Interpolant::quintic ? site_slack : exact_slack;
    std::vector<double> isobars;
    for (const double x : x_.sites()) {
        const Row row = row_at(x);
        std::vector<double> fractions(sheets.y.sites().begin(), sheets.y.sites().end());
        for (double& fraction : fractions) {
            fraction = trace ? std::min(unstretched(*trace, fraction, row.Pr), 1.0) : fraction;
        }
        std::vector<double> places;
        std::vector<double> values;
        for (std::size_t site = 0; site < fractions.size(); ++site) {
            auto& [place, sample] = sample_for_site(*band_, x, region, fractions, site, slack);
            places.push_back(place);
            const std::vector<ChannelValue> channels = channels_at(sample);
            for (std::size_t n = 0; n < channels.size(); ++n) {
                values.push_back(channels[n].value);
                if (trace && sheets.uncorrected) {
                    values.back() -= Patch::Point(*sheets.uncorrected, row, place).value(n).value;
                }
            }
        }
        const std::vector<double> along = sheets.y.coefficients(places, std::move(values));
        isobars.insert(isobars.end(), along.begin(), along.end());
    }
    return x_.coefficients(x_.sites(), std::move(isobars));
}

double LayerFit::error_ratio(Region region, double x, Isobar::Entry& sample, SlopeGain gain) const {
    const std::optional<Patch>& patch = sheets_.at(region).uncorrected;
    const std::vector<ChannelValue> channels = channels_at(sample.second);
    double worst = 0;
    if (patch) {
        const Patch::Point point(*patch, row_at(x), sample.first);
        for (std::size_t n = 0; n < channels.size(); ++n) {
            // A transport property that the source lacks is NaN, and drops out.
            worst = std::fmax(
                worst, std::abs(point.value(n).value - channels[n].value) / channels[n].allowed);
        }
        if (region == Region::dome && layer_ == Layer::state) {
            worst =
                std::fmax(worst, slope_error(point, sample.second, channels, gain, band_->fluid()));
        }
    }
    return worst / settings_.tolerance;
}

void LayerFit::write(ArchiveWriter& archive, const std::string& name) const {
    archive.put(name + ".x", x_.basis().breaks());
    for (const auto& [region, sheets] : sheets_) {
        const std::string patch = name + "." + region_name(region);
        archive.put(patch, sheets.plain);
        archive.put(patch + ".y", sheets.y.basis().breaks());
        for (const Trace trace : traces) {
            if (!sheets.corrections[index(trace)].empty()) {
                archive.put(correction_name(patch, trace), sheets.corrections[index(trace)]);
            }
        }
    }
}

std::string LayerFit::summary() const {
    std::string text;
    for (const auto& [region, sheets] : sheets_) {
        text += (text.empty() ? "" : ", ") + region_name(region) + " " +
                std::to_string(x_.sites().size()) + " x " + std::to_string(sheets.y.sites().size());
    }
    return text;
}

}  // namespace fluidtab::mixtures
