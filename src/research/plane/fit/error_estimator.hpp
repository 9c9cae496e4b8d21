// Measures an interpolant against samples of the source.
#pragma once

#include "research/plane/fit/domain_sampler.hpp"

namespace fluidtab::plane {

/// The largest error of `found` as a share of its limit in the accuracy promise, slopes included.
double error_over_limit(const LocalState& found, const Sample& truth, const DomainSampler& domain);

/// The same for a model's own answer at the sample's place.
double error_over_limit(const PlaneModel& model, const Sample& truth, const DomainSampler& domain);

/// The largest error of p, T, rho, u, h and s on the range's edges, outside the critical box.
double edge_error(const PlaneModel& model, DomainSampler& domain);

}  // namespace fluidtab::plane
