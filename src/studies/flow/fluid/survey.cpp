#include "studies/flow/fluid/survey.hpp"

#include <cmath>

namespace fluidtab::flow {
namespace {

// It and its clones widen one range, so they must not run at the same time.
class Surveyor final : public Fluid {
public:
    Surveyor(const Fluid& fluid, Range& range) : fluid_(fluid.clone()), range_(&range) {}

    std::unique_ptr<Fluid> clone() const override {
        return std::make_unique<Surveyor>(*fluid_, *range_);
    }
    FluidTraits traits() const override {
        FluidTraits traits = fluid_->traits();
        traits.parallel = false;
        return traits;
    }

    NoState refusal() const override { return fluid_->refusal(); }

    std::optional<FluidState> find(Value first, Value second, const FluidState& near) override {
        const std::optional<FluidState> state = fluid_->find(first, second, near);
        if (state) {
            include(*range_, {state->p, state->T});
        }
        return state;
    }

    std::size_t update(const Cells& cells) override {
        const std::size_t good = fluid_->update(cells);
        for (std::size_t n = 0; n < good; ++n) {
            include(*range_, {cells.p[n], cells.T[n]});
        }
        return good;
    }

private:
    std::unique_ptr<Fluid> fluid_;
    Range* range_;
};

}  // namespace

void include(Range& range, PressureTemperature state) {
    range.p = {std::fmin(range.p.min, state.p), std::fmax(range.p.max, state.p)};
    range.T = {std::fmin(range.T.min, state.T), std::fmax(range.T.max, state.T)};
}

Range survey(const Fluid& fluid, const std::function<void(Fluid&)>& visit) {
    Range range;
    Surveyor surveyor(fluid, range);
    visit(surveyor);
    return range;
}

}  // namespace fluidtab::flow
