// A quick proof that a state (rho,u) is liquid.
//
// The liquid is a sliver in that plane, thinner than a cell, so a cell's flags cannot tell it from
// the dome. But the boiling liquid is denser than any mixture with the same u.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "table/saturation.hpp"

namespace fluidtab {

class LiquidLine {
public:
    explicit LiquidLine(const Saturation& saturation);

    /// False proves nothing: the state may be liquid within about 1e-8 of the line.
    bool proves_liquid(double rho, double u) const noexcept {
        if (!energies_ || !energies_->contains(u)) {
            return false;
        }
        const spline::Place place = energies_->locate(u);
        return rho > value(cubics_[place.interval], place.offset);
    }

private:
    using Cubic = std::array<double, 4>;

    static double value(const Cubic& cubic, double t) noexcept {
        return cubic[0] + t * (cubic[1] + t * (cubic[2] + t * cubic[3]));
    }

    std::optional<spline::Axis> energies_;  // of the boiling liquid, at the curves' breaks
    std::vector<Cubic> cubics_;             // its density from above, kg/m3
};

}  // namespace fluidtab
