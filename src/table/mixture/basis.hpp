// The functions that a patch is a tensor product of.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "base/spline_axis.hpp"
#include "base/spline_basis.hpp"

namespace fluidtab::mixtures {

enum class Form : std::uint8_t {
    quintic,  ///< B-splines
    hermite,  ///< cubics with a value and a slope at each break, and two idle nodes at the end
};

/// The functions that are non-zero at a point.
struct Stencil {
    std::size_t first;  ///< the node of value[0]
    std::array<double, spline::order> value;
    std::array<double, spline::order> slope;
};

class Basis {
public:
    /// `breaks` must be valid for an Axis.
    Basis(Form form, std::span<const double> breaks);

    std::span<const double> breaks() const noexcept { return axis_.breaks(); }
    std::size_t nodes() const noexcept { return step_ * (axis_.intervals() - 1) + spline::order; }
    /// The node whose coefficient is the value at the last break, as node 0's is at the first.
    std::size_t end_node() const noexcept { return step_ == 1 ? nodes() - 1 : nodes() - 4; }

    Stencil at(double x) const noexcept {
        const core::Coordinate<double> place = axis_.locate(x);
        const double* matrix = &matrices_[place.interval * spline::basis_size];
        Stencil stencil{place.interval * step_, {}, {}};
        for (std::size_t power = spline::order; power-- > 0;) {
            for (std::size_t n = 0; n < spline::order; ++n) {
                stencil.slope[n] = stencil.slope[n] * place.offset + stencil.value[n];
                stencil.value[n] =
                    stencil.value[n] * place.offset + matrix[power * spline::row_size + n];
            }
        }
        return stencil;
    }

private:
    spline::Axis axis_;
    std::size_t step_;  // nodes per interval
    std::vector<double> matrices_;
};

}  // namespace fluidtab::mixtures
