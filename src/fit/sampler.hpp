// Finds a source's states from any pair of inputs, by Newton's method on its own variables. That
// is ten to fifty times quicker than a general flash, and does not fail as often.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "fluidtab/source.hpp"

namespace fluidtab {

/// For one thread. Where the source throws or gives no usable state, the result is empty.
class Sampler {
public:
    using Result = std::optional<SourceState>;

    explicit Sampler(std::unique_ptr<Source> source);

    const SourceInfo& info() const { return info_; }
    /// Why the source last gave no state.
    const std::string& last_failure() const { return last_failure_; }

    /// The stable phase at (p,T). Empty between a pseudo-pure fluid's dew and bubble points too.
    Result at(double p, double T);

    /// How far from its target a state may be left, in the pair's own units.
    struct Slop {
        double first = 0;
        double second = 0;
    };
    /// The homogeneous state with these values of `pair`, starting from one nearby. It may be
    /// metastable.
    Result reach(Pair pair, double first, double second, const SourceState& near, Slop slop);

    Result saturated(double T, Side side);
    /// The saturated state whose pressure is within the fraction `slop` of p.
    Result saturated_at_pressure(double p, Side side, double slop, double T_start = no_value);
    /// The critical point, which is not a stable state.
    Result critical();

    /// NaN for what the source cannot give.
    Transport transport(const SourceState& state);
    double surface_tension(double T);

private:
    template <class Call>
    auto guarded(Call call) -> std::optional<decltype(call())>;
    Result stable(Result state);
    Result evaluate(double rho, double T, double p);
    Result solve_density(double p, double T, double start, Interval bracket);

    std::unique_ptr<Source> source_;
    SourceInfo info_;
    std::string last_failure_;
};

}  // namespace fluidtab
