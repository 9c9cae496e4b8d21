// The samples along one isobar of a band, by region and fraction.
#pragma once

#include <map>

#include "fit/mixture/envelope.hpp"

namespace fluidtab::mixtures {

/// A patch's fraction is one property, normalised between its edges. A flash cannot hold h or s
/// cheaply, so it is aimed by the samples around it, and need only land near the fraction asked
/// for.
class Isobar {
public:
    /// A sample's true fraction, and the sample.
    using Entry = std::pair<const double, Sample>;

    /// `native` is h, s, Q or Q_mole. For the last two, single phases take T.
    Isobar(Flasher& flasher, Property native) : flasher_(&flasher), native_(native) {}

    /// Samples the edges of the band's patches; the vapour ends at `ceiling`, in K. False if the
    /// source fails on one.
    bool find_edges(Envelope& envelope, std::size_t band, double x, double ceiling);

    /// A sample within `slack` of `fraction`; null if the source gives none.
    Entry* near(Region region, double fraction, double slack);

    /// For a message about that fraction.
    std::string place_of(Region region, double fraction) const;

private:
    using Samples = std::map<double, Sample>;

    double fraction_of(Region region, const Sample& sample) const;
    std::optional<Sample> attempt(Region region, double fraction, Held held, bool bisect);
    bool insert(Region region, Sample sample);
    std::optional<Sample> march(const Sample& from, double T);

    Flasher* flasher_;
    Property native_;
    std::array<Samples, regions.size()> samples_;
};

/// The isobars of one band, each made when it is first asked for.
class BandSamples {
public:
    BandSamples(Flasher& flasher, Envelope& envelope, std::size_t band, Property native,
                double ceiling, const FluidConstants& fluid);

    const FluidConstants& fluid() const { return fluid_; }
    const BandOutline& outline() const { return envelope_->bands()[band_]; }
    double pc() const { return envelope_->pc(); }
    Interval x() const;
    Flasher& flasher() { return *flasher_; }

    /// Null if the source fails on one of its edges.
    Isobar* find(double x);
    /// The same, but throws SourceError.
    Isobar& at(double x);

private:
    Flasher* flasher_;
    Envelope* envelope_;
    std::size_t band_;
    Property native_;
    double ceiling_;
    FluidConstants fluid_;
    std::map<double, std::optional<Isobar>> isobars_;
};

}  // namespace fluidtab::mixtures
