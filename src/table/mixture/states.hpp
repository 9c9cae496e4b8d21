// From a location in a mixture's table to properties. Derivatives are by the pressure coordinate
// and the fraction of the location's patch.
#pragma once

#include <optional>

#include "table/local_state.hpp"
#include "table/mixture/band.hpp"

namespace fluidtab::mixtures {

/// The whole at `location`, with heat capacities, transport and surface tension as `needs` asks.
/// What is not among info.properties stays NaN.
void evaluate(const LocatedState& location, const Info& info, Needs needs,
              LocalState& state) noexcept;

/// Every property of a state, those of its phases included.
class FullState {
public:
    FullState(const LocatedState& location, const Info& info, Needs needs) noexcept;

    Dual operator[](Property property) const noexcept;

private:
    /// The whole, or one of its phases.
    struct Part {
        LocalState state;
        Dual M;
        Dual mu_JT;
        Dual alpha;
    };

    Dual of_part(const Part& part, Property property) const noexcept;

    double molar_gas_constant_;
    Part whole_;
    std::array<Part, 2> phases_;
    Dual Q_mole_;
};

/// Mole fractions of one phase at `location`; NaN if it is absent. `overall` is the mixture's.
void phase_fractions(const LocatedState& location, Side side, std::span<const double> overall,
                     std::span<double> fractions) noexcept;

}  // namespace fluidtab::mixtures
