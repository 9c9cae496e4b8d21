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
    net_ = {archive.array<double>("spline.s", size).data(), rho_basis_.data(), u_basis_.data(),
            u_nodes};
}

// In a cell that was not fitted, an offset of NaN spoils every stream.
inline spline::Spot SplinePotential::locate(Point point) const noexcept {
    const spline::Place x = rho_.locate(point.rho);
    const spline::Place y = u_.locate(point.u);
    const bool fitted = fitted_[x.interval * u_.intervals() + y.interval] != 0;
    return {fitted ? x.offset : no_value, y.offset, x.interval, y.interval};
}

void SplinePotential::fill_jets(Block& block, std::size_t count) const noexcept {
    std::array<spline::Spot, Block::size> spots;
    for (std::size_t n = 0; n < count; ++n) {
        spots[n] = locate({block.rho[n], block.u[n]});
    }
    kernels().spline(net_, spots.data(), count, 2, &block.jet[0][0], Block::size);
}

Jet<Dual> SplinePotential::fitted_at(Point point, Slopes slopes) const noexcept {
    const spline::Spot spot = locate(point);
    Streams streams;
    kernels().spline(net_, &spot, 1, slopes == Slopes::all ? 3 : 2, streams.data(), 1);
    return nested(streams, slopes);
}

}  // namespace fluidtab::entropy
