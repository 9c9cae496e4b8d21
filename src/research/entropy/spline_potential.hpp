// The method entropy: s + R ln(rho) as one quintic spline, which has four continuous derivatives.
#pragma once

#include <vector>

#include "base/spline_axis.hpp"
#include "base/spline_basis.hpp"
#include "research/entropy/potential.hpp"
#include "table/file/archive.hpp"

namespace fluidtab::entropy {

class SplinePotential final : public Potential {
public:
    /// Zeros after the coefficients, which the kernels read with the last row.
    static constexpr std::size_t padding = spline::row_size - spline::order;

    /// Reads the sections "spline.*", which must outlive it. Throws FileError.
    SplinePotential(const Archive& archive, double R);

private:
    void fill_jets(Block& block, std::size_t count) const noexcept override;
    Jet<Dual> fitted_at(Point point, Slopes slopes) const noexcept override;
    core::CellCoordinates<double> locate(Point point) const noexcept;

    spline::Axis rho_;
    spline::Axis u_;
    std::vector<double> rho_basis_;
    std::vector<double> u_basis_;
    std::span<const std::uint8_t> fitted_;  // [rho interval][u interval]
    core::Grid<2> grid_;
    const double* coefficients_;
};

}  // namespace fluidtab::entropy
