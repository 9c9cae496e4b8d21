#include "table/outputs.hpp"

namespace fluidtab {

PropertySet with_derived_properties(const Info& info) {
    using enum Property;
    PropertySet all = info.properties;
    const auto add_if = [&](Property derived, PropertySet ingredients) {
        if (all.contains_all(ingredients)) {
            all.insert(derived);
        }
    };
    add_if(verified, {p, T});
    add_if(Pr, {cp, mu, k});
    add_if(cp_cv, {cp, cv});
    if (is_mixture(info)) {
        return all;
    }
    add_if(alpha, {p, T, rho});
    add_if(mu_JT, {p, T, h});
    add_if(kappa, {p, rho, c});
    if (info.constants.molar_mass > 0) {
        add_if(M, {T});
    }
    for (const Property property : phase_properties) {
        add_if(of_phase(property, Side::liquid), {property, p, h, Q, phase});
        add_if(of_phase(property, Side::vapour), {property, p, h, Q, phase});
    }
    return all;
}

PropertySet default_outputs(const Info& info) {
    PropertySet shown = info.properties;
    shown.erase(Property::verified);
    shown.erase(Property::Pr);
    shown.erase(Property::cp_cv);
    return is_mixture(info) ? shown : shown & (state_members | PropertySet{Property::Gamma});
}

}  // namespace fluidtab
