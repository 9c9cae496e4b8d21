// The patches of one range of pressure, and the search for a state among them.
#pragma once

#include <optional>

#include "table/file/archive.hpp"
#include "table/mixture/layout.hpp"
#include "table/mixture/patch.hpp"

namespace fluidtab::mixtures {

class Band;

/// Where a state lies in a table.
struct LocatedState {
    const Band* band;
    Region region;
    double p;  ///< Pa
    double x;  ///< the pressure coordinate
    Patch::Point point;
};

class Band {
public:
    /// Reads the sections of band `number`. Throws FileError.
    Band(const Archive& archive, std::size_t number, BandOutline outline, Form form,
         std::size_t components, double pc);

    const BandOutline& outline() const noexcept { return outline_; }
    bool has_transport() const noexcept { return layers_[index(Layer::transport)].has_value(); }

    /// The state at p where `channel` has `value`. False beyond the band's outer edges.
    bool locate(double p, std::size_t channel, double value, LocatedState& location) const noexcept;

    /// The band must have that layer and region.
    Patch::Point point(Layer layer, Region region, double x, double Pr,
                       double fraction) const noexcept;

private:
    struct Patches {
        Basis x;
        std::array<std::optional<Patch>, regions.size()> of_region;
    };

    BandOutline outline_;
    double pc_;
    std::array<std::optional<Patches>, 2> layers_;
};

/// The section that holds a correction to the patch in the section `patch`.
inline std::string correction_name(const std::string& patch, Trace trace) {
    return patch + (trace == Trace::light ? ".light" : ".heavy");
}

}  // namespace fluidtab::mixtures
