#include "table/own_phases.hpp"

namespace fluidtab {

OwnPhases::OwnPhases(const Model& model, const Query& query, const core::Request& request,
                     Phase hint) noexcept
    : fluid_(model.info().constants) {
    std::array<bool, 2> asked{};
    PropertySet used = request.used();
    for (const Property property : phase_properties) {
        for (const Side side : {Side::liquid, Side::vapour}) {
            if (used.contains(of_phase(property, side))) {
                used.insert(property);
                asked[static_cast<std::size_t>(side)] = true;
            }
        }
    }
    Needs needs = Needs::of(used);
    needs.slopes = needs.slopes || !request.differentiated.empty();
    Needs equilibrium = needs;
    equilibrium.equilibrium = true;
    model.answer(query, equilibrium, {.hint = hint}, whole_);

    for (std::size_t side = 0; whole_.phase == Phase::two_phase && side < phases_.size(); ++side) {
        const Query saturated{
            {Property::p, Property::Q}, whole_.p.value, static_cast<double>(side)};
        if (asked[side]) {
            complete_ =
                model.answer(saturated, needs, {}, phases_[side].own) == Status::ok && complete_;
        }
        if (asked[side] && !request.differentiated.empty()) {
            model.answer(saturated, equilibrium, {}, phases_[side].on_line);
        }
    }
}

Dual OwnPhases::operator[](Property property) const noexcept {
    using enum Property;
    if (!is_phase_property(property)) {
        return property_of(whole_, property, fluid_);
    }
    const auto [side, of] = take_apart(property);
    if (whole_.phase != Phase::two_phase) {
        const Phase present = side == Side::liquid ? Phase::liquid : Phase::vapour;
        return whole_.phase == present ? property_of(whole_, of, fluid_) : Dual{};
    }
    const auto& [own, line] = phases_[static_cast<std::size_t>(side)];
    const Dual value = property_of(own, of, fluid_);
    // The curves hold the first few themselves. The others follow the line across the surface.
    const double by_pressure =
        PropertySet{rho, Z, h, s}.contains(of)
            ? partial(property_of(line, of, fluid_), line.p, line.Q)
            : partial(value, own.p, own.h) +
                  partial(value, own.h, own.p) * partial(line.h, line.p, line.Q);
    return chain(value.value, by_pressure, whole_.p);
}

double OwnPhases::output(Output output) const noexcept {
    const Dual of = (*this)[output.property];
    if (output.is_second_derivative) {
        return no_value;
    }
    return output.is_derivative ? partial(of, (*this)[output.by], (*this)[output.constant])
                                : of.value;
}

}  // namespace fluidtab
