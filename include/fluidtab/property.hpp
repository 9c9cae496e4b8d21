// Names of what a table takes and gives. All values are SI, per kilogram.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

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

    // Only tables of mixtures have the rest. In two phases the next three are the equilibrium ones.
    alpha,   ///< expansion coefficient -(1/rho) drho/dT|p, 1/K
    mu_JT,   ///< Joule-Thomson coefficient dT/dp|h, K/Pa
    kappa,   ///< isentropic exponent rho c^2/p
    M,       ///< molar mass, kg/mol
    Q_mole,  ///< vapour mole fraction; NaN in one phase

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
};
inline constexpr std::size_t property_count = static_cast<std::size_t>(Property::kappa_vapour) + 1;

class PropertySet {
public:
    constexpr PropertySet() = default;
    constexpr PropertySet(std::initializer_list<Property> properties) {
        for (const Property property : properties) {
            insert(property);
        }
    }

    constexpr void insert(Property property) { bits_ |= bit(property); }
    constexpr void erase(Property property) { bits_ &= ~bit(property); }
    constexpr bool contains(Property property) const { return (bits_ & bit(property)) != 0; }
    constexpr bool contains_any(PropertySet other) const { return (bits_ & other.bits_) != 0; }
    constexpr bool contains_all(PropertySet other) const { return (other.bits_ & ~bits_) == 0; }
    constexpr bool empty() const { return bits_ == 0; }

private:
    static constexpr std::uint64_t bit(Property property) {
        return std::uint64_t{1} << (static_cast<unsigned>(property) % 64);
    }

    std::uint64_t bits_ = 0;
};

/// The two properties that fix a state. Look-ups take them in either order.
struct Pair {
    Property first;
    Property second;

    friend constexpr bool operator==(Pair, Pair) = default;
};

/// A property, or its first derivative by a second one while a third is held constant.
struct Output {
    // NOLINTNEXTLINE(google-explicit-constructor): a property is an output.
    constexpr Output(Property of) : property(of), by(of), constant(of) {}
    /// d(of)/d(with_respect_to) at constant `held`. Hold Q for a slope along saturation.
    constexpr Output(Property of, Property with_respect_to, Property held)
        : property(of), by(with_respect_to), constant(held), is_derivative(true) {}

    Property property;
    Property by;
    Property constant;
    bool is_derivative = false;

    friend constexpr bool operator==(Output, Output) = default;
};

std::string_view name(Property property) noexcept;         ///< "rho"
std::string name(Output output);                           ///< "drho/dp|h"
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
