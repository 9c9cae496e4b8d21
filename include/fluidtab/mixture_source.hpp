// The source of a mixture of fixed composition. build() and check() take it like any other Source.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fluidtab/mixture.hpp"
#include "fluidtab/source.hpp"

namespace fluidtab {

inline constexpr std::size_t max_components = 50;

/// A liquid and a vapour in equilibrium.
struct Split {
    double p = no_value;           ///< Pa
    double T = no_value;           ///< K
    double Q_mole = no_value;      ///< the vapour's share of the moles
    double rho_liquid = no_value;  ///< kg/m3
    double rho_vapour = no_value;  ///< kg/m3
    std::vector<double> liquid;    ///< mole fractions
    std::vector<double> vapour;    ///< mole fractions
};

struct MixtureInfo {
    std::vector<Component> components;
    /// Whether at_fraction() costs several times at_temperature() inside the two-phase region.
    bool slow_by_fraction = false;
    std::vector<std::string> notes;  ///< what the table should say of the model, such as its gaps
};

/// The builder finds the critical point, so info() needs only an estimate of it. A flash may throw
/// or give a false solution: the builder tests each one, and tries again from its neighbours.
class MixtureSource : public Source {
public:
    virtual MixtureInfo mixture() const = 0;

    /// The source's own flash by pressure and vapour mole fraction. `guess` may be null.
    virtual Split at_fraction(double p, double Q_mole, const Split* guess) = 0;
    /// The same by pressure and temperature; nothing if one phase is stable there.
    virtual std::optional<Split> at_temperature(double p, double T, const Split* guess) = 0;
    /// One phase of these mole fractions, with no test for a split.
    virtual SourceState phase(const SourcePoint& point, std::span<const double> fractions) = 0;

    /// Called only if info() announces a viscosity or a conductivity.
    virtual Transport phase_transport(const SourceState& /*state*/,
                                      std::span<const double> /*fractions*/) {
        return {};
    }
    /// N/m. Called only if info() announces a surface tension.
    virtual double interface_tension(const Split& /*split*/) { return no_value; }

    /// phase() at the mixture's own composition.
    SourceState state(const SourcePoint& point) final;
    /// Throws SourceError: a mixture has no single saturation line.
    SourceState saturated(double T, Side side) final;
};

}  // namespace fluidtab
