// Makes a table of the sections that a method has written.
#pragma once

#include "fit/plane/explorer.hpp"

namespace fluidtab::plane {

/// Writes the landmarks of a sheet that has no nodes to serve as such.
void write_grid_landmarks(Explorer& explorer);

/// The job's sections so far as a model. It needs landmarks and the sheet's own sections.
std::shared_ptr<const PlaneModel> open_draft(Explorer& explorer);

/// Measures the error on the range's edges, and writes the frame with that as its slack.
void finish_frame(Explorer& explorer);

/// Notes in the table's accuracy that refinement stopped at the option `limit`.
void note_limit(Job& job, std::size_t limit, const std::string& things);

}  // namespace fluidtab::plane
