// The accuracy promise for mixtures, and a sample as the channels of a patch.
#pragma once

#include "fit/mixture/sample.hpp"

namespace fluidtab::mixtures {

/// The limit on an error over its scale, in units of the tolerance.
double limit_factor_of(Property property);
/// What an error in `property` is divided by, at that value and temperature.
double scale_of(Property property, double value, double T, const FluidConstants& fluid);

struct ChannelValue {
    double value;
    double allowed;  ///< the error that would use up a tolerance of 1
};

/// In the order of layout.hpp: the dome's for two phases, and otherwise a single phase's.
std::vector<ChannelValue> channels_of(const Sample& sample, Layer layer,
                                      const FluidConstants& fluid);

}  // namespace fluidtab::mixtures
