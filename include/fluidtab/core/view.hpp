// A default table as plain data: numbers, and arrays that lie in the table's file or beside it.
#pragma once

#include "fluidtab/core/initial_guess.hpp"
#include "fluidtab/core/query.hpp"
#include "fluidtab/core/saturation.hpp"

namespace fluidtab::core {

/// What a cell holds. A cell with no flag is in the dome or outside the range.
namespace cell {
inline constexpr std::uint8_t fitted = 1;      ///< some single-phase states of the range
inline constexpr std::uint8_t saturation = 2;  ///< a piece of the saturation line
inline constexpr std::uint8_t edge = 4;        ///< a piece of the range's edge

FLUIDTAB_INLINE constexpr bool may_be_two_phase(std::uint8_t flags) {
    return (flags & (fitted | saturation)) != fitted;
}
}  // namespace cell

/// The channels of a surface's main coefficient grid.
namespace channel {
inline constexpr int T = 0;
inline constexpr int rho_or_p = 1;  ///< whichever is not the surface's x
inline constexpr int s = 2;
inline constexpr int c = 3;
inline constexpr int count = 4;
}  // namespace channel

/// The least value of 1/cp and cv. Their splines may dip below zero at the critical point.
inline constexpr double positive_floor = 1e-12;

/// The single-phase splines over one native pair. They run on under the dome.
struct Surface {
    Grid<2> grid;
    Array<std::uint8_t> cells;      ///< [x interval][y interval]
    Array<double> main;             ///< see `channel`
    Array<double> heat_capacities;  ///< 1/cp and cv
    bool over_pressure = false;     ///< (p,h), or else (rho,u)

    FLUIDTAB_INLINE bool exists() const { return !cells.empty(); }
    FLUIDTAB_INLINE const Axis& x() const { return grid.axis[0]; }
    FLUIDTAB_INLINE const Axis& y() const { return grid.axis[1]; }
    template <class Real>
    FLUIDTAB_INLINE std::uint8_t flags(const CellCoordinates<Real>& at, int n = 0) const {
        return cells[at.along[0].interval_of(n) * y().intervals() + at.along[1].interval_of(n)];
    }

    template <class Visitor>
    void for_each_array(Visitor& visit) {
        grid.for_each_array(visit);
        visit(cells);
        visit(main);
        visit(heat_capacities);
    }
};

/// One side of the dome in the plane (rho,u), as an upper bound on one variable over the other.
/// The liquid is a sliver there, thinner than a cell, so a cell's flags cannot tell it from the
/// dome. But the boiling liquid is denser than any two-phase state with its u, and the saturated
/// vapour has more energy than any with its density.
struct UpperBound {
    Axis axis;
    Array<double> cubics;  ///< [interval][power]

    /// Whether `value` lies above the bound for every key within `reach` of `key`. False proves
    /// nothing.
    FLUIDTAB_INLINE bool is_passed(double key, double reach, double value) const {
        if (cubics.empty() || !axis.contains(key)) {
            return false;
        }
        const Coordinate<double> at = axis.locate(key);
        const double t = at.offset;
        const double* c = &cubics[4 * at.interval_of(0)];
        return value - reach * abs(c[1]) > (c[0] + t * c[1]) + t * t * (c[2] + t * c[3]);
    }

    template <class Visitor>
    void for_each_array(Visitor& visit) {
        axis.for_each_array(visit);
        visit(cubics);
    }
};

/// The range, grown so that no state on its edge is lost to the table's own error.
struct SlackRange {
    double slack = 0;  ///< relative
    Interval p;        ///< as requested
    Interval T;        ///< with the slack

