// Measures a sheet against samples while it is refined, and completes its table.
#pragma once

#include "fit/plane/explorer.hpp"

namespace fluidtab::plane {

/// The largest error of `found` as a share of its limit in the accuracy promise, slopes included.
double load_of(const LocalState& found, const Sample& truth, const Explorer& explorer);

/// The same for a model's own answer at the sample's place.
double load_of(const PlaneModel& model, const Sample& truth, const Explorer& explorer);

/// The job's sections so far as a model. It needs landmarks and the sheet's own sections.
std::shared_ptr<const PlaneModel> open_draft(Explorer& explorer);

/// Measures the error on the range's edges, and writes the frame with that as its slack.
void finish_frame(Explorer& explorer);

/// Writes the landmarks of a sheet that has no nodes to serve as such.
void write_grid_landmarks(Explorer& explorer);

/// Notes in the table's accuracy that refinement stopped at the option `limit`.
void note_limit(Job& job, std::size_t limit, const std::string& things);

}  // namespace fluidtab::plane
