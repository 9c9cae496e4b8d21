// What a build request means for a mixture.
#pragma once

#include "fit/mixture/interpolation.hpp"
#include "fluidtab/build.hpp"

namespace fluidtab::mixtures {

struct Settings {
    double tolerance = 1e-4;
    /// What the dome's fraction normalises.
    Property native = Property::h;
    /// The share of the critical pressure where the table ends.
    double top = 0.85;
    std::size_t verification_states = 500;

    /// A quintic's grid is refined to the tolerance. The cubics' is fixed, and uniform.
    Interpolant interpolant = Interpolant::quintic;
    std::array<std::size_t, 2> grid{};  ///< points in pressure and in the fraction
    std::array<bool, 2> stretch{};      ///< by Trace
};

/// Throws RequestError.
Settings read_settings(const BuildRequest& request);

}  // namespace fluidtab::mixtures