    template <class Real>
    FLUIDTAB_INLINE LaneSet contains(const Real& pressure, const Real& temperature,
                                     const Real& p_scale) const {
        const Real reach = slack * p_scale;
        return where(both(both(temperature >= T.min, temperature <= T.max),
                          both(pressure + reach >= p.min, pressure - reach <= p.max)));
    }
};

/// The pairs that share one input with a native pair: hold that input, and solve for the other.
inline constexpr int inverted_pair_count = 8;
FLUIDTAB_INLINE constexpr Pair inverted_pair(int n) {
    using P = Property;
    constexpr Pair pairs[inverted_pair_count] = {{P::p, P::T},   {P::p, P::s},   {P::p, P::u},
                                                 {P::h, P::s},   {P::rho, P::T}, {P::rho, P::p},
                                                 {P::rho, P::h}, {P::rho, P::s}};
    return pairs[n];
}

struct View {
    FluidConstants fluid;
    SlackRange range;
    Interval T;  ///< as requested, K
    double tolerance = 0;
    PropertySet properties;

    Surface by_pressure;
    Surface by_density;
    /// ln mu and ln k over (rho,T), where their correlations are smoothest; may be empty.
    Grid<2> transport_grid;
    Array<double> transport;

    Saturation saturation;
    /// Curves in x of 1/cp, cv, ln mu and ln k, for the liquid and then the vapour; may be empty.
    Axis response_axis;
    Array<double> saturated_responses;
    UpperBound liquid_density;  ///< over u
    UpperBound vapour_energy;   ///< over rho

    /// Initial guesses. For each inverted pair, its second input on the surface's breaks, in
    /// equilibrium. On an isenthalp it is -s, which rises with p.
    GuessTable line_guesses[inverted_pair_count];
    GuessTable tie_line_guess;  ///< x on the breaks of (rho,u)
    Axis isotherms;
    GuessTable isotherm_guess;  ///< -s on `isotherms` and the breaks of p

    /// Calls `visit` with each Array, so that a copy of the table can take them along.
    template <class Visitor>
    void for_each_array(Visitor& visit) {
        by_pressure.for_each_array(visit);
        by_density.for_each_array(visit);
        transport_grid.for_each_array(visit);
        saturation.for_each_array(visit);
        liquid_density.for_each_array(visit);
        vapour_energy.for_each_array(visit);
        isotherms.for_each_array(visit);
        for (GuessTable& guess : line_guesses) {
            guess.for_each_array(visit);
        }
        visit(transport);
        response_axis.for_each_array(visit);
        visit(saturated_responses);
        tie_line_guess.for_each_array(visit);
        isotherm_guess.for_each_array(visit);
    }
};

/// How a table answers one pair.
struct Route {
    enum class Kind : std::uint8_t { unsupported, native, inverted, isotherm, saturated };

    Pair pair;
    Kind kind = Kind::unsupported;
    const Surface* surface = nullptr;
    const GuessTable* guess_table = nullptr;  ///< of an inverted pair

    /// The axis along which an inversion moves.
    FLUIDTAB_INLINE int moving() const { return pair.first == Property::h ? 0 : 1; }
    /// Makes the second input rise along that axis.
    FLUIDTAB_INLINE double sign() const { return moving() == 1 ? 1 : -1; }
    FLUIDTAB_INLINE InitialGuess guess() const {
        return {surface->grid.axis[1 - moving()], surface->grid.axis[moving()], *guess_table};
    }
    FLUIDTAB_INLINE bool has_pressure() const {
        return pair.first == Property::p || pair.second == Property::p;
    }
};

/// `pair` is canonical.
FLUIDTAB_INLINE Route route_of(const View& view, Pair pair) {
    using Kind = Route::Kind;
    const Surface& own = pair.first == Property::rho ? view.by_density : view.by_pressure;
    if (pair.second == Property::Q && (pair.first == Property::p || pair.first == Property::T)) {
        return {pair, Kind::saturated, own.exists() ? &own : &view.by_density};
    }
    if (!own.exists()) {
        return {pair};
    }
    if (pair == Pair{Property::p, Property::h} || pair == Pair{Property::rho, Property::u}) {
        return {pair, Kind::native, &own};
    }
    FLUIDTAB_UNROLL
    for (int n = 0; n < inverted_pair_count; ++n) {
        if (pair == inverted_pair(n)) {
            return {pair, Kind::inverted, &own, &view.line_guesses[n]};
        }
    }
    return pair == Pair{Property::T, Property::s} ? Route{pair, Kind::isotherm, &own} : Route{pair};
}

}  // namespace fluidtab::core
