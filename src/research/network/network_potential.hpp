// The method mlp: one network, or one on each side of a density.
#pragma once

#include "research/network/network.hpp"

namespace fluidtab::entropy {

class NetworkPotential final : public Potential {
public:
    /// There are one or two `networks`.
    NetworkPotential(std::vector<Network> networks, double R);
    /// Throws FileError.
    NetworkPotential(const Archive& archive, double R)
        : NetworkPotential(read_networks(archive), R) {}

    bool consistent() const noexcept override { return consistent_; }

private:
    void fill_jets(Block& block, std::size_t count) const noexcept override;
    Jet<Dual> fitted_at(Point point, Slopes slopes) const noexcept override;

    const Network& network_at(double rho) const noexcept {
        return rho > networks_.front().box.rho.max ? networks_.back() : networks_.front();
    }

    std::vector<Network> networks_;
    bool consistent_;
};

}  // namespace fluidtab::entropy
