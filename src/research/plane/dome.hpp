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
    /// Along a pseudo-pure fluid's isentrope, h falls again just before all is liquid. So if find()
    /// puts an (h,s) under the range, a two-phase state past that turn or a liquid may still have
    /// it.
    std::array<Verdict, 2> other_solutions(const Query& query) const noexcept;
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
    Verdict search(const UpperBound& upper_bound, double lever, double matched) const noexcept;

    Saturation curves_;
    FluidConstants fluid_;
    double tolerance_;
    double
        top_;  // the highest x with a tie line. The curves of data may end below the critical point
    std::vector<UpperBound> upper_bounds_;
};

/// p, T, rho, u, h and s of one end of a tie line.
LocalState saturated_state(Dual p, const SaturatedPhase<Dual>& phase) noexcept;

}  // namespace fluidtab::plane
