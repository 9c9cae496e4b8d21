// Decides the zone of a state given by any pair, from the saturation curves alone.
#pragma once

#include "research/plane/layout.hpp"
#include "table/saturation.hpp"

namespace fluidtab::plane {

class Dome {
public:
    struct Verdict {
        Zones zones;      ///< none under the lowest tie line, or beyond the ends of the curves
        DomePoint point;  ///< of a two-phase state
    };

    /// Reads the sections "saturation.*", which must outlive it. Throws FileError.
    Dome(const Archive& archive, const Info& info);

    const Saturation& curves() const noexcept { return curves_; }

    /// The query's pair is one of state_pairs, (p,Q) or (T,Q).
    Verdict find(const Query& query, Phase hint = Phase::unknown) const noexcept;
    /// Returns solve_as(verdict, state). Along a pseudo-pure fluid's isentrope, h falls again just
    /// before all is liquid. So where find() put an (h,s) that then has no answer, this tries a
    /// two-phase state past that turn, and the liquid.
    template <class Solver>
    Status solve(const Query& query, const Verdict& verdict, const Solver& solve_as,
                 LocalState& state) const noexcept {
        const Status status = solve_as(verdict, state);
        if (status == Status::ok || (verdict.zones & zone::single_phase) != 0 || !curves_.glides ||
            query.pair != Pair{Property::h, Property::s}) {
            return status;
        }
        for (const Verdict other :
             {search({Property::s, query.second, Property::h, query.first}, curves_.bottom, true),
              Verdict{zone::liquid, {}}}) {
            if (LocalState own; other.zones != 0 && other.zones != zone::single_phase &&
                                solve_as(other, own) == Status::ok) {
                state = own;
                return Status::ok;
            }
        }
        return status;
    }
    /// The liquid or the vapour, which above pc meet at Tc.
    Zones side(double p, double T) const noexcept;

private:
    // For a pair without p. Its `lever`, rho or s, gives Q on any tie line, and the other input
    // must then match. In bins of the lever, the upper bound is the most that the other reaches.
    struct UpperBound {
        struct Bin {
            double height = -HUGE_VAL;
            double x = 0.5;  // of the tie line there
        };
        Pair pair;
        Property lever;
        Property matched;
        Interval span;
        std::array<Bin, 64> bins{};

        std::size_t bin(double lever_value) const noexcept;
    };

    UpperBound upper_bound_of(Pair pair) const;
    Verdict on_isobar(double p, Value other, Phase hint) const noexcept;
    Verdict search(const core::TieInputs<double>& inputs, double start,
                   bool past_turn = false) const noexcept;

    Saturation curves_;
    FluidConstants fluid_;
    double tolerance_;
    double top_;  // the highest x with a tie line: the curves of data may end below pc
    std::vector<UpperBound> upper_bounds_;
};

/// p, T, rho, u, h and s of one end of a tie line.
LocalState saturated_state(Dual p, const SaturatedPhase<Dual>& phase) noexcept;

}  // namespace fluidtab::plane
