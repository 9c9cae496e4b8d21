// An interpolant over a plane. This is all that tells the methods of the papers apart.
#pragma once

#include <cstring>
#include <limits>

#include "research/plane/layout.hpp"
#include "research/plane/short_vectors.hpp"

namespace fluidtab::plane {

inline constexpr std::uint32_t no_index = std::numeric_limits<std::uint32_t>::max();

/// What one read tells the next, and the caller.
struct Cursor {
    Zones zones;      ///< those to read from
    Zones found = 0;  ///< where the read was, if the interpolant itself decides that
    std::uint32_t seed_point = no_index;  ///< one nearby
    bool settled = false;  ///< whether approach() has made it the nearest, for the next read
    Dual Q;                ///< of a two-phase state among measured states
};

class Interpolant {
public:
    Interpolant() = default;
    Interpolant(const Interpolant&) = delete;
    Interpolant& operator=(const Interpolant&) = delete;
    virtual ~Interpolant() = default;

    /// Reads the first `channels` channels. False if the interpolant has nothing there in these
    /// zones.
    virtual bool read(const Coordinates& place, std::size_t channels, Cursor& cursor,
                      Reading& reading) const noexcept = 0;

    /// Starts to fetch what approach() will need near this seed point.
    virtual void prefetch(std::uint32_t /*seed_point*/) const noexcept {}
    /// Starts to fetch what a read at `place` will need, and tells the cursor what it learns.
    virtual void approach(const Coordinates& /*place*/, Cursor& /*cursor*/) const noexcept {}

    /// Moves `place` along y to where a channel has this value, if the interpolant has a quick way
    /// to.
    virtual bool solve_for_y(Coordinates& /*place*/, std::size_t /*channel*/, double /*value*/,
                             Cursor& /*cursor*/) const noexcept {
        return false;
    }
};

/// Stores as many channels as a Vector holds, from number n on.
template <class Vector>
[[gnu::always_inline]] inline void put_channels(std::size_t n, const Vector& value,
                                                const Vector& dx, const Vector& dy,
                                                Reading& reading) {
    std::memcpy(&reading.value[n], &value, sizeof value);
    std::memcpy(&reading.dx[n], &dx, sizeof dx);
    std::memcpy(&reading.dy[n], &dy, sizeof dy);
}

/// The basis functions along one axis, and their slopes by that coordinate.
template <std::size_t Order>
struct Weights {
    std::array<double, Order> value;
    std::array<double, Order> slope;
};

/// The Bernstein polynomials of degree 1 or 3 at t, which grows by `rate` per unit coordinate.
template <std::size_t Order>
Weights<Order> bernstein(double t, double rate) {
    const double r = 1 - t;
    if constexpr (Order == 2) {
        return {{r, t}, {-rate, rate}};
    } else {
        const double rise = 3 * rate;
        return {{r * r * r, 3 * r * r * t, 3 * r * t * t, t * t * t},
                {-rise * r * r, rise * r * (r - 2 * t), rise * t * (2 * r - t), rise * t * t}};
    }
}

/// The tensor product: the sum of x[i] y[j] rows(i)[j].
template <std::size_t Order, class Rows>
void blend(Rows rows, const Weights<Order>& x, const Weights<Order>& y, std::size_t channels,
           Reading& reading) {
    for (std::size_t n = 0; n < channels; n += 2) {
        Two value{};
        Two dx{};
        Two dy{};
        for (std::size_t i = 0; i < Order; ++i) {
            Two sum{};
            Two slope{};
            for (std::size_t j = 0; j < Order; ++j) {
                const Two node = two_at(&rows(i)[j][n]);
                sum += y.value[j] * node;
                slope += y.slope[j] * node;
            }
            value += x.value[i] * sum;
            dx += x.slope[i] * sum;
            dy += x.value[i] * slope;
        }
        put_channels(n, value, dx, dy, reading);
    }
}

}  // namespace fluidtab::plane
