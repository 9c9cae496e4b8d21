// A source's values on a rectangular lattice, and the search for one that meets a tolerance.
#pragma once

#include <functional>

#include "research/plane/fit/draft.hpp"
#include "research/plane/fit/error_estimator.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::plane {

/// A stretch of an axis with evenly spaced nodes, in the plane's coordinates.
struct Stretch {
    double end;  ///< it starts where the last one ends, or at 0
    std::size_t intervals;
};
using Ruling = std::array<std::vector<Stretch>, 2>;  ///< along x and along y

/// The nodes along one axis.
std::vector<double> nodes_of(const std::vector<Stretch>& stretches);

/// One axis of an interpolant. Cell n depends on the values at sites n to n + order - 1.
struct LatticeAxis {
    std::vector<double> breaks;  ///< between cells
    std::vector<double> sites;
};

/// One side's interpolant. Site (i, j) is at i times the number of sites along y, plus j. So are
/// cells.
struct Layer {
    std::vector<Zones> cells;          ///< the side if the range reaches the cell, otherwise none
    std::vector<std::uint8_t> needed;  ///< per site: whether such a cell depends on it
    /// The source's wherever they are needed and it has them. Elsewhere they run on smoothly.
    std::vector<Channels> values;
    std::vector<std::uint8_t> invented;  ///< per site: whether its values are not the source's
};

struct LatticeMethod {
    std::size_t order;   ///< of convergence
    double worst_place;  ///< the fraction of an interval at which its error peaks
    LatticeAxis (*axis_of)(const std::vector<double>& nodes);
    /// Writes the interpolant. It gets the liquid's and the vapour's layer, or one for both.
    void (*write)(DomainSampler&, const std::array<LatticeAxis, 2>&, std::vector<Layer>&,
                  const std::vector<Sample>& boundary);
};

/// The option `nodes`: how many along x and along y.
std::optional<std::array<std::size_t, 2>> node_counts(const Settings& settings);
void check_lattice_size(std::array<std::size_t, 2> nodes);

/// Fits the table on `ruling`. Unless that is `fixed`, its stretches gain intervals until the
/// tolerance is met, or the option `limit` is reached.
void fit_lattice(DomainSampler& domain, const LatticeMethod& method, Ruling ruling, bool fixed);

}  // namespace fluidtab::plane
