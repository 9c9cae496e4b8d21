#include "research/entropy/spline_potential.hpp"

#include "base/spline_basis.hpp"
#include "table/saturation.hpp"

namespace fluidtab::entropy {

SplinePotential::SplinePotential(const Archive& archive, double R)
    : Potential(R),
      rho_(read_axis(archive, "spline.rho")),
      u_(read_axis(archive, "spline.u")),
      rho_basis_(spline::basis_matrices(rho_.breaks())),
      u_basis_(spline::basis_matrices(u_.breaks())),
      fitted_(archive.array<std::uint8_t>("spline.cells", rho_.intervals() * u_.intervals())) {
    const std::size_t u_nodes = spline::node_count(u_.intervals());
    const std::size_t size = spline::node_count(rho_.intervals()) * u_nodes + padding;
    coefficients_ = archive.array<double>("spline.s", size).data();
    grid_ = {{rho_, u_}, {{spline::array_of(rho_basis_)}, {spline::array_of(u_basis_)}}};
}

// In a cell that was not fitted, an offset of NaN spoils every stream.
inline core::CellCoordinates<double> SplinePotential::locate(Point point) const noexcept {
    const core::Coordinate<double> x = rho_.locate(point.rho);
    const core::Coordinate<double> y = u_.locate(point.u);
    const bool fitted = fitted_[x.interval * u_.intervals() + y.interval] != 0;
    return {{{x.interval, fitted ? x.offset : no_value, x.width}, y}};
}

void SplinePotential::fill_jets(Block& block, std::size_t count) const noexcept {
    std::array<core::CellCoordinates<double>, Block::size> cells;
    for (std::size_t n = 0; n < count; ++n) {
        cells[n] = locate({block.rho[n], block.u[n]});
    }
    kernels().spline(grid_, coefficients_, cells.data(), count, 2, &block.jet[0][0], Block::size);
}

Jet<Dual> SplinePotential::fitted_at(Point point, Slopes slopes) const noexcept {
    const core::CellCoordinates<double> cell = locate(point);
    Streams streams;
    kernels().spline(grid_, coefficients_, &cell, 1, slopes == Slopes::all ? 3 : 2, streams.data(),
                     1);
    return nested(streams, slopes);
}

}  // namespace fluidtab::entropy
