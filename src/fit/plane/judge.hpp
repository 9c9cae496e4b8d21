// Measures a sheet against samples of the source.
#pragma once

#include "fit/plane/explorer.hpp"

namespace fluidtab::plane {

/// The largest error of `found` as a share of its limit in the accuracy promise, slopes included.
double load_of(const LocalState& found, const Sample& truth, const Explorer& explorer);

/// The same for a model's own answer at the sample's place.
double load_of(const PlaneModel& model, const Sample& truth, const Explorer& explorer);

/// The largest error of p, T, rho, u, h and s on the range's edges, outside the critical box.
double edge_error(const PlaneModel& model, Explorer& explorer);

}  // namespace fluidtab::plane
