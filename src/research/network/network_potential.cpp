#include "research/network/network_potential.hpp"

#include <utility>

namespace fluidtab::entropy {

NetworkPotential::NetworkPotential(std::vector<Network> networks, double R)
    : Potential(R),
      networks_(std::move(networks)),
      consistent_(networks_.front().consistent() && networks_.back().consistent()) {}

void NetworkPotential::fill_jets(Block& block, std::size_t count) const noexcept {
    for (const Network& network : networks_) {
        std::array<Point, Block::size> points;
        std::array<std::size_t, Block::size> slots;
        std::size_t own = 0;
        for (std::size_t n = 0; n < count; ++n) {
            points[own] = {block.rho[n], block.u[n]};
            slots[own] = n;
            own += &network_at(block.rho[n]) == &network ? 1U : 0U;
        }
        std::array<double, jet_size * Block::size> jets;
        network.jets(std::span(points).first(own), jets.data(), Block::size);
        for (std::size_t member = 0; member < jet_size; ++member) {
            for (std::size_t n = 0; n < own; ++n) {
                block.jet[member][slots[n]] = jets[member * Block::size + n];
            }
        }
    }
}

Jet<Dual> NetworkPotential::fitted_at(Point point, Slopes slopes) const noexcept {
    const Network& network = network_at(point.rho);
    if (network.consistent()) {
        Streams streams = network.streams(point, slopes == Slopes::all ? 3 : 2)[0];
        const Interval range = network.labels[0].range;
        for (double& stream : streams) {
            stream *= range.max - range.min;
        }
        streams[0] += range.min;
        return nested(streams, slopes);
    }
    const auto outputs = network.streams(point, slopes == Slopes::none ? 0 : 1);
    const auto member = [&](std::size_t n) {
        return network.labels[n].decode({outputs[n][0], outputs[n][1], outputs[n][2]});
    };
    return {member(0), member(1), member(2), member(3), member(4), member(5)};
}

}  // namespace fluidtab::entropy
