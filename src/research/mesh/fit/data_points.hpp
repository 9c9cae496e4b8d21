// Checks a user's scattered states, and turns them into the nodes of a mesh.
#pragma once

#include "fluidtab/data.hpp"
#include "research/mesh/fit/data_dome.hpp"
#include "research/plane/fit/seed_point_writer.hpp"

namespace fluidtab::plane {

inline bool is_saturated(const LocalState& state) {
    return state.Q.value == 0 || state.Q.value == 1;
}

struct DataPoints {
    /// Throws RequestError.
    explicit DataPoints(const DataRequest& request);

    /// `point` as a message names it: "line 7".
    std::string label(std::size_t point) const;

    std::vector<LocalState> states;  ///< values only, with NaN for what the data lack
    /// A point on the saturation line is in its own phase's zone, and in the two-phase zone if
    /// that is meshed.
    std::vector<Zones> zones;
    PropertySet properties;
    std::vector<Pair> pairs;  ///< those that the columns allow, the mesh's plane first
    Frame frame;
    std::vector<std::string> notes;
    bool has_dome = false;  ///< whether the saturated rows give curves
    bool has_gaps = false;
    double supercritical = HUGE_VAL;  ///< the lowest pressure of the points that say they are

    Interval extent(Property property) const;

private:
    void read_column(Property property, const std::vector<double>& values);
    void read_zones(const std::vector<double>* phases);
    void complete_energies();
    void choose_pairs(std::optional<Pair> asked);
    void settle_gaps();
    void drop_repeats();
    void check_spread() const;

    // In data_phases.cpp. Until they are done, a point whose phase is not given has no zone.
    void find_phases(bool labelled);
    void read_clipped_quality();
    void pair_saturated_rows();
    void place_against(const DataDome& dome);
    void place_without_dome(bool labelled, bool mixtures);

    /// "line 7, line 9 to line 12"
    std::string labels(const std::vector<std::size_t>& points) const;
    /// Leaves out the marked points, with a note that names them and the cause.
    void drop(const std::vector<bool>& marked, const std::string& cause);

    std::vector<std::size_t> numbers_;  // of each point: its line, or else its place in the request
    bool from_file_;
};

}  // namespace fluidtab::plane
