#include "table/spline/surface.hpp"

#include "base/spline_basis.hpp"
#include "table/saturation.hpp"

namespace fluidtab {
namespace {

// One state through a batch kernel. Without slopes the derivatives stay NaN.
template <std::size_t Channels>
std::array<Dual, Channels> evaluate(spline::SurfaceKernel kernel, const spline::Net& net,
                                    const spline::Spot& spot) {
    std::array<Dual, Channels> result;
    std::array<double*, 3 * Channels> columns{};
    for (std::size_t n = 0; n < Channels; ++n) {
        columns[n] = &result[n].value;
        columns[Channels + n] = &result[n].dx;
        columns[2 * Channels + n] = &result[n].dy;
    }
    const spline::Slot only = 0;
    kernel(net, &spot, &only, 1, columns.data());
    return result;
}

Dual floored(Dual value) { return value.value < positive_floor ? constant(positive_floor) : value; }

}  // namespace

Grid::Grid(const Archive& archive, const std::string& name)
    : x_(read_axis(archive, name + ".x")),
      y_(read_axis(archive, name + ".y")),
      x_basis_(archive.array<double>(name + ".x_basis", x_.intervals() * spline::basis_size)),
      y_basis_(archive.array<double>(name + ".y_basis", y_.intervals() * spline::basis_size)) {}

spline::Net Grid::net(const Archive& archive, const std::string& name, std::size_t channels) const {
    const std::size_t y_nodes = spline::node_count(y_.intervals());
    const std::size_t size = spline::node_count(x_.intervals()) * y_nodes * channels;
    return {archive.array<double>(name, size).data(), x_basis_.data(), y_basis_.data(), y_nodes};
}

Surface::Surface(const Archive& archive, const Info& info, Pair pair)
    : pair_(pair),
      fluid_(info.constants),
      kernels_(&spline::best_kernels()),
      grid_(archive, name(pair)),
      y_intervals_(grid_.y().intervals()),
      cells_(
          archive.array<std::uint8_t>(name(pair) + ".cells", grid_.x().intervals() * y_intervals_)),
      main_(grid_.net(archive, name(pair) + ".main", channel::count)),
      heat_capacities_(grid_.net(archive, name(pair) + ".heat", 2)) {
    const std::string transport = "transport";
    if (archive.has(transport)) {
        transport_ = transport_grid_.emplace(archive, transport).net(archive, transport, 2);
    }
}

void Surface::assemble(double x, double y, const std::array<Dual, channel::count>& channels,
                       LocalState& state) const noexcept {
    state.T = channels[channel::T];
    state.s = channels[channel::s];
    state.c = channels[channel::c];
    if (over_pressure()) {
        state.p = {x, 1, 0};
        state.h = {y, 0, 1};
        state.rho = channels[channel::rho_or_p];
        state.u = state.h - state.p / state.rho;
    } else {
        state.rho = {x, 1, 0};
        state.u = {y, 0, 1};
        state.p = channels[channel::rho_or_p];
        state.h = state.u + state.p / state.rho;
    }
    state.phase = single_phase_label(state.p.value, state.T.value, state.rho.value, fluid_);
}

void Surface::describe(double x, double y, const spline::Spot& spot, Needs needs,
                       LocalState& state) const noexcept {
    assemble(x, y,
             evaluate<channel::count>(needs.slopes ? kernels_->gradients4 : kernels_->values4,
                                      main_, spot),
             state);
    const spline::SurfaceKernel narrow = needs.slopes ? kernels_->gradients2 : kernels_->values2;
    if (needs.heat_capacities) {
        const auto [inverse_cp, cv] = evaluate<2>(narrow, heat_capacities_, spot);
        state.cp = 1.0 / floored(inverse_cp);
        state.cv = floored(cv);
    }
    if (needs.transport && transport_grid_) {
        const auto [log_mu, log_k] = evaluate<2>(
            narrow, transport_, transport_grid_->locate(state.rho.value, state.T.value));
        state.mu = exp(compose(log_mu, state.rho, state.T));
        state.k = exp(compose(log_k, state.rho, state.T));
    }
}

}  // namespace fluidtab
