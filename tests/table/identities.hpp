// What must hold for every table, whatever its method and fluid. The tests are in identities_*.cpp.
// To run them all on another kind of table, instantiate the suite as spline_test.cpp does.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "fluidtab/build.hpp"
#include "mixture/ideal_equilibria.hpp"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"
#include "table/outputs.hpp"

namespace fluidtab::test {

struct Subject {
    std::string name;  ///< unique among all instantiations
    std::function<std::unique_ptr<Source>()> source;
    BuildRequest request;
};

inline void PrintTo(const Subject& subject, std::ostream* out) { *out << subject.name; }

/// A subject's table, and states of its range that the source itself gave.
struct Built {
    explicit Built(const Subject& subject)
        : source(subject.source()), table(build(*source, subject.request)) {
        if (is_mixture(table.info())) {
            reference = std::make_unique<IdealEquilibria>();
        } else {
            reference = std::make_unique<ReferenceStates>(*source);
        }
        Random random(1);
        states = reference->draw(table.info(), table.info().method == "spline" ? 400 : 100, random);
    }

    static const Built& of(const Subject& subject) {
        static std::map<std::string, Built> built;
        return built.try_emplace(subject.name, subject).first->second;
    }

    std::unique_ptr<Source> source;
    Table table;
    std::unique_ptr<Equilibria> reference;
    std::vector<State> states;
};

class Identities : public testing::TestWithParam<Subject> {
protected:
    /// Calls `check` with each pair, and each of every `stride`th state that the pair fixes.
    void for_all(const std::function<void(Pair, const State&)>& check,
                 std::size_t stride = 1) const {
        for (const Pair pair : table.pairs()) {
            for (std::size_t n = 0; n < states.size() && !HasFatalFailure(); n += stride) {
                if (fixes(pair, states[n])) {
                    check(pair, states[n]);
                    EXPECT_FALSE(HasFatalFailure()) << name(pair) << " at " << place(states[n]);
                }
            }
        }
    }

    static bool fixes(Pair pair, const State& state) {
        return is_two_phase(state) ? pair != Pair{Property::p, Property::T}
                                   : pair.second != Property::Q;
    }

    State at(Pair pair, const State& state, Options options = {}) const {
        return table.at(input(state, pair.first), input(state, pair.second), options);
    }
    double get(Output output, Pair pair, const State& state) const {
        return table.get(output, input(state, pair.first), input(state, pair.second));
    }
    double scale_of(Property property, const State& state) const {
        return scale(state, property, fluid);
    }

    /// The change in `property` if each input of `pair` were off by its whole scale.
    double conditioning(Property property, Pair pair, const State& state) const {
        const auto size = [&](Property of) {
            return of == Property::p && pair.first != Property::rho ? state.p : scale_of(of, state);
        };
        return std::abs(get({property, pair.first, pair.second}, pair, state)) * size(pair.first) +
               std::abs(get({property, pair.second, pair.first}, pair, state)) * size(pair.second);
    }

    bool is_native(Pair pair) const {
        return std::find(info.native_pairs.begin(), info.native_pairs.end(), pair) !=
               info.native_pairs.end();
    }

    /// Whether no edge of the range, and no critical point, is within reach of a small step.
    bool is_interior(const State& state) const {
        const double margin = 1e-2 * scale_of(Property::p, state);
        return state.p - margin > info.p.min && state.p + margin < info.p.max &&
               state.T > 1.001 * info.T.min && state.T < 0.999 * info.T.max &&
               !near_critical(state, fluid);
    }

    /// The saturation temperatures of the drawn two-phase states.
    std::vector<double> boiling_points() const {
        std::vector<double> temperatures;
        for (const State& state : states) {
            if (is_two_phase(state) && is_interior(state)) {
                temperatures.push_back(state.T);
            }
        }
        return temperatures;
    }

    const Built& built = Built::of(GetParam());
    const Table& table = built.table;
    const std::vector<State>& states = built.states;
    const Info& info = table.info();
    const FluidConstants& fluid = info.constants;
    const double tol = info.tolerance;
};

}  // namespace fluidtab::test
