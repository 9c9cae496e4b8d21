// Makes a table of the sections that a method has written.
#pragma once

#include "research/plane/fit/domain_sampler.hpp"

namespace fluidtab::plane {

/// Writes the seed points of an interpolant that has no nodes to serve as such.
void write_grid_seed_points(DomainSampler& domain);

/// The job's sections so far as a model. It needs seed points and the interpolant's own sections.
std::shared_ptr<const PlaneModel> open_draft(DomainSampler& domain);

/// Measures the error on the range's edges, and writes the frame with that as its slack.
void finish_frame(DomainSampler& domain);

/// Notes in the table's accuracy that refinement stopped at the option `limit`.
void note_limit(Job& job, std::size_t limit, const std::string& things);

}  // namespace fluidtab::plane
