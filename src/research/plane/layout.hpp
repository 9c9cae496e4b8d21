// The plane that an interpolant lies in, and what it holds at each place.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "table/model.hpp"

namespace fluidtab::plane {

/// Both coordinates run from 0 to 1 across the table.
struct Coordinates {
    double x;
    double y;
};

inline double distance_squared(Coordinates a, Coordinates b) {
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

/// The whole part of `position`, kept below `count`. It takes any bit pattern.
inline std::size_t index_below(double position, std::size_t count) {
    // Through signed integers, which processors convert in one step.
    const auto last = static_cast<double>(static_cast<std::int64_t>(count) - 1);
    return static_cast<std::size_t>(
        static_cast<std::int64_t>(std::min(position > 0 ? position : 0, last)));
}

/// Three of p, T, rho, the energy and s, as the plane leaves them; c; then 1/cp, cv, mu and k.
using Channels = std::array<double, 8>;
inline constexpr std::size_t main_channels = 4;
inline constexpr std::size_t all_channels = 8;

/// A set of zones. States above both Tc and pc belong to the liquid and to the vapour.
using Zones = std::uint8_t;
namespace zone {
inline constexpr Zones liquid = 1;
inline constexpr Zones vapour = 2;
inline constexpr Zones single_phase = liquid | vapour;
inline constexpr Zones two_phase = 4;
inline constexpr Zones any = single_phase | two_phase;
}  // namespace zone

/// The channels at one place, and their slopes by its coordinates.
struct Reading {
    Channels value{};
    Channels dx{};
    Channels dy{};
};

inline constexpr std::array state_properties{Property::p, Property::T, Property::rho,
                                             Property::u, Property::h, Property::s};

/// The members of a LocalState that an interpolant gives.
inline constexpr std::array interpolated_members{&LocalState::p,  &LocalState::T,  &LocalState::rho,
                                                 &LocalState::u,  &LocalState::h,  &LocalState::s,
                                                 &LocalState::c,  &LocalState::cp, &LocalState::cv,
                                                 &LocalState::mu, &LocalState::k};

/// The canonical pairs of state_properties that fix a state.
inline constexpr std::array<Pair, 10> state_pairs{{{Property::p, Property::T},
                                                   {Property::p, Property::h},
                                                   {Property::rho, Property::u},
                                                   {Property::T, Property::s},
                                                   {Property::h, Property::s},
                                                   {Property::rho, Property::T},
                                                   {Property::p, Property::s},
                                                   {Property::rho, Property::h},
                                                   {Property::rho, Property::s},
                                                   {Property::rho, Property::p}}};
inline constexpr Pair by_temperature = state_pairs[0];

/// The position among state_properties or state_pairs, or else their number.
constexpr std::size_t key_index(Property property) {
    switch (property) {
        case Property::p: return 0;
        case Property::T: return 1;
        case Property::rho: return 2;
        case Property::u: return 3;
        case Property::h: return 4;
        case Property::s: return 5;
        default: return state_properties.size();
    }
}
constexpr std::size_t pair_index(Pair pair) {
    std::size_t n = 0;
    while (n < state_pairs.size() && state_pairs[n] != pair) {
        ++n;
    }
    return n;
}

/// The member that holds one of state_properties.
constexpr Dual LocalState::*key_member(Property property) {
    return interpolated_members[key_index(property)];
}

/// The section "plane.frame".
struct Frame {
    Interval first;
    Interval second;
    /// The error, on the scales of the accuracy promise, that a state on the range's edge may have.
    double slack = 0;
    /// Whether p or rho, as the first axis, is logarithmic. The channels then hold ln rho and
    /// p/rho, which are smooth in a gas and in a liquid.
    std::uint16_t logarithmic = 0;
    std::uint16_t partial = 0;      ///< whether the interpolant leaves out some of the range
    std::uint16_t measured = 0;     ///< whether it holds scattered data, with no source behind it
    std::uint16_t meshed_dome = 0;  ///< whether it has a two-phase zone
};

class Layout {
public:
    /// `pair` is one of state_pairs.
    Layout(Pair pair, const Frame& frame, PropertySet properties);

    Pair pair() const noexcept { return pair_; }
    /// The one of u and h that is interpolated. The other follows from h = u + p/rho.
    Property energy() const noexcept { return energy_; }
    /// The channel that holds one of state_properties as it is, or all_channels.
    std::size_t plain_channel(Property property) const noexcept {
        return channel_of_[key_index(property)];
    }

    /// For a pair that fixes x and leaves y to a plain channel, that channel. Else all_channels.
    std::size_t channel_along_y(Pair inputs) const noexcept;

    Coordinates place(double first, double second) const noexcept {
        return {((log_axis_ ? std::log(first) : first) - origin_.x) / size_.x,
                (second - origin_.y) / size_.y};
    }
    Query query(Coordinates place) const noexcept {
        const double first = origin_.x + place.x * size_.x;
        return {pair_, log_axis_ ? std::exp(first) : first, origin_.y + place.y * size_.y};
    }
    /// x and y, in the coordinates of the state's slopes.
    std::array<Dual, 2> coordinates(const LocalState& state) const noexcept;

    Reading encode(const LocalState& state) const noexcept;
    /// Sets the members that the first `channels` channels give, with slopes by x and y.
    void decode(const Query& at, const Reading& reading, std::size_t channels,
                LocalState& state) const noexcept;
    /// The same, but it leaves the slopes as they are.
    void decode_values(const Query& at, const Channels& values, std::size_t channels,
                       LocalState& state) const noexcept;
    /// Whether one of state_properties is an axis or a plain channel, and so needs no decode().
    bool holds(Property property) const noexcept {
        return plain_channel(property) < all_channels || property == pair_.first ||
               property == pair_.second;
    }
    /// Such a one, with its slopes.
    Dual held(Property property, const Query& at, const Reading& reading) const noexcept {
        const std::size_t n = plain_channel(property);
        return n < all_channels          ? Dual{reading.value[n], reading.dx[n], reading.dy[n]}
               : property == pair_.first ? first_axis(at)
                                         : second_axis(at);
    }
    /// Moves a place and its reading by a very short step.
    void take_step(Coordinates step, Query& at, Reading& reading) const noexcept {
        at.first += first_axis(at).dx * step.x;
        at.second += second_axis(at).dy * step.y;
        for (std::size_t n = 0; n < all_channels; ++n) {
            reading.value[n] += reading.dx[n] * step.x + reading.dy[n] * step.y;
        }
    }

private:
    Dual first_axis(const Query& at) const {
        return {at.first, log_axis_ ? at.first * size_.x : size_.x, 0};
    }
    Dual second_axis(const Query& at) const { return {at.second, 0, size_.y}; }
    template <class Member, class Channel>
    void decode_into(Member member, Channel channel, std::size_t channels) const noexcept;

    Pair pair_;
    Property energy_;
    bool log_axis_;
    bool log_density_;
    bool pressure_per_density_;
    Coordinates origin_;
    Coordinates size_;
    std::array<Dual LocalState::*, 2> axes_;
    std::array<Dual LocalState::*, 3> others_{};
    std::array<std::size_t, state_properties.size()> channel_of_{};
};

}  // namespace fluidtab::plane
