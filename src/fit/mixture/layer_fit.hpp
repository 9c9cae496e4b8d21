// The patches of one layer of a band, interpolated through a grid of samples.
#pragma once

#include "fit/mixture/channels.hpp"
#include "fit/mixture/isobar.hpp"
#include "fit/mixture/settings.hpp"
#include "table/file/archive.hpp"
#include "table/mixture/patch.hpp"

namespace fluidtab::mixtures {

/// Where a layer is sampled: pressure coordinates, and fractions for each region that it has.
struct Sites {
    std::vector<double> x;
    std::array<std::vector<double>, regions.size()> y;
};

/// The settings' fixed grid.
Sites uniform_sites(const BandSamples& band, const Settings& settings);

/// Per unit of the pressure coordinate and of the fraction.
struct SlopeGain {
    double x = 0;
    double y = 0;
};

class LayerFit {
public:
    /// Throws SourceError, naming the state, if the source gives no sample for a site.
    LayerFit(BandSamples& band, Layer layer, const Sites& sites, const Settings& settings);
    LayerFit(const LayerFit&) = delete;  // its patches point into it
    LayerFit& operator=(const LayerFit&) = delete;

    /// The largest error of any channel at a sample, in tolerances. In the dome it includes the
    /// outputs that are made of slopes, whose errors are taken as `gain` times the values'.
    double error_ratio(Region region, double x, Isobar::Entry& sample, SlopeGain gain) const;

    void write(ArchiveWriter& archive, const std::string& name) const;
    /// "liquid 17 x 9, dome 17 x 25, vapour 17 x 9"
    std::string summary() const;

private:
    struct Sheets {
        Interpolator y;
        std::size_t channels;
        std::vector<double> plain;
        std::array<std::vector<double>, 2> corrections;
        std::optional<Patch> uncorrected;
    };

    std::vector<double> fit_coefficients(Region region, const Sheets& sheets,
                                         std::optional<Trace> trace) const;
    Row row_at(double x) const;
    std::vector<ChannelValue> channels_at(Sample& sample) const;

    BandSamples* band_;
    Layer layer_;
    Settings settings_;
    Interpolator x_;
    std::map<Region, Sheets> sheets_;
};

/// A sample may lie this share of the spacing from its site.
inline constexpr double site_slack = 0.12;

}  // namespace fluidtab::mixtures
