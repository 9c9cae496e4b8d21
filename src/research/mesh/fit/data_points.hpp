// Checks a user's scattered states, and turns them into the nodes of a mesh.
#pragma once

#include "fluidtab/data.hpp"
#include "research/plane/fit/seed_point_writer.hpp"

namespace fluidtab::plane {

struct DataPoints {
    /// Throws RequestError.
    explicit DataPoints(const DataRequest& request);

    /// `point` as a message names it: "line 7".
    std::string label(std::size_t point) const;

    std::vector<LocalState> states;  ///< values only, with NaN for what the data lack
    /// A point on the saturation line is in the two-phase state's zone and in its own phase's.
    std::vector<Zones> zones;
    PropertySet properties;
    std::vector<Pair> pairs;  ///< those that the columns allow, the mesh's plane first
    Frame frame;
    std::vector<std::string> notes;

    Interval extent(Property property) const;

private:
    void read_column(Property property, const std::vector<double>& values);
    void read_zones(const std::vector<double>* phases);
    void complete_energies();
    void choose_pairs(std::optional<Pair> asked);
    void check_spread() const;

    const std::vector<std::size_t>& lines_;
};

}  // namespace fluidtab::plane
