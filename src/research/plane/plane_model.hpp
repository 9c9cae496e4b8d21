// A table that is one interpolant over a plane, with the saturation curves for two-phase states.
// The methods uniform, quadtree, bezier, biquadratic and mesh are all of this kind.
#pragma once

#include <optional>

#include "research/plane/dome.hpp"
#include "research/plane/interpolant.hpp"
#include "research/plane/measured_dome.hpp"
#include "research/plane/seed_points.hpp"

namespace fluidtab::plane {

/// Reads a method's own sections. Throws FileError.
using InterpolantOpener = std::unique_ptr<const Interpolant> (*)(const Archive&, const Info&,
                                                                 const SeedPoints&);

/// One single-phase state of a batch, on its way.
struct alignas(64) Lane {
    enum Stage : std::uint8_t { moving, done, given_up };

    std::size_t index;  ///< in the batch
    Query query;
    Zones zones;
    Stage stage;
    bool inverted = false;  ///< whether Newton's method found the place

    Coordinates place;
    Query at;       ///< the place, in the plane's own pair
    double stride;  ///< the longest that the next step may be
    std::size_t channels;
    std::array<Neighbour, Strips::most_neighbours> neighbours;
    Cursor cursor;
    Reading reading;
    LocalState state;
};

class PlaneModel : public Model {
public:
    /// Throws FileError.
    PlaneModel(Archive file, Info description, InterpolantOpener open_interpolant);

    bool accepts(Pair pair) const noexcept final;
    Status solve(const Query& query, Needs needs, Phase hint,
                 LocalState& state) const noexcept final;
    State at(Value first, Value second, PropertySet wanted, Options options) const noexcept final;
    std::size_t eval(const Batch& batch) const noexcept final;
    std::string_view leaves_out(const State& state) const noexcept final {
        const bool on_grid = frame_.first.contains(state[layout_.pair().first]) &&
                             frame_.second.contains(state[layout_.pair().second]);
        return frame_.partial == 0 || on_grid ? "" : "states beyond its grid";
    }

    const Layout& layout() const noexcept { return layout_; }
    const SeedPoints& seed_points() const noexcept { return seed_points_; }

    /// The interpolant's state for a query, with slopes by x and y. Returns ok, not_covered or, if
    /// `bounded` and the state's p or T is beyond the range, outside_range.
    virtual Status interpolate(const Query& query, Needs needs, bool bounded, Cursor& cursor,
                               LocalState& state) const noexcept;

protected:
    static std::size_t channels_for(Needs needs) noexcept {
        return needs.heat_capacities || needs.transport ? all_channels : main_channels;
    }
    const Frame& frame() const noexcept { return frame_; }
    /// Where the query lies in its pair's tree of seed points.
    Coordinates search_place(const Query& query) const noexcept {
        return query.pair == layout_.pair() ? layout_.place(query.first, query.second)
                                            : seed_points_.keys(query);
    }
    /// Sets `at` and `reading` for one or more states of one pair. It may leave any of them undone.
    virtual void read_lanes(std::span<Lane> lanes, Needs needs) const noexcept;

private:
    class Inversion;

    // A seed point's place, and its keys with their slopes by x and y. NaN where the interpolant
    // has none.
    struct Tangent {
        struct Key {
            float value, dx, dy;
        };
        Coordinates place;
        std::array<Key, state_properties.size()> keys;
    };

    std::size_t eval_with_gaps(const Batch& batch) const noexcept;
    Dome::Verdict verdict_on(const Query& query, Phase hint) const noexcept;
    Status solve_on_side(const Query& query, Needs needs, Dome::Verdict verdict,
                         LocalState& state) const noexcept;
    void restore_inputs(const Query& query, LocalState& state) const noexcept;
    bool read_interpolant(const Query& native, const Coordinates& place, std::size_t channels,
                          Cursor& cursor, Reading& reading) const noexcept;
    bool read(const Query& native, const Coordinates& place, std::size_t channels, Cursor& cursor,
              LocalState& state) const noexcept;

    static bool near_seed_points(Coordinates keys) noexcept {
        return distance_squared(keys, {0.5, 0.5}) < 4;
    }
    Tangent tangent_at(std::uint32_t seed_point) const noexcept;
    Coordinates start_near(const Query& query, const Coordinates& keys,
                           std::uint32_t seed_point) const noexcept;
    bool may_stray(const Query& query, Zones wanted) const noexcept {
        return dome_ && query.pair == by_temperature && wanted != zone::single_phase &&
               query.second < info().constants.Tc;
    }
    // Cold water shrinks as it warms, so its (rho,p) may have a second, warmer state.
    static bool may_have_twin(Pair pair) noexcept {
        return pair == Pair{Property::rho, Property::p};
    }
    static bool shrinks_when_warmed(const LocalState& state) noexcept {
        return partial(state.rho, state.T, state.p) > 0;
    }
    bool astray(Zones wanted, const LocalState& state) const noexcept;
    bool invert(const Query& query, std::size_t channels, Cursor& cursor,
                LocalState& state) const noexcept;
    void start_lanes(std::span<Lane> lanes, std::size_t channels) const noexcept;
    bool finish_lane(Lane& lane, Needs needs) const noexcept;
    void step_lane(Lane& lane, const Dual& a, const Dual& b, std::size_t channels) const noexcept;

    double scale_of(Property property, const LocalState& state) const noexcept;
    double slack_at(const LocalState& state) const noexcept;
    bool move_into_range(Pair inputs, LocalState& state) const noexcept;
    Status interpolate_like(const LocalState& known, Zones zones, Needs needs,
                            bool same_coordinates, LocalState& state) const noexcept;
    Status evaluate_two_phase(DomePoint point, Needs needs, LocalState& state) const noexcept;

    Frame frame_;
    Layout layout_;
    SeedPoints seed_points_;
    std::unique_ptr<const Interpolant> interpolant_;
    std::optional<MeasuredDome> measured_dome_;
    std::optional<Dome> dome_;
    bool has_gaps_;                  // whether some states lack a property that the table has
    std::vector<Tangent> tangents_;  // per seed point
    // The range and the unit square, widened for inputs that carry the table's own error.
    Interval p_;
    Interval T_;
    Interval x_;
    Interval y_;
};

}  // namespace fluidtab::plane
