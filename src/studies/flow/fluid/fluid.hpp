// What a flow asks of a fluid, whether that is a table or an equation of state.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "fluidtab/source.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab::flow {

/// In the units of Property.
struct FluidState {
    double p = no_value;
    double T = no_value;
    double rho = no_value;
    double h = no_value;
    double s = no_value;
    double c = no_value;
    double cp = no_value;  ///< only after a look-up by (p,T)
    SourceState own;       ///< what an equation gave, to start its next search from

    double u() const { return h - p / rho; }
};

struct PressureTemperature {
    double p = no_value;  ///< Pa
    double T = no_value;  ///< K
};

/// A flow reached a state that its fluid does not have.
class NoState : public RequestError {
public:
    /// `beyond` estimates the state if it lies outside a table's range, and is NaN otherwise.
    explicit NoState(const std::string& message, PressureTemperature beyond = {})
        : RequestError(message), beyond_(beyond) {}

    /// The same, with "at `place`, " before the message.
    NoState at(const std::string& place) const {
        return NoState("at " + place + ", " + what(), beyond_);
    }
    PressureTemperature beyond() const { return beyond_; }

private:
    PressureTemperature beyond_;
};

/// Runs `action`, and adds place() to any NoState that it throws.
template <class Place, class Action>
auto located(Place place, Action action) {
    try {
        return action();
    } catch (const NoState& error) {
        throw error.at(place());
    }
}

/// A row of cells, by density and internal energy.
struct Cells {
    std::size_t count;
    const double* rho;
    const double* u;
    double* p;  ///< arrives with a value nearby
    double* T;  ///< arrives with a value nearby
    double* c;
    double* mu = nullptr;  ///< with k, null unless wanted
    double* k = nullptr;
};

struct FluidTraits {
    double gas_constant = no_value;  ///< J/(kg K)
    bool has_transport = false;      ///< both viscosity and conductivity
    bool parallel = true;            ///< whether clones may run at the same time
};

/// For one thread.
class Fluid {
public:
    virtual ~Fluid() = default;

    virtual std::unique_ptr<Fluid> clone() const = 0;
    virtual FluidTraits traits() const = 0;

    /// By (p,T), or by (p,s), (p,h) or (h,s) from a state `near`, which find() gave before.
    virtual std::optional<FluidState> find(Value first, Value second, const FluidState& near) = 0;
    /// Moves each state to its enthalpy h[n] and the entropy s. Returns the index of the first
    /// that fails, or their number.
    virtual std::size_t expand(std::span<FluidState> states, const double* h, double s);
    /// Returns the index of the first cell that fails, or their number.
    virtual std::size_t update(const Cells& cells) = 0;
    /// Why the last failure happened.
    virtual NoState refusal() const = 0;

    /// find(), but a failure throws refusal().
    FluidState at(Value first, Value second, const FluidState& near);
    FluidState at(PressureTemperature state);
    /// NaN for what the fluid lacks.
    Transport transport(const FluidState& state);

protected:
    Fluid() = default;
    Fluid(const Fluid&) = default;
    Fluid& operator=(const Fluid&) = default;
};

/// Its calls throw RequestError if the table does not take their pair.
std::unique_ptr<Fluid> table_fluid(Table table);

/// The equation itself, in one phase. The ideal gas and the cubics update cells in closed form.
/// Throws RequestError for a mixture.
std::unique_ptr<Fluid> source_fluid(const Source& source);

/// "p = 101325 Pa, s = 500 J/(kg K)"
std::string inputs_text(Value first, Value second);

}  // namespace fluidtab::flow
