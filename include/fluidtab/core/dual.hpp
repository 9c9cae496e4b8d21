// Numbers that carry their derivatives by two coordinates, so that every derivative a table gives
// is the exact one of the value it gives. A Dual of Duals carries second derivatives.
#pragma once

#include "fluidtab/core/lanes.hpp"
#include "fluidtab/state.hpp"

namespace fluidtab::core {

template <class Inner>
struct Dual;

/// A Number is a Real (double or Lanes) inside `order` layers of Dual.
template <class Number>
struct Layers {
    static constexpr int order = 0;
    using Real = Number;
};
template <class Inner>
struct Layers<Dual<Inner>> {
    static constexpr int order = Layers<Inner>::order + 1;
    using Real = typename Layers<Inner>::Real;
};
template <class Number>
inline constexpr int order_of = Layers<Number>::order;
template <class Number>
using RealOf = typename Layers<Number>::Real;

/// NaN, with all its derivatives.
template <class Number>
FLUIDTAB_INLINE Number unknown() {
    if constexpr (order_of<Number> == 0) {
        return Number(+no_value);
    } else {
        return Number{};
    }
}

template <class Inner>
struct Dual {
    Inner value = unknown<Inner>();
    Inner dx = unknown<Inner>();
    Inner dy = unknown<Inner>();
};

/// The same quantity with fewer derivatives.
template <class Lower, class Number>
FLUIDTAB_INLINE const Lower& narrow(const Number& number) {
    if constexpr (order_of<Number> == order_of<Lower>) {
        return number;  // NOLINT(bugprone-return-const-ref-from-parameter): it names a part.
    } else {
        return narrow<Lower>(number.value);
    }
}

template <class Number>
FLUIDTAB_INLINE const RealOf<Number>& value_of(const Number& number) {
    return narrow<RealOf<Number>>(number);
}

/// Replaces the value, and keeps the derivatives.
template <class Number>
FLUIDTAB_INLINE void set_value(Number& number, const RealOf<Number>& value) {
    if constexpr (order_of<Number> == 0) {
        number = value;
    } else {
        set_value(number.value, value);
    }
}

/// The same quantity with more derivatives, which are unknown.
template <class Number, class Lower>
FLUIDTAB_INLINE Number widen(const Lower& lower) {
    if constexpr (order_of<Number> == order_of<Lower>) {
        return lower;
    } else {
        return Number{widen<decltype(Number::value)>(lower)};
    }
}

/// A quantity that is linear in the coordinates, with slopes `dx` and `dy`.
template <class Number>
FLUIDTAB_INLINE Number linear(const RealOf<Number>& value, double dx = 0, double dy = 0) {
    if constexpr (order_of<Number> == 0) {
        return value;
    } else {
        using Inner = decltype(Number::value);
        return {linear<Inner>(value, dx, dy), linear<Inner>(dx), linear<Inner>(dy)};
    }
}

/// A function of x alone, from its derivatives number `First` and up, which lie `stride` apart.
template <class Number, int First = 0>
FLUIDTAB_INLINE Number of_x(const RealOf<Number>* derivatives, std::size_t stride) {
    if constexpr (order_of<Number> == 0) {
        return derivatives[First * stride];
    } else {
        using Inner = decltype(Number::value);
        return {of_x<Inner, First>(derivatives, stride),
                of_x<Inner, First + 1>(derivatives, stride), linear<Inner>(0.0)};
    }
}

/// f(a), given f and its slope at a's value.
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> chain(const decltype(Dual<Inner>::value)& value,
                                  const decltype(Dual<Inner>::value)& slope, const Dual<Inner>& a) {
    return {value, slope * a.dx, slope * a.dy};
}

/// f(x, y) with derivatives by x and y, rewritten in the coordinates that x and y depend on.
template <class Number>
FLUIDTAB_INLINE Number compose(const Number& f, const Number& x, const Number& y) {
    if constexpr (order_of<Number> == 0) {
        return f;
    } else {
        const auto by_x = compose(f.dx, x.value, y.value);
        const auto by_y = compose(f.dy, x.value, y.value);
        return {compose(f.value, x.value, y.value), by_x * x.dx + by_y * y.dx,
                by_x * x.dy + by_y * y.dy};
    }
}

template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator+(const Dual<Inner>& a, const Dual<Inner>& b) {
    return {a.value + b.value, a.dx + b.dx, a.dy + b.dy};
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator+(double a, const Dual<Inner>& b) {
    return {a + b.value, b.dx, b.dy};
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator-(const Dual<Inner>& a, const Dual<Inner>& b) {
    return {a.value - b.value, a.dx - b.dx, a.dy - b.dy};
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator*(double a, const Dual<Inner>& b) {
    return {a * b.value, a * b.dx, a * b.dy};
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator*(const Dual<Inner>& a, const Dual<Inner>& b) {
    return {a.value * b.value, b.value * a.dx + a.value * b.dx, b.value * a.dy + a.value * b.dy};
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator/(double a, const Dual<Inner>& b) {
    const Inner inverse = 1.0 / b.value;
    return chain(a * inverse, -a * inverse * inverse, b);
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> operator/(const Dual<Inner>& a, const Dual<Inner>& b) {
    return a * (1.0 / b);
}

template <class Mask, class Inner>
FLUIDTAB_INLINE Dual<Inner> select(const Mask& mask, const Dual<Inner>& yes,
                                   const Dual<Inner>& no) {
    return {select(mask, yes.value, no.value), select(mask, yes.dx, no.dx),
            select(mask, yes.dy, no.dy)};
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> abs(const Dual<Inner>& a) {
    return select(value_of(a) < 0.0, -1.0 * a, a);
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> exp(const Dual<Inner>& a) {
    const Inner power = exp(a.value);
    return chain(power, power, a);
}
template <class Inner>
FLUIDTAB_INLINE Dual<Inner> sqrt(const Dual<Inner>& a) {
    const Inner root = sqrt(a.value);
    return chain(root, 0.5 / root, a);
}

/// `number`, or the constant `floor` where it is below that.
template <class Number>
FLUIDTAB_INLINE Number at_least(double floor, const Number& number) {
    return select(value_of(number) < floor, linear<Number>(floor), number);
}

/// a/b. For one double it raises no floating-point flag if b is 0.
template <class Number>
FLUIDTAB_INLINE Number quiet_ratio(const Number& a, const Number& b) {
    if constexpr (sizeof(Number) == sizeof(double)) {
        if (b == 0) {
            return a == 0 ? +no_value : a * std::copysign(HUGE_VAL, b);
        }
        return a / *opaque(&b);  // or the compiler may divide before it tests
    } else {
        return a / b;
    }
}

/// d(of)/d(by) with `held` constant, as a ratio of Jacobians.
template <class Inner>
FLUIDTAB_INLINE Inner partial(const Dual<Inner>& of, const Dual<Inner>& by,
                              const Dual<Inner>& held) {
    return quiet_ratio(of.dx * held.dy - of.dy * held.dx, by.dx * held.dy - by.dy * held.dx);
}

/// The lever rule: `liquid` at Q = 0, `vapour` at Q = 1.
template <class Number>
FLUIDTAB_INLINE Number mix(const Number& liquid, const Number& vapour, const Number& Q) {
    return liquid + Q * (vapour - liquid);
}

}  // namespace fluidtab::core
