// A table that is one sheet over a plane, with the saturation curves for mixtures. The methods
// uniform, quadtree, bezier, biquadratic and mesh are all of this kind.
#pragma once

#include <optional>

#include "table/plane/dome.hpp"
#include "table/plane/landmarks.hpp"
#include "table/plane/sheet.hpp"

namespace fluidtab::plane {

/// Reads a method's own sections. Throws FileError.
using SheetOpener = std::unique_ptr<const Sheet> (*)(const Archive&, const Info&, const Landmarks&);

class PlaneModel : public Model {
public:
    /// Throws FileError.
    PlaneModel(Archive file, Info description, SheetOpener open_sheet);

    bool accepts(Pair pair) const noexcept final;
    Status solve(const Query& query, Needs needs, Phase hint,
                 LocalState& state) const noexcept final;
    std::size_t eval(const Batch& batch) const noexcept final;

    const Layout& layout() const noexcept { return layout_; }
    const Landmarks& landmarks() const noexcept { return landmarks_; }

    /// The sheet's state for a query, with slopes by x and y. Returns ok, not_covered or, if
    /// `bounded` and the state's p or T is beyond the range, outside_range.
    virtual Status interpolate(const Query& query, Needs needs, bool bounded, Cursor& cursor,
                               LocalState& state) const noexcept;

protected:
    static std::size_t channels_for(Needs needs) noexcept {
        return needs.heat_capacities || needs.transport ? all_channels : main_channels;
    }
    const Frame& frame() const noexcept { return frame_; }

private:
    class Inversion;

    bool read(const Query& native, Place place, std::size_t channels, Cursor& cursor,
              LocalState& state) const noexcept;
    bool invert(const Query& query, std::size_t channels, Cursor& cursor,
                LocalState& state) const noexcept;
    double scale_of(Property property, const LocalState& state) const noexcept;
    double slack_at(const LocalState& state) const noexcept;
    bool move_into_range(Pair inputs, LocalState& state) const noexcept;
    Status interpolate_like(const LocalState& known, Zones zones, Needs needs,
                            bool same_coordinates, LocalState& state) const noexcept;
    Status describe_mixture(DomePoint point, Needs needs, LocalState& state) const noexcept;

    Frame frame_;
    Layout layout_;
    Landmarks landmarks_;
    std::unique_ptr<const Sheet> sheet_;
    std::optional<Dome> dome_;
    // The range and the unit square, widened for inputs that carry the table's own error.
    Interval p_;
    Interval T_;
    Interval x_;
    Interval y_;
};

}  // namespace fluidtab::plane
