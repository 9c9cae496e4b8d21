// The core's types as the builder and the other methods use them: one state, with first
// derivatives.
#pragma once

#include <algorithm>
#include <cmath>

#include "fluidtab/core/query.hpp"
#include "fluidtab/core/scales.hpp"

namespace fluidtab {

using Dual = core::Dual<double>;
using LocalState = core::LocalState<Dual>;

// NOLINTBEGIN(misc-unused-using-decls)
using core::canonical;
using core::critical_box_factor;
using core::critical_distance;
using core::density_energy;
using core::error_scale;
using core::in_critical_box;
using core::make_query;
using core::mix;
using core::Needs;
using core::pressure_enthalpy;
using core::pressure_scale;
using core::Query;
using core::single_phase_label;
// NOLINTEND(misc-unused-using-decls)

inline constexpr Pair density_temperature{Property::rho, Property::T};

constexpr Dual constant(double value) { return {value, 0, 0}; }

/// Where `property` is stored; null for those that are derived.
constexpr Dual LocalState::*member_of(Property property) { return core::member_of<Dual>(property); }

}  // namespace fluidtab
