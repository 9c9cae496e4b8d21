// What `fluidtab compare` holds against a reference: a table, or another equation of state.
#pragma once

#include <memory>
#include <vector>

#include "fit/sampler.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab::studies {

State state_of(const SourceState& state, const FluidConstants& fluid);

class ComparedModel {
public:
    ComparedModel() = default;
    ComparedModel(const ComparedModel&) = delete;
    ComparedModel& operator=(const ComparedModel&) = delete;
    virtual ~ComparedModel() = default;

    virtual bool accepts(Pair pair) const = 0;
    /// Its own state with the values that `like` has of `pair`. The status tells if there is one.
    virtual State at(Pair pair, const State& like) = 0;
    /// ds/dv at constant T and dp/dT at constant v, which Maxwell's relation makes equal, at a
    /// state that at() gave.
    virtual std::array<double, 2> maxwell_sides(Pair pair, const State& own) = 0;
    /// Per state, for states that at() gave.
    virtual double nanoseconds(Pair pair, const std::vector<State>& own) const = 0;
};

std::unique_ptr<ComparedModel> compared_table(Table table);

/// The zeros of u and s are conventions, so the equation's are moved to agree with `anchor`.
/// Throws SourceError if it has no state there.
std::unique_ptr<ComparedModel> compared_equation(const Source& source, const State& anchor);

}  // namespace fluidtab::studies
