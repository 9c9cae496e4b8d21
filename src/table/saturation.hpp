// The saturation curves of a file, for every method of a pure fluid.
#pragma once

#include <optional>

#include "base/spline_axis.hpp"
#include "fluidtab/core/saturation.hpp"
#include "table/file/archive.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

using DomePoint = core::DomePoint<double>;
// NOLINTBEGIN(misc-unused-using-decls)
using core::SaturatedPhase;
using core::TieLine;
// NOLINTEND(misc-unused-using-decls)

class Saturation : public core::Saturation {
public:
    /// Reads the sections "saturation.*", which must outlive it. Throws FileError.
    Saturation(const Archive& archive, const Info& info);

    std::span<const double> breaks() const noexcept { return axis_.breaks(); }

private:
    spline::Axis axis_;
    std::optional<spline::Axis> boiling_points_;
};

/// The axis whose breaks are the named section. Throws FileError.
spline::Axis read_axis(const Archive& archive, const std::string& name);

}  // namespace fluidtab
