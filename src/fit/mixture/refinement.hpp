// Chooses a layer's sites so that it meets the tolerance.
#pragma once

#include "fit/mixture/layer_fit.hpp"

namespace fluidtab::mixtures {

/// Halves the intervals whose midpoints are off, so that every test becomes a site of the next
/// grid. It stops at limits on size; verification then reports what is missed.
Sites refined_sites(BandSamples& band, Layer layer, const Settings& settings);

}  // namespace fluidtab::mixtures
