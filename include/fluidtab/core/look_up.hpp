// One state of a default table, on the host or on a CUDA device. These are Table's functions of the
// same names, but a state outside the range always gets outside_range and NaN.
#pragma once

#include "fluidtab/core/quiet_arithmetic.hpp"
#include "fluidtab/core/search.hpp"
#include "fluidtab/core/single_phase.hpp"

namespace fluidtab::core {
namespace detail {

template <class Number>
FLUIDTAB_OUT_OF_LINE Status answer_by_search(const View& view, const Route& route,
                                             const Query& query, Needs needs, Phase hint,
                                             LocalState<Number>& state) {
    state = {};
    const LocatedState located = search(view, route, query, hint);
    if (located.kind == LocatedState::Kind::nowhere) {
        return Status::outside_range;
    }
    evaluate(view, *route.surface, located, needs, state);
    restore_inputs(query.pair, query.first, query.second, state);

    const double p = value_of(state.p);
    const double T = value_of(state.T);
    const double widening = in_critical_box(p, T, view.fluid) ? +critical_box_factor : 1;
    const double p_scale =
        route.has_pressure() ? p
                             : widening * pressure_scale(p, value_of(state.rho), value_of(state.c));
    if (view.range.contains(p, T, p_scale) == 0 &&
        !(route.kind == Route::Kind::inverted && may_be_in_range(view, route, query, located))) {
        state = {};
        return Status::outside_range;
    }
    // A liquid's error in p can exceed a low p itself.
    set_value(state.p, max(p, view.range.p.min / 2));
    return Status::ok;
}

}  // namespace detail

/// Fills `state`, which arrives all NaN and is left so on failure. Its Number decides how many
/// derivatives are computed. The caller keeps the arithmetic quiet.
template <class Number>
FLUIDTAB_OUT_OF_LINE Status solve(const View& view, const Query& query, Needs needs, Phase hint,
                                  LocalState<Number>& state) {
    const Route route = route_of(view, query.pair);
    if (route.kind == Route::Kind::unsupported) {
        return Status::unsupported_pair;
    }
    if (!is_finite(query.first) || !is_finite(query.second)) {
        return Status::invalid_input;
    }
    LaneSet found = 0;
    if (route.kind == Route::Kind::native) {
        found = answer_native(view, route, query.first, query.second, needs, state);
    } else if (route.kind != Route::Kind::saturated) {
        found = answer_inverted(view, route, query.first, query.second, needs, state);
    }
    if (found != 0 || answer_two_phase(view, route, query.first, query.second, needs, state) != 0) {
        return Status::ok;
    }
    return detail::answer_by_search(view, route, query, needs, hint, state);
}

namespace detail {

// Neither NaN nor so large that it could overflow.
FLUIDTAB_INLINE bool is_moderate(double value) { return bits_of(value) << 1 < bits_of(1e30) << 1; }

template <class Number>
FLUIDTAB_OUT_OF_LINE bool answer_by_steps(const View& view, const Query& query, Needs needs,
                                          LocalState<Number>& state) {
    const Route route = route_of(view, query.pair);
    if (route.kind == Route::Kind::unsupported || route.kind == Route::Kind::isotherm ||
        (query.pair.first == Property::rho && query.first < 1e-30)) {
        return false;
    }
    return (route.kind == Route::Kind::inverted &&
            answer_inverted(view, route, query.first, query.second, needs, state) != 0) ||
           answer_two_phase(view, route, query.first, query.second, needs, state) != 0;
}

// Most states are found by steps that raise no floating-point flag. They are spared
// QuietArithmetic, which would make each look-up wait until the one before has ended.
template <class Number>
FLUIDTAB_INLINE bool answer_directly(const View& view, const Query& query, Needs needs,
                                     LocalState<Number>& state) {
    // With a glide, one phase of a state in the range may lie off the surface.
    const bool may_stray = view.saturation.glides && view.saturated_responses.empty();
    if (!is_moderate(query.first) || !is_moderate(query.second) || may_stray) {
        return false;
    }
    const bool by_pressure = query.pair == Pair{Property::p, Property::h};
    const Surface& surface = by_pressure ? view.by_pressure : view.by_density;
    if ((by_pressure || query.pair == Pair{Property::rho, Property::u}) && surface.exists()) {
        Route route{query.pair, Route::Kind::native, &surface};
        if (answer_native(view, route, query.first, query.second, needs, state) != 0) {
            return true;
        }
        if (by_pressure) {
            route.pair = {Property::p, Property::h};  // which the compiler then knows
            return answer_on_isobar(view, route, query.first, query.second, needs, state) != 0;
        }
    }
    return answer_by_steps(view, query, needs, state);
}

template <class Number, class Finish>
FLUIDTAB_OUT_OF_LINE auto look_up_quietly(const View& view, Query query, Needs needs, Phase hint,
                                          Finish finish) {
    const QuietArithmetic quiet;
    LocalState<Number> state;
    const Status status = solve(view, query, needs, hint, state);
    return finish(state, status);
}

// Returns finish(state, status).
template <class Number, class Finish>
FLUIDTAB_INLINE auto look_up(const View& view, const Query& query, Needs needs, Phase hint,
                             const Finish& finish) {
    if constexpr (order_of<Number> < 2) {
        LocalState<Number> state;
        if (answer_directly(view, query, needs, state)) {
            return finish(state, Status::ok);
        }
    }
    return look_up_quietly<Number>(view, query, needs, hint, finish);
}

}  // namespace detail

/// Pays only for `wanted`. Other members may be left NaN.
FLUIDTAB_FUNCTION State at(const View& view, Value first, Value second, PropertySet wanted,
                           Phase hint = Phase::unknown) {
    Needs needs = Needs::of(wanted);
    needs.slopes = false;
    needs.without_u = !wanted.contains(Property::u);
    needs.without_h = !wanted.contains(Property::h);
    return detail::look_up<double>(
        view, make_query(first, second), needs, hint,
        [&view, wanted](const LocalState<double>& state, Status status) FLUIDTAB_INLINE_LAMBDA {
            const bool lacking = status == Status::ok && !view.properties.contains_all(wanted);
            return values_of(state, lacking ? Status::missing_property : status, wanted,
                             view.fluid);
        });
}

FLUIDTAB_FUNCTION FlowState flow(const View& view, double rho, double u) {
    return detail::look_up<Dual<double>>(
        view, {{Property::rho, Property::u}, rho, u}, detail::state_slopes(false), Phase::unknown,
        [](const LocalState<Dual<double>>& state, Status status)
            FLUIDTAB_INLINE_LAMBDA { return flow_of(state, status); });
}

/// Writes one state's outputs to the columns. The Number must carry the derivatives
/// that their Request counts.
template <class Number>
FLUIDTAB_OUT_OF_LINE Status write_outputs(const View& view, Value first, Value second, Needs needs,
                                          Phase hint, const Column* columns, std::size_t count) {
    const Query query = make_query(first, second);
    const Pair plane = query.pair.first == Property::rho ? Pair{Property::rho, Property::u}
                                                         : Pair{Property::p, Property::h};
    return detail::look_up<Number>(
        view, query, needs, hint,
        [&view, columns, count, plane](const LocalState<Number>& state, Status status)
            FLUIDTAB_INLINE_LAMBDA {
                const Pair axes = state.phase == Phase::two_phase
                                      ? Pair{Property::phase, Property::Gamma}
                                      : plane;
                for (const Column* column = columns; column != columns + count; ++column) {
                    const double* held = held_output(state, column->output, axes);
                    *column->values = FLUIDTAB_LIKELY(held != nullptr)
                                          ? *held
                                          : output_of(state, column->output, view.fluid);
                }
                return status;
            });
}

/// One output, such as a derivative. For a saturated phase's own, ask by (p,Q).
FLUIDTAB_FUNCTION double get(const View& view, Output output, Value first, Value second,
                             Status* status = nullptr, Phase hint = Phase::unknown) {
    Request request;
    request.add(output);
    Needs needs = request.needs();
    needs.equilibrium = request.differentiates_quality();
    double value = no_value;
    const Column column{output, &value};
    const int derivatives = request.derivatives();
    const Status found =
        derivatives == 0 ? write_outputs<double>(view, first, second, needs, hint, &column, 1)
        : derivatives == 1
            ? write_outputs<Dual<double>>(view, first, second, needs, hint, &column, 1)
            : write_outputs<Dual<Dual<double>>>(view, first, second, needs, hint, &column, 1);
    if (status != nullptr) {
        const bool lacking = found == Status::ok && !view.properties.contains_all(request.used());
        *status = lacking ? Status::missing_property : found;
    }
    return value;
}

}  // namespace fluidtab::core
