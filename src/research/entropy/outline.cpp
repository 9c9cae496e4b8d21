#include "research/entropy/outline.hpp"

#include "table/saturation.hpp"

namespace fluidtab::entropy {

Outline::Outline(const Archive& archive)
    : frame_(archive.array<Frame>("entropy.frame", 1)[0]),
      axis_(read_axis(archive, "entropy.rho")),
      corners_(archive.array<Interval>("entropy.u", axis_.breaks().size())),
      densities_{std::max(axis_.min(), frame_.reach.rho.min),
                 std::min(axis_.max(), frame_.reach.rho.max)} {
    if (!(densities_.min > 0 && densities_.min < densities_.max)) {
        throw_malformed("entropy.frame", "leaves no positive densities");
    }
}

Point Outline::clamp(Point point) const noexcept {
    const double rho = std::clamp(point.rho, densities_.min, densities_.max);
    const Interval allowed = energies(lines(rho));
    return {rho, std::min(std::max(point.u, allowed.min), allowed.max)};
}

}  // namespace fluidtab::entropy
