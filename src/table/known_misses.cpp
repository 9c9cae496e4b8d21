#include "table/known_misses.hpp"

#include <algorithm>
#include <cmath>

#include "fluidtab/core/scales.hpp"
#include "table/outputs.hpp"

namespace fluidtab {
namespace {

Kinds kinds_of(Property property) {
    switch (is_phase_property(property) ? take_apart(property).of : property) {
        case Property::c:
        case Property::kappa: return kind::sound;
        case Property::cp:
        case Property::cv:
        case Property::cp_cv: return kind::heat_capacity;
        case Property::mu: return kind::viscosity;
        case Property::k: return kind::conductivity;
        case Property::Pr: return kind::heat_capacity | kind::viscosity | kind::conductivity;
        case Property::Gamma: return kind::sound | kind::derivative;
        case Property::alpha:
        case Property::mu_JT: return kind::derivative;
        default: return kind::state;
    }
}

// A measurement's quantity is an output's name, or a word such as "status".
Kinds kind_named(const std::string& quantity) {
    if (const std::optional<Property> property = find_property(quantity)) {
        return kinds_of(*property);
    }
    return quantity.find('|') != std::string::npos ? kind::derivative : kind::state;
}

}  // namespace

Kinds kinds_needed(const core::Request& request) noexcept {
    PropertySet used = request.used();
    used.erase(Property::verified);
    if (used.empty()) {
        used = state_members;
    }
    Kinds kinds = kind::state;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n); used.contains(property)) {
            kinds |= kinds_of(property);
        }
    }
    if (!request.differentiated.empty()) {
        kinds |= request.derivatives() == 2 ? kind::never_verified : kind::derivative;
    }
    return kinds;
}

Kinds kind_measured(Output output) noexcept {
    return output.is_derivative ? kind::derivative : kinds_of(output.property);
}

std::size_t MissGrid::cell(double pressure, double temperature) const noexcept {
    const auto along = [](double value, Interval range, int count) {
        const double position =
            count * std::log(value / range.min) / std::log(range.max / range.min);
        return static_cast<std::size_t>(position > 0 ? std::min(position, count - 1.0) : 0);
    };
    return along(pressure, p, pressures) * temperatures + along(temperature, T, temperatures);
}

KnownMisses::KnownMisses(const Archive& archive, const Info& info)
    : grid_{info.p, info.T}, fluid_(info.constants) {
    const std::vector<Measurement>& measured = info.accuracy.worst;
    if (archive.has(MissGrid::section)) {
        cells_ = archive.array<Kinds>(MissGrid::section, MissGrid::cells);
    }
    for (const Measurement& m : measured) {
        // The cells hold what the verifier measures, and a method may have added more.
        const bool mapped = !cells_.empty() && m.quantity != "stability";
        if (m.missed() && !mapped) {
            everywhere_ |= kind_named(m.quantity);
        }
    }
    if (std::ranges::none_of(measured,
                             [](const Measurement& m) { return std::isfinite(m.limit); })) {
        everywhere_ |= kind::state;
    }
}

bool KnownMisses::is_verified(Kinds needed, double p, double T) const noexcept {
    Kinds doubtful = everywhere_;
    if (!cells_.empty()) {
        doubtful |= cells_[grid_.cell(p, T)];
    }
    if (core::in_critical_box(p, T, fluid_)) {
        doubtful |= static_cast<Kinds>(~kind::state);
    }
    return (needed & doubtful) == 0;
}

}  // namespace fluidtab
