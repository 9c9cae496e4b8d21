// The kinds of outputs, and which of them follow from a table's stored properties.
#pragma once

#include <array>

#include "fluidtab/info.hpp"
#include "fluidtab/source.hpp"

namespace fluidtab {

/// The members of a State.
inline constexpr PropertySet state_members{
    Property::p, Property::T, Property::rho,   Property::v,    Property::u, Property::h,
    Property::s, Property::c, Property::cp,    Property::cv,   Property::Z, Property::mu,
    Property::k, Property::Q, Property::phase, Property::sigma};

/// Each phase has these of its own, in the order of rho_liquid to kappa_liquid.
inline constexpr std::array phase_properties{
    Property::rho,   Property::Z,     Property::h,    Property::s, Property::c,
    Property::cp,    Property::cv,    Property::mu,   Property::k, Property::M,
    Property::alpha, Property::mu_JT, Property::kappa};

struct PhaseProperty {
    Side side;
    Property of;
};

constexpr bool is_phase_property(Property property) {
    return property >= Property::rho_liquid && property <= Property::kappa_vapour;
}

/// {vapour, rho} for rho_vapour.
constexpr PhaseProperty take_apart(Property property) {
    const auto n =
        static_cast<std::size_t>(property) - static_cast<std::size_t>(Property::rho_liquid);
    return {n < phase_properties.size() ? Side::liquid : Side::vapour,
            phase_properties[n % phase_properties.size()]};
}

/// rho_vapour for rho and the vapour. `property` is one of phase_properties.
constexpr Property of_phase(Property property, Side side) {
    auto own = static_cast<std::size_t>(side == Side::liquid ? Property::rho_liquid
                                                             : Property::rho_vapour);
    for (std::size_t n = 0; phase_properties[n] != property; ++n) {
        ++own;
    }
    return static_cast<Property>(own);
}
static_assert(of_phase(Property::kappa, Side::vapour) == Property::kappa_vapour);

/// rho_liquid to kappa_vapour.
inline constexpr PropertySet own_phase_properties = [] {
    PropertySet set;
    for (const Property property : phase_properties) {
        set = set | PropertySet{of_phase(property, Side::liquid), of_phase(property, Side::vapour)};
    }
    return set;
}();

constexpr bool varies_what_it_holds(Property by, Property held) {
    return by == held || PropertySet{by, held}.contains_all({Property::rho, Property::v});
}

constexpr bool is_valid_second_derivative(Output output) {
    using enum Property;
    return PropertySet{p, T, rho, v, u, h, s}.contains_all({output.property, output.by,
                                                            output.constant, output.second_by,
                                                            output.second_constant}) &&
           !varies_what_it_holds(output.second_by, output.second_constant);
}

inline bool is_mixture(const Info& info) { return info.properties.contains(Property::Q_mole); }

/// The stored properties, and all that follow from them.
PropertySet with_derived_properties(const Info& info);

/// What is shown of a state unless outputs are named.
PropertySet default_outputs(const Info& info);

}  // namespace fluidtab
