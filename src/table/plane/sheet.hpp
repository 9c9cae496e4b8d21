// An interpolant over a plane. This is all that tells the methods of the papers apart.
#pragma once

#include <cstring>
#include <limits>

#include "table/plane/layout.hpp"

namespace fluidtab::plane {

inline constexpr std::uint32_t no_index = std::numeric_limits<std::uint32_t>::max();

/// What one read tells the next, and the caller.
struct Cursor {
    Zones zones;                        ///< those to read from
    Zones found = 0;                    ///< where the read was, if the sheet itself decides that
    std::uint32_t landmark = no_index;  ///< one nearby
    Dual Q;                             ///< of a mixture among measured states
};

class Sheet {
public:
    Sheet() = default;
    Sheet(const Sheet&) = delete;
    Sheet& operator=(const Sheet&) = delete;
    virtual ~Sheet() = default;

    /// Reads the first `channels` channels. False if the sheet has nothing there in these zones.
    virtual bool read(Place place, std::size_t channels, Cursor& cursor,
                      Reading& reading) const noexcept = 0;

    /// The y near `start` at which a channel has this value, if there is a closed form for it.
    virtual double solve_for_y(Place start, std::size_t /*channel*/,
                               double /*value*/) const noexcept {
        return start.y;
    }
};

/// The whole part of `position`, kept below `count`. It takes any bit pattern.
inline std::size_t index_below(double position, std::size_t count) {
    return position > 0
               ? static_cast<std::size_t>(std::min(position, static_cast<double>(count - 1)))
               : 0;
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
    using Two [[gnu::vector_size(2 * sizeof(double))]] = double;
    for (std::size_t n = 0; n < channels; n += 2) {
        Two value{};
        Two dx{};
        Two dy{};
        for (std::size_t i = 0; i < Order; ++i) {
            Two sum{};
            Two slope{};
            for (std::size_t j = 0; j < Order; ++j) {
                Two node;
                std::memcpy(&node, &rows(i)[j][n], sizeof node);
                sum += y.value[j] * node;
                slope += y.slope[j] * node;
            }
            value += x.value[i] * sum;
            dx += x.slope[i] * sum;
            dy += x.value[i] * slope;
        }
        std::memcpy(&reading.value[n], &value, sizeof value);
        std::memcpy(&reading.dx[n], &dx, sizeof dx);
        std::memcpy(&reading.dy[n], &dy, sizeof dy);
    }
}

}  // namespace fluidtab::plane
