#include "studies/comparison/compared_model.hpp"

#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "fluidtab/sources.hpp"
#include "studies/timing.hpp"
#include "table/local_state.hpp"

namespace fluidtab::studies {
namespace {

class ComparedTable final : public ComparedModel {
public:
    explicit ComparedTable(Table table) : table_(std::move(table)) {}

    bool accepts(Pair pair) const override { return table_.accepts(pair); }

    State at(Pair pair, const State& like) override {
        return table_.at({pair.first, like[pair.first]}, {pair.second, like[pair.second]});
    }

    std::array<double, 2> maxwell_sides(Pair pair, const State& own) override {
        const auto slope = [&](Output output) {
            return table_.get(output, {pair.first, own[pair.first]},
                              {pair.second, own[pair.second]});
        };
        return {slope({Property::s, Property::v, Property::T}),
                slope({Property::p, Property::T, Property::v})};
    }

    double nanoseconds(Pair pair, const std::vector<State>& own) const override {
        return time_look_ups(table_, pair, own).batch;
    }

private:
    Table table_;
};

// A built-in equation may borrow CoolProp's ideal-gas heat capacity, whose calls take several times
// as long as the equation itself. This is the same equation with a constant one.
std::unique_ptr<Source> self_contained(const Source& source) {
    SourceInfo info = source.info();
    if (const auto cp = info.parameters.extract("cp"); !cp || cp.mapped() != "coolprop") {
        return source.clone();
    }
    info.parameters["gamma"] = "1.3";
    return open_source(info.fluid, {info.name, info.parameters});
}

class ComparedEquation final : public ComparedModel {
public:
    ComparedEquation(const Source& source, const State& anchor)
        : source_(source.clone()), sampler_(source.clone()) {
        const Sampler::Result own = sampler_.at(anchor.p, anchor.T);
        if (!own) {
            throw SourceError("it has no state at " + place_text(anchor.p, anchor.T));
        }
        u_shift_ = anchor.u - own->u;
        s_shift_ = anchor.s - own->s;
    }

    bool accepts(Pair /*pair*/) const override { return true; }

    State at(Pair pair, const State& like) override {
        Sampler::Result own = sampler_.at(like.p, like.T);
        if (own && pair != Pair{Property::p, Property::T}) {
            const State target = shifted(like, -1);
            own = sampler_.reach(pair, target[pair.first], target[pair.second], *own, {});
        }
        return own ? shifted(state_of(*own, sampler_.info().constants), 1)
                   : State{.status = Status::outside_range};
    }

    // The left side is a central difference, since a source gives no slopes of s.
    std::array<double, 2> maxwell_sides(Pair /*pair*/, const State& own) override {
        const auto at_density = [&](double factor) {
            const Side side =
                own.rho > sampler_.info().constants.rhoc ? Side::liquid : Side::vapour;
            return source_->state({factor * own.rho, own.T, factor * own.p, side});
        };
        const SourceState low = at_density(1 - 1e-5);
        const SourceState high = at_density(1 + 1e-5);
        return {(high.s - low.s) / (1 / high.rho - 1 / low.rho), (low.dp_dT + high.dp_dT) / 2};
    }

    double nanoseconds(Pair pair, const std::vector<State>& own) const override {
        const std::unique_ptr<Source> timed = self_contained(*source_);
        Sampler sampler(timed->clone());
        std::vector<State> states;
        for (const State& state : own) {
            if (const Sampler::Result same = sampler.at(state.p, state.T)) {
                states.push_back(state_of(*same, sampler.info().constants));
            }
        }
        return time_source(*timed, pair, states);
    }

private:
    State shifted(State state, double sign) const {
        state.u += sign * u_shift_;
        state.h += sign * u_shift_;
        state.s += sign * s_shift_;
        return state;
    }

    std::unique_ptr<Source> source_;
    Sampler sampler_;
    double u_shift_;
    double s_shift_;
};

}  // namespace

State state_of(const SourceState& state, const FluidConstants& fluid) {
    return {.p = state.p,
            .T = state.T,
            .rho = state.rho,
            .u = state.u,
            .h = state.h(),
            .s = state.s,
            .c = std::sqrt(state.c_squared()),
            .cp = state.cp(),
            .phase = single_phase_label(state.p, state.T, state.rho, fluid)};
}

std::unique_ptr<ComparedModel> compared_table(Table table) {
    return std::make_unique<ComparedTable>(std::move(table));
}

std::unique_ptr<ComparedModel> compared_equation(const Source& source, const State& anchor) {
    return std::make_unique<ComparedEquation>(source, anchor);
}

}  // namespace fluidtab::studies
