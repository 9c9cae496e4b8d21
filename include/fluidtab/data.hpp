// A table of your own scattered states, such as measured ones. Link libfluidtab_fit.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "fluidtab/build.hpp"

namespace fluidtab {

inline constexpr std::size_t max_data_points = 200'000;
inline constexpr double default_data_tolerance = 1e-2;

struct DataRequest {
    std::string fluid = "data";  ///< a label
    /// One value per point, in SI units, of any of p, T, rho or v, u, h, s, c, cp, cv, mu and k.
    /// Two more keep the phases apart: Q, which is NaN in one phase, and phase, the number of a
    /// Phase. A gap in a column is NaN, and costs that value alone.
    std::map<Property, std::vector<double>> columns;
    std::optional<Pair> pair;         ///< the plane of the mesh; by default the first that suits
    std::optional<double> tolerance;  ///< what the estimated error is held against
    Parameters options;               ///< interpolation, neighbours, power and axes
    double molar_mass = no_value;     ///< kg/mol; with it the table gives Z
    std::vector<std::size_t> lines;   ///< of each point in its file, for messages; may be empty
    Progress progress;
};

/// Meshes the points. info().accuracy holds the errors at points that were left out in turn.
/// Throws RequestError, naming the points at fault, or Cancelled. See docs/methods.md.
Table build_from_data(const DataRequest& request);

}  // namespace fluidtab
