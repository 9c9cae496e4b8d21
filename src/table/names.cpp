// The names of properties, phases and statuses.
#include <array>

#include "fluidtab/error.hpp"
#include "fluidtab/property.hpp"
#include "fluidtab/state.hpp"
#include "table/outputs.hpp"

namespace fluidtab {
namespace {

struct PropertyText {
    std::string_view name;
    std::string_view unit;
    std::string_view description;
};

constexpr std::array<PropertyText, property_count> property_texts{{
    {"p", "Pa", "pressure"},
    {"T", "K", "temperature"},
    {"rho", "kg/m3", "density"},
    {"v", "m3/kg", "specific volume"},
    {"u", "J/kg", "internal energy"},
    {"h", "J/kg", "enthalpy"},
    {"s", "J/(kg K)", "entropy"},
    {"c", "m/s", "speed of sound"},
    {"cp", "J/(kg K)", "isobaric heat capacity"},
    {"cv", "J/(kg K)", "isochoric heat capacity"},
    {"Z", "", "compressibility factor"},
    {"mu", "Pa s", "viscosity"},
    {"k", "W/(m K)", "thermal conductivity"},
    {"Q", "", "vapour mass fraction"},
    {"phase", "", "phase"},
    {"sigma", "N/m", "surface tension"},
    {"Gamma", "", "fundamental derivative"},
    {"alpha", "1/K", "expansion coefficient"},
    {"mu_JT", "K/Pa", "Joule-Thomson coefficient"},
    {"kappa", "", "isentropic exponent"},
    {"M", "kg/mol", "molar mass"},
    {"Q_mole", "", "vapour mole fraction"},
    {"rho_liquid", "kg/m3", "density of the liquid"},
    {"Z_liquid", "", "compressibility factor of the liquid"},
    {"h_liquid", "J/kg", "enthalpy of the liquid"},
    {"s_liquid", "J/(kg K)", "entropy of the liquid"},
    {"c_liquid", "m/s", "speed of sound of the liquid"},
    {"cp_liquid", "J/(kg K)", "isobaric heat capacity of the liquid"},
    {"cv_liquid", "J/(kg K)", "isochoric heat capacity of the liquid"},
    {"mu_liquid", "Pa s", "viscosity of the liquid"},
    {"k_liquid", "W/(m K)", "thermal conductivity of the liquid"},
    {"M_liquid", "kg/mol", "molar mass of the liquid"},
    {"alpha_liquid", "1/K", "expansion coefficient of the liquid"},
    {"mu_JT_liquid", "K/Pa", "Joule-Thomson coefficient of the liquid"},
    {"kappa_liquid", "", "isentropic exponent of the liquid"},
    {"rho_vapour", "kg/m3", "density of the vapour"},
    {"Z_vapour", "", "compressibility factor of the vapour"},
    {"h_vapour", "J/kg", "enthalpy of the vapour"},
    {"s_vapour", "J/(kg K)", "entropy of the vapour"},
    {"c_vapour", "m/s", "speed of sound of the vapour"},
    {"cp_vapour", "J/(kg K)", "isobaric heat capacity of the vapour"},
    {"cv_vapour", "J/(kg K)", "isochoric heat capacity of the vapour"},
    {"mu_vapour", "Pa s", "viscosity of the vapour"},
    {"k_vapour", "W/(m K)", "thermal conductivity of the vapour"},
    {"M_vapour", "kg/mol", "molar mass of the vapour"},
    {"alpha_vapour", "1/K", "expansion coefficient of the vapour"},
    {"mu_JT_vapour", "K/Pa", "Joule-Thomson coefficient of the vapour"},
    {"kappa_vapour", "", "isentropic exponent of the vapour"},
    {"Pr", "", "Prandtl number"},
    {"cp_cv", "", "ratio of heat capacities"},
    {"verified", "", "1 where the outputs are known to keep their limits"},
}};

constexpr std::array<std::string_view, 5> phase_names{"liquid", "vapour", "supercritical",
                                                      "two-phase", "unknown"};

struct StatusText {
    std::string_view name;
    std::string_view description;
};

constexpr std::array<StatusText, 9> status_texts{{
    {"ok", "ok"},
    {"outside_range", "the state is outside the table's range"},
    {"invalid_input", "an input is NaN or infinite"},
    {"unsupported_pair", "the table cannot be asked by this pair of inputs"},
    {"missing_property", "the table lacks a requested output"},
    {"clamped", "the state is outside the table's range and was moved to its edge"},
    {"extrapolated", "the state is outside the table's range and was extrapolated"},
    {"not_covered", "the state is in a region that the table does not cover"},
    {"unverified", "the outputs are not known to keep their limits at this state"},
}};

// An empty entry for a number that no enumerator has.
template <class Entry, std::size_t Size, class Enum>
Entry entry(const std::array<Entry, Size>& entries, Enum key) {
    const auto index = static_cast<std::size_t>(key);
    return index < Size ? entries[index] : Entry{};
}

std::string factor(std::string_view unit) {
    if (unit.empty()) {
        return "1";
    }
    const bool compound = unit.find_first_of("/ ") != std::string_view::npos;
    return compound ? "(" + std::string(unit) + ")" : std::string(unit);
}

std::string_view trimmed(std::string_view text) {
    const std::size_t first = text.find_first_not_of(' ');
    return first == std::string_view::npos
               ? std::string_view()
               : text.substr(first, text.find_last_not_of(' ') - first + 1);
}

}  // namespace

std::string_view name(Property property) noexcept { return entry(property_texts, property).name; }
std::string_view unit(Property property) noexcept { return entry(property_texts, property).unit; }
std::string_view description(Property property) noexcept {
    return entry(property_texts, property).description;
}
std::string_view name(Phase phase) noexcept { return entry(phase_names, phase); }
std::string_view name(Status status) noexcept { return entry(status_texts, status).name; }
std::string_view description(Status status) noexcept {
    return entry(status_texts, status).description;
}

std::string name(Output output) {
    std::string text(name(output.property));
    if (output.is_derivative) {
        text = "d" + text + "/d" + std::string(name(output.by)) + "|" +
               std::string(name(output.constant));
    }
    if (output.is_second_derivative) {
        text = "d(" + text + ")/d" + std::string(name(output.second_by)) + "|" +
               std::string(name(output.second_constant));
    }
    return text;
}

std::string name(Pair pair) {
    return std::string(name(pair.first)) + "," + std::string(name(pair.second));
}

std::string unit(Output output) {
    std::string text(unit(output.property));
    if (output.is_derivative && !unit(output.by).empty()) {
        text = factor(text) + "/" + factor(unit(output.by));
    }
    return output.is_second_derivative ? factor(text) + "/" + factor(unit(output.second_by)) : text;
}

std::optional<Property> find_property(std::string_view text) noexcept {
    for (std::size_t n = 0; n < property_count; ++n) {
        if (property_texts[n].name == text) {
            return static_cast<Property>(n);
        }
    }
    return std::nullopt;
}

Property parse_property(std::string_view text) {
    if (const auto property = find_property(trimmed(text))) {
        return *property;
    }
    std::string message = "unknown property '" + std::string(text) + "'; the names are";
    for (std::size_t n = 0; n < static_cast<std::size_t>(Property::rho_liquid); ++n) {
        message.append(" ").append(property_texts[n].name);
    }
    throw RequestError(message +
                       " Pr cp_cv verified; each phase's own are written like rho_liquid and " +
                       "rho_vapour, and derivatives are written like drho/dp|h");
}

Output parse_output(std::string_view text) {
    text = trimmed(text);
    const std::size_t slash = text.rfind("/d");
    if (!text.starts_with('d') || slash == std::string_view::npos) {
        return parse_property(text);
    }
    const std::string quoted = "'" + std::string(text) + "'";
    const std::size_t bar = text.find('|', slash);
    if (bar == std::string_view::npos) {
        throw RequestError(quoted + " does not say what is held constant; write it like drho/dp|h");
    }
    const std::string_view of = trimmed(text.substr(1, slash - 1));
    const bool nested = of.starts_with('(') && of.ends_with(')');
    if (nested && of.find('(', 1) != std::string_view::npos) {
        throw RequestError(quoted + " is not available: tables give first and second derivatives");
    }
    const Output inner = nested ? parse_output(of.substr(1, of.size() - 2)) : parse_property(of);
    const Property by = parse_property(text.substr(slash + 2, bar - slash - 2));
    const Property held = parse_property(text.substr(bar + 1));
    if (varies_what_it_holds(by, held)) {
        throw RequestError(quoted + " varies what it holds constant");
    }
    if (PropertySet{inner.property, by, held}.contains_any(
            {Property::phase, Property::Gamma, Property::verified})) {
        throw RequestError(quoted +
                           " is not available: phase, Gamma and verified have no derivatives");
    }
    const Output output = inner.derivative(by, held);
    if (output.is_second_derivative && !is_valid_second_derivative(output)) {
        throw RequestError(
            quoted + " is not available: second derivatives are among p, T, rho, v, u, h and s");
    }
    return output;
}

Pair parse_pair(std::string_view text) {
    const std::size_t comma = text.find(',');
    if (comma == std::string_view::npos) {
        throw RequestError("'" + std::string(text) + "' is not a pair; write it like p,h");
    }
    return {parse_property(text.substr(0, comma)), parse_property(text.substr(comma + 1))};
}

}  // namespace fluidtab
