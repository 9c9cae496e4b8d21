// The single-phase part of a (p,T) range, as an interval of energies at each density.
#pragma once

#include <vector>

#include "export/format.hpp"

namespace fluidtab::exporting {

class Isochores {
public:
    /// Reads the options "rho" and "u", which cut the region down, and "phase", which chooses a
    /// side where the dome parts liquid from vapour. Throws RequestError if nothing is left.
    explicit Isochores(const Task& task);

    /// Densities from end to end, between which straight lines follow the region's outline: they
    /// cut off about a tenth of the tolerance times R Tc, unless that takes more than `most`.
    std::vector<double> outline(std::size_t most) const;
    /// Whether a part on the other side of the dome was left out.
    bool one_of_two() const { return one_of_two_; }

    /// J/kg; NaN if the isochore misses the region.
    Interval energies(double rho) const;

private:
    bool usable(double rho) const;
    double last_usable(double good, double bad) const;

    const Task* task_;
    Interval allowed_u_;
    Interval densities_;
    std::vector<double> corners_;
    bool one_of_two_ = false;
};

}  // namespace fluidtab::exporting
