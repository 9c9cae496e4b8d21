// Splines through given values, along one axis.
#pragma once

#include <span>
#include <vector>

#include "table/mixture/basis.hpp"

namespace fluidtab::mixtures {

enum class Interpolant : std::uint8_t {
    quintic,     ///< with not-a-knot ends; at least 6 sites
    not_a_knot,  ///< cubic; at least 4 sites
    makima,      ///< the modified Akima cubic; at least 3 sites
};

constexpr Form form_of(Interpolant interpolant) {
    return interpolant == Interpolant::quintic ? Form::quintic : Form::hermite;
}

class Interpolator {
public:
    Interpolator(Interpolant interpolant, std::vector<double> sites);

    const Basis& basis() const { return basis_; }
    std::span<const double> sites() const { return sites_; }

    /// From values as [site][channel] to coefficients as [node][channel]. The values were taken at
    /// `places`: for a quintic each may lie a fraction of the spacing off its site, and the cubics
    /// take them to be the sites.
    std::vector<double> coefficients(std::span<const double> places,
                                     std::vector<double> values) const;

private:
    Interpolant interpolant_;
    std::vector<double> sites_;
    Basis basis_;
};

}  // namespace fluidtab::mixtures
