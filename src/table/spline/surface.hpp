// The single-phase splines over one native pair.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "base/spline_axis.hpp"
#include "spline/kernels.hpp"
#include "table/file/archive.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

inline constexpr Pair pressure_enthalpy{Property::p, Property::h};
inline constexpr Pair density_energy{Property::rho, Property::u};
inline constexpr Pair density_temperature{Property::rho, Property::T};

/// What a cell holds. A cell with no flag is in the dome or outside the range.
namespace cell {
inline constexpr std::uint8_t fitted = 1;      ///< some single-phase states of the range
inline constexpr std::uint8_t saturation = 2;  ///< a piece of the saturation line
inline constexpr std::uint8_t edge = 4;        ///< a piece of the range's edge

constexpr bool may_be_two_phase(std::uint8_t flags) {
    return (flags & fitted) == 0 || (flags & saturation) != 0;
}
}  // namespace cell

/// The channels of the main net. The two rarer nets hold {1/cp, cv} and {ln mu, ln k}.
namespace channel {
inline constexpr std::size_t T = 0;
inline constexpr std::size_t rho_or_p = 1;  ///< whichever is not the surface's x
inline constexpr std::size_t s = 2;
inline constexpr std::size_t c = 3;
inline constexpr std::size_t count = 4;
}  // namespace channel

/// The channel that holds `property` on the surface over `pair`, if one does.
constexpr std::optional<std::size_t> channel_of(Pair pair, Property property) noexcept {
    switch (property) {
        case Property::T: return channel::T;
        case Property::s: return channel::s;
        case Property::c: return channel::c;
        case Property::p:
        case Property::rho:
            return property == pair.first ? std::nullopt : std::optional(channel::rho_or_p);
        default: return std::nullopt;
    }
}

/// The least value of 1/cp and cv. Their splines may dip below zero at the critical point.
inline constexpr double positive_floor = 1e-12;

/// Two axes and their B-splines.
class Grid {
public:
    /// Reads the sections "<name>.x", ".y", ".x_basis" and ".y_basis". Throws FileError.
    Grid(const Archive& archive, const std::string& name);

    const spline::Axis& x() const noexcept { return x_; }
    const spline::Axis& y() const noexcept { return y_; }
    bool contains(double x, double y) const noexcept { return x_.contains(x) && y_.contains(y); }

    spline::Spot locate(double x, double y) const noexcept {
        const spline::Place along_x = x_.locate(x);
        const spline::Place along_y = y_.locate(y);
        return {along_x.offset, along_y.offset, along_x.interval, along_y.interval};
    }

    /// The named section as coefficients on this grid. Throws FileError.
    spline::Net net(const Archive& archive, const std::string& name, std::size_t channels) const;

private:
    spline::Axis x_;
    spline::Axis y_;
    std::span<const double> x_basis_;
    std::span<const double> y_basis_;
};

class Surface {
public:
    /// Reads the sections named after `pair`, which must outlive it. Throws FileError.
    Surface(const Archive& archive, const Info& info, Pair pair);

    Pair pair() const noexcept { return pair_; }
    bool over_pressure() const noexcept { return pair_.first == Property::p; }
    const spline::Kernels& kernels() const noexcept { return *kernels_; }
    const Grid& grid() const noexcept { return grid_; }
    const spline::Net& main() const noexcept { return main_; }
    const spline::Net& heat_capacities() const noexcept { return heat_capacities_; }
    /// Transport lies over (rho,T), where its correlations are smoothest; null if there is none.
    const Grid* transport_grid() const noexcept {
        return transport_grid_ ? &*transport_grid_ : nullptr;
    }
    const spline::Net& transport() const noexcept { return transport_; }

    spline::Plane plane() const noexcept {
        return {grid_.x().ruler(), grid_.y().ruler(), cells_.data(), y_intervals_};
    }
    std::uint8_t flags(const spline::Spot& spot) const noexcept {
        return cells_[spot.ix * y_intervals_ + spot.iy];
    }

    /// Sets all but Q and sigma at (x,y), which `spot` locates, with derivatives by x and y.
    void describe(double x, double y, const spline::Spot& spot, Needs needs,
                  LocalState& state) const noexcept;

    /// Sets p, T, rho, u, h, s, c and the phase from the main net's channels.
    void assemble(double x, double y, const std::array<Dual, channel::count>& channels,
                  LocalState& state) const noexcept;

private:
    Pair pair_;
    FluidConstants fluid_;
    const spline::Kernels* kernels_;
    Grid grid_;
    std::size_t y_intervals_;
    std::span<const std::uint8_t> cells_;
    spline::Net main_;
    spline::Net heat_capacities_;
    std::optional<Grid> transport_grid_;
    spline::Net transport_{};
};

}  // namespace fluidtab
