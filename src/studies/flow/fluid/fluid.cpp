#include "studies/flow/fluid/fluid.hpp"

#include "base/text.hpp"

namespace fluidtab::flow {

std::size_t Fluid::expand(std::span<FluidState> states, const double* h, double s) {
    for (std::size_t n = 0; n < states.size(); ++n) {
        const std::optional<FluidState> state = find(Enthalpy{h[n]}, Entropy{s}, states[n]);
        if (!state) {
            return n;
        }
        states[n] = *state;
    }
    return states.size();
}

FluidState Fluid::at(Value first, Value second, const FluidState& near) {
    const std::optional<FluidState> state = find(first, second, near);
    if (!state) {
        throw refusal();
    }
    return *state;
}

FluidState Fluid::at(PressureTemperature state) {
    return at(Pressure{state.p}, Temperature{state.T}, {});
}

Transport Fluid::transport(const FluidState& state) {
    FluidState copy = state;
    const double u = state.u();
    Transport result;
    if (traits().has_transport &&
        update({1, &state.rho, &u, &copy.p, &copy.T, &copy.c, &result.mu, &result.k}) == 0) {
        throw refusal();
    }
    return result;
}

std::string inputs_text(Value first, Value second) {
    const auto text = [](Value input) {
        return std::string(name(input.property)) + " = " + short_text(input.value) + " " +
               std::string(unit(input.property));
    };
    return text(first) + ", " + text(second);
}

}  // namespace fluidtab::flow
