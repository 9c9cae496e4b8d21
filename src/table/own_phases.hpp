// The outputs of a pure fluid's phases, such as rho_liquid, for any method.
#pragma once

#include <array>

#include "table/model.hpp"

namespace fluidtab {

/// In the dome these are the saturated phases at the state's pressure. A liquid or a vapour is its
/// own only phase, and a supercritical state has neither.
class OwnPhases {
public:
    /// `query` has an answer.
    OwnPhases(const Model& model, const Query& query, const core::Request& request,
              Phase hint) noexcept;

    double output(Output output) const noexcept;
    /// False if a saturated phase that is asked for lies outside the table.
    bool complete() const noexcept { return complete_; }

private:
    struct SaturatedPhase {
        LocalState own;      // with the phase's own c and derivatives
        LocalState on_line;  // with derivatives along the saturation line
    };

    Dual operator[](Property property) const noexcept;

    const FluidConstants& fluid_;
    LocalState whole_;
    std::array<SaturatedPhase, 2> phases_;
    bool complete_ = true;
};

}  // namespace fluidtab
