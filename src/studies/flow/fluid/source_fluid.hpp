// Any equation of state as a flow's fluid, by Newton's method from the previous state.
#pragma once

#include <array>
#include <vector>

#include "fit/sampler.hpp"
#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::flow {

class SourceFluid : public Fluid {
public:
    explicit SourceFluid(std::unique_ptr<Source> source);

    std::unique_ptr<Fluid> clone() const override;
    FluidTraits traits() const override;
    std::optional<FluidState> find(Value first, Value second, const FluidState& near) override;
    std::size_t update(const Cells& cells) override;
    NoState refusal() const override;

protected:
    /// Whether the equation holds at T, and one phase is stable there.
    bool admits(double rho, double T) {
        if (!temperatures_.contains(T)) {
            return false;
        }
        if (T >= dome_top_) {
            return true;
        }
        const Interval inside = dome_bounds_[dome_slice(T)];
        return rho < inside.min || rho > inside.max || is_outside_dome(rho, T);
    }
    /// For refusal(). `rho` and `T` are where the search ended, if it did.
    void note_failure(Value first, Value second, double rho, double T);

private:
    static constexpr std::size_t dome_slices = 256;

    std::size_t dome_slice(double T) const {
        return static_cast<std::size_t>((T - temperatures_.min) * slices_per_kelvin_);
    }
    Interval two_phase_densities(double T);
    bool is_outside_dome(double rho, double T);
    Sampler::Result state_of_cell(const Cells& cells, std::size_t n);

    Source* source_;  // the sampler's
    Sampler sampler_;
    Interval temperatures_;
    double dome_top_;  // K; 0 if the fluid does not condense
    double slices_per_kelvin_;
    // Densities that enclose the dome in each slice of T, which spare most states the saturation
    // line. They are NaN until a state needs them.
    std::vector<Interval> dome_bounds_;
    std::array<Value, 2> failed_{};
    std::string cause_;
};

}  // namespace fluidtab::flow
