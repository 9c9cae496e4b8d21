// Names of what a table takes and gives. All values are SI, per kilogram.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "fluidtab/core/config.hpp"

namespace fluidtab {

/// The numbers are stable: new properties are added at the end.
enum class Property : std::uint8_t {
    p,      ///< pressure, Pa
    T,      ///< temperature, K
    rho,    ///< density, kg/m3
    v,      ///< specific volume 1/rho, m3/kg
    u,      ///< internal energy, J/kg
    h,      ///< enthalpy, J/kg
    s,      ///< entropy, J/(kg K)
    c,      ///< speed of sound, m/s; the equilibrium one in two phases
    cp,     ///< isobaric heat capacity, J/(kg K)
    cv,     ///< isochoric heat capacity, J/(kg K)
    Z,      ///< compressibility factor p/(rho R T)
    mu,     ///< dynamic viscosity, Pa s
    k,      ///< thermal conductivity, W/(m K)
    Q,      ///< vapour mass fraction; NaN in one phase
    phase,  ///< the number of a Phase
    sigma,  ///< surface tension, N/m; NaN in one phase
    Gamma,  ///< fundamental derivative of gas dynamics, 1 + (rho/c) dc/drho|s

    // In two phases the next three are the equilibrium ones.
    alpha,   ///< expansion coefficient -(1/rho) drho/dT|p, 1/K; NaN in a pure fluid's dome
    mu_JT,   ///< Joule-Thomson coefficient dT/dp|h, K/Pa
    kappa,   ///< isentropic exponent rho c^2/p
    M,       ///< molar mass, kg/mol
    Q_mole,  ///< vapour mole fraction of a mixture; NaN in one phase

    // Each phase by itself; NaN where it is absent.
    rho_liquid,
    Z_liquid,
    h_liquid,
    s_liquid,
    c_liquid,
    cp_liquid,
    cv_liquid,
    mu_liquid,
    k_liquid,
    M_liquid,
    alpha_liquid,
    mu_JT_liquid,
    kappa_liquid,
    rho_vapour,
    Z_vapour,
    h_vapour,
    s_vapour,
    c_vapour,
    cp_vapour,
    cv_vapour,
    mu_vapour,
    k_vapour,
    M_vapour,
    alpha_vapour,
    mu_JT_vapour,
    kappa_vapour,

    Pr,     ///< Prandtl number cp mu/k
    cp_cv,  ///< ratio of heat capacities

    /// 1 where the other outputs asked for are known to keep the accuracy promise, and else 0.
    verified,
};
inline constexpr std::size_t property_count = static_cast<std::size_t>(Property::verified) + 1;

class PropertySet {
public:
    constexpr PropertySet() = default;
    constexpr PropertySet(std::initializer_list<Property> properties) {
        for (const Property property : properties) {
            insert(property);
        }
    }

    FLUIDTAB_ANYWHERE constexpr void insert(Property property) { bits_ |= bit(property); }
    FLUIDTAB_ANYWHERE constexpr void erase(Property property) { bits_ &= ~bit(property); }
    FLUIDTAB_ANYWHERE constexpr bool contains(Property property) const {
        return (bits_ & bit(property)) != 0;
    }
    FLUIDTAB_ANYWHERE constexpr bool contains_any(PropertySet other) const {
        return (bits_ & other.bits_) != 0;
    }
    FLUIDTAB_ANYWHERE constexpr bool contains_all(PropertySet other) const {
        return (other.bits_ & ~bits_) == 0;
    }
    FLUIDTAB_ANYWHERE constexpr bool empty() const { return bits_ == 0; }

    FLUIDTAB_ANYWHERE friend constexpr PropertySet operator|(PropertySet a, PropertySet b) {
        a.bits_ |= b.bits_;
        return a;
    }
    FLUIDTAB_ANYWHERE friend constexpr PropertySet operator&(PropertySet a, PropertySet b) {
        a.bits_ &= b.bits_;
        return a;
    }

private:
    FLUIDTAB_ANYWHERE static constexpr std::uint64_t bit(Property property) {
        return std::uint64_t{1} << (static_cast<unsigned>(property) % 64);
    }

    std::uint64_t bits_ = 0;
};

/// A set that CUDA device code can make too.
template <Property... Members>
FLUIDTAB_ANYWHERE constexpr PropertySet property_set() {
    PropertySet set;
    (set.insert(Members), ...);
    return set;
}

/// The two properties that fix a state. Look-ups take them in either order.
struct Pair {
    Property first;
    Property second;

    FLUIDTAB_ANYWHERE friend constexpr bool operator==(Pair a, Pair b) {
        return a.first == b.first && a.second == b.second;
    }
    FLUIDTAB_ANYWHERE friend constexpr bool operator!=(Pair a, Pair b) { return !(a == b); }
};

/// A property, its derivative by a second one while a third is held constant, or such a derivative
/// of a derivative.
struct Output {
    // NOLINTNEXTLINE(google-explicit-constructor): a property is an output.
    FLUIDTAB_ANYWHERE constexpr Output(Property of)
        : property(of), by(of), constant(of), second_by(of), second_constant(of) {}
    /// d(of)/d(with_respect_to) at constant `held`. Hold Q for a slope along saturation.
    FLUIDTAB_ANYWHERE constexpr Output(Property of, Property with_respect_to, Property held)
        : property(of),
          by(with_respect_to),
          constant(held),
          is_derivative(true),
          second_by(of),
          second_constant(of) {}

    /// This output's derivative: Output(rho, p, h).derivative(h, p) is d(drho/dp|h)/dh|p. Tables
    /// give none beyond the second, so this must not be a second derivative itself.
    FLUIDTAB_ANYWHERE constexpr Output derivative(Property with_respect_to, Property held) const {
        if (!is_derivative) {
            return {property, with_respect_to, held};
        }
        Output second = *this;
        second.second_by = with_respect_to;
        second.second_constant = held;
        second.is_second_derivative = true;
        return second;
    }

    Property property;
    Property by;
    Property constant;
    bool is_derivative = false;  ///< first or second
    Property second_by;
    Property second_constant;
    bool is_second_derivative = false;

    friend constexpr bool operator==(Output a, Output b) {
        return a.property == b.property && a.by == b.by && a.constant == b.constant &&
               a.is_derivative == b.is_derivative &&
               a.is_second_derivative == b.is_second_derivative &&
               (!a.is_second_derivative ||
                (a.second_by == b.second_by && a.second_constant == b.second_constant));
    }
    friend constexpr bool operator!=(Output a, Output b) { return !(a == b); }
};

std::string_view name(Property property) noexcept;         ///< "rho"
std::string name(Output output);                           ///< "drho/dp|h", "d(drho/dp|h)/dh|p"
std::string name(Pair pair);                               ///< "p,h"
std::string_view unit(Property property) noexcept;         ///< "kg/m3"; empty for a pure number
std::string unit(Output output);                           ///< "(kg/m3)/Pa"
std::string_view description(Property property) noexcept;  ///< "density"

std::optional<Property> find_property(std::string_view text) noexcept;

/// These read what name() writes, and throw RequestError with the valid names otherwise.
Property parse_property(std::string_view text);
Output parse_output(std::string_view text);
Pair parse_pair(std::string_view text);

}  // namespace fluidtab
