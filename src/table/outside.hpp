// Answers for states outside a table's range, for any method.
#pragma once

#include "table/model.hpp"

namespace fluidtab {

/// Clamps or extrapolates, as `options` asks, a query that solve() found outside the range.
/// Returns clamped, extrapolated, or outside_range if the model offers no way to its edge.
Status continue_outside(const Model& model, const Query& query, Needs needs, Options options,
                        LocalState& state) noexcept;

/// The query of a state on the edge of the range. It depends continuously on `query`.
Query nearest_inside(const Model& model, const Query& query) noexcept;

}  // namespace fluidtab
