#include "cli/units.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <vector>

#include "base/text.hpp"
#include "cli/words.hpp"
#include "fluidtab/error.hpp"
#include "table/mixture/layout.hpp"

namespace fluidtab::cli {
namespace {

// Exact by definition (NIST Special Publication 811, appendix B).
constexpr double pound = 0.45359237;  // kg
constexpr double inch = 0.0254;       // m
constexpr double foot = 12 * inch;
constexpr double gravity = 9.80665;  // m/s2
constexpr double psi = pound * gravity / (inch * inch);
constexpr double atmosphere = 101325;   // Pa
constexpr double btu_per_pound = 2326;  // J/kg, International Table
constexpr double kilocalorie = 4186.8;  // J, International Table
constexpr double rankine = 5.0 / 9;     // K

struct NamedUnit {
    std::string_view names;  // spellings, between commas; messages show the first
    double scale;
    double offset = 0;
    int molar_mass_power = 0;
};

struct DimensionUnits {
    std::string_view name;
    std::vector<NamedUnit> units;  // if letter case alone separates two, the usual one is first
};

DimensionUnits units_of(Dimension dimension) {
    // clang-format off
    switch (dimension) {
        case Dimension::fraction: return {"fraction", {{"-,1,kg/kg,mol/mol", 1}, {"%", 0.01}}};
        case Dimension::pressure: return {"pressure", {
            {"Pa,N/m2", 1}, {"hPa", 1e2}, {"kPa,kPaa,kPa abs,kN/m2", 1e3},
            {"MPa,N/mm2,MPaa,MPa abs", 1e6}, {"GPa", 1e9},
            {"mPa", 1e-3}, {"bar,bara,bar abs", 1e5}, {"mbar,mbara", 1e2}, {"kbar", 1e8},
            {"Mbar", 1e11}, {"atm", atmosphere}, {"psi,psia", psi}, {"Torr", atmosphere / 760},
            {"mmHg", 133.322387415}, {"inHg", 25.4 * 133.322387415},
            {"kgf/cm2,kg/cm2,kgf/cm2a,kg/cm2a", 1e4 * gravity},
            {"barg", 1e5, atmosphere}, {"psig", psi, atmosphere}, {"kPag", 1e3, atmosphere},
            {"MPag", 1e6, atmosphere}, {"mbarg", 1e2, atmosphere},
            {"kgf/cm2g,kg/cm2g", 1e4 * gravity, atmosphere}}};
        case Dimension::temperature: return {"temperature", {
            {"K,kelvin,degK", 1}, {"degC,C,Celsius", 1, 273.15},
            {"degF,F,Fahrenheit", rankine, 459.67 * rankine}, {"degR,R,Rankine", rankine}}};
        case Dimension::density: return {"density", {
            {"kg/m3,g/L", 1}, {"g/cm3,kg/L,g/mL,kg/dm3", 1e3},
            {"lb/ft3,lbm/ft3", pound / (foot * foot * foot)},
            {"mol/m3", 1, 0, 1}, {"mol/L,mol/dm3,kmol/m3", 1e3, 0, 1}}};
        case Dimension::specific_volume: return {"specific volume", {
            {"m3/kg", 1}, {"L/kg,cm3/g,dm3/kg,mL/g", 1e-3},
            {"ft3/lb,ft3/lbm", foot * foot * foot / pound},
            {"m3/mol", 1, 0, -1}, {"L/mol,dm3/mol,m3/kmol", 1e-3, 0, -1}}};
        case Dimension::specific_energy: return {"specific energy", {
            {"J/kg", 1}, {"kJ/kg,J/g", 1e3}, {"MJ/kg", 1e6}, {"kcal/kg", kilocalorie},
            {"Btu/lb,Btu/lbm", btu_per_pound}, {"J/mol,kJ/kmol", 1, 0, -1},
            {"kJ/mol", 1e3, 0, -1}}};
        case Dimension::specific_entropy: return {"entropy or heat capacity", {
            {"J/kg/K,J/kg/degC,J/K/kg", 1}, {"kJ/kg/K,kJ/kg/degC,kJ/K/kg,J/g/K", 1e3},
            {"kcal/kg/K", kilocalorie},
            {"Btu/lb/R,Btu/lbm/R,Btu/lb/degR,Btu/lbm/degR,Btu/lb/F,Btu/lb/degF,Btu/lbm/degF",
             btu_per_pound / rankine},
            {"J/mol/K,J/K/mol,kJ/kmol/K", 1, 0, -1}, {"kJ/mol/K", 1e3, 0, -1}}};
        case Dimension::speed: return {"speed", {
            {"m/s", 1}, {"km/s", 1e3}, {"km/h", 1 / 3.6}, {"ft/s", foot}}};
        case Dimension::viscosity: return {"viscosity", {
            {"Pa.s,kg/m/s", 1}, {"mPa.s,cP", 1e-3}, {"uPa.s", 1e-6}}};
        case Dimension::conductivity: return {"thermal conductivity", {
            {"W/m/K", 1}, {"mW/m/K", 1e-3}}};
        case Dimension::surface_tension: return {"surface tension", {{"N/m", 1}, {"mN/m", 1e-3}}};
        case Dimension::molar_mass: return {"molar mass", {{"kg/mol", 1}, {"g/mol,kg/kmol", 1e-3}}};
        case Dimension::length: return {"length", {
            {"m", 1}, {"km", 1e3}, {"cm", 1e-2}, {"mm", 1e-3}, {"um", 1e-6}, {"in", inch},
            {"ft", foot}}};
        case Dimension::area: return {"area", {
            {"m2", 1}, {"cm2", 1e-4}, {"mm2", 1e-6}, {"in2", inch * inch}, {"ft2", foot * foot}}};
        case Dimension::time: return {"time", {
            {"s", 1}, {"ms", 1e-3}, {"us", 1e-6}, {"min", 60}, {"h", 3600}}};
        case Dimension::mass_flow: return {"mass flow", {
            {"kg/s", 1}, {"g/s", 1e-3}, {"kg/h", 1 / 3600.0}, {"t/h", 1 / 3.6},
            {"lb/s,lbm/s", pound}}};
        case Dimension::power: return {"power", {{"W", 1}, {"kW", 1e3}, {"MW", 1e6}, {"mW", 1e-3}}};
        case Dimension::heat_flux: return {"heat flux", {
            {"W/m2", 1}, {"kW/m2", 1e3}, {"MW/m2", 1e6}, {"mW/m2", 1e-3}}};
        case Dimension::angle: return {"angle", {{"rad", 1}, {"deg", std::numbers::pi / 180}}};
        default: return {"pure number", {{"-,1", 1}}};
    }
    // clang-format on
}

// One spelling for all the ways to write a unit: "kJ kg⁻¹ K⁻¹" and "kJ/(kg·K)" give "kJ/kgK".
std::string plain_unit(std::string_view written) {
    static const std::vector<std::pair<std::string_view, std::string_view>> signs{
        {"°", "deg"}, {"º", "deg"}, {"˚", "deg"},    {"℃", "degC"}, {"℉", "degF"}, {"µ", "u"},
        {"μ", "u"},   {"¹", "1"},   {"²", "2"},      {"³", "3"},    {"⁻", "-"},    {"−", "-"},
        {"·", " "},   {"⋅", " "},   {"\u00a0", " "}, {"**", ""},    {"^", ""}};
    std::string text(written);
    for (const auto& [sign, plain] : signs) {
        text = replaced(std::move(text), sign, plain);
    }
    const std::size_t slash = std::min(text.find('/'), text.size());
    std::string above;
    std::string below;
    for (const std::string& factor : split(text.substr(0, slash), " *.()_")) {
        const std::size_t minus = factor.rfind('-');
        const std::string power = minus == std::string::npos ? "" : factor.substr(minus + 1);
        if (minus > 0 && (power == "1" || power == "2" || power == "3")) {
            below += factor.substr(0, minus) + (power == "1" ? "" : power);
        } else {
            above += factor == "-" ? factor : replaced(factor, "-", "");
        }
    }
    below += join(split(text.substr(slash), " *.()_/-"), "");
    return below.empty() && slash == text.size() ? above : above + "/" + below;
}

}  // namespace

Dimension dimension_of(Property property) {
    switch (is_phase_property(property) ? take_apart(property).of : property) {
        case Property::p: return Dimension::pressure;
        case Property::T: return Dimension::temperature;
        case Property::rho: return Dimension::density;
        case Property::v: return Dimension::specific_volume;
        case Property::u:
        case Property::h: return Dimension::specific_energy;
        case Property::s:
        case Property::cp:
        case Property::cv: return Dimension::specific_entropy;
        case Property::c: return Dimension::speed;
        case Property::mu: return Dimension::viscosity;
        case Property::k: return Dimension::conductivity;
        case Property::M: return Dimension::molar_mass;
        case Property::Q:
        case Property::Q_mole: return Dimension::fraction;
        case Property::sigma: return Dimension::surface_tension;
        default: return Dimension::number;
    }
}

std::optional<Unit> find_unit(std::string_view text, Dimension dimension, double molar_mass) {
    if (trim(text).empty()) {
        return Unit{};
    }
    const std::string wanted = plain_unit(trim(text));
    std::optional<Unit> in_other_case;
    for (const NamedUnit& known : units_of(dimension).units) {
        const Unit unit{known.scale * std::pow(molar_mass, known.molar_mass_power), known.offset};
        if (std::isnan(unit.scale)) {
            continue;
        }
        for (const std::string& name : split(known.names, ",")) {
            const std::string plain = plain_unit(name);
            if (plain == wanted) {
                return unit;
            }
            if (!in_other_case && lower_case(plain) == lower_case(wanted)) {
                in_other_case = unit;
            }
        }
    }
    return in_other_case;
}

Unit parse_unit(std::string_view text, Dimension dimension, double molar_mass) {
    if (const std::optional<Unit> unit = find_unit(text, dimension, molar_mass)) {
        return *unit;
    }
    if (dimension == Dimension::number) {
        throw RequestError("a pure number takes no unit, but " + in_quotes(text) + " follows it");
    }
    const DimensionUnits known = units_of(dimension);
    std::vector<std::string> names;
    for (const NamedUnit& unit : known.units) {
        if (unit.molar_mass_power == 0 || !std::isnan(molar_mass)) {
            names.push_back(split(unit.names, ",").front());
        }
    }
    throw RequestError(in_quotes(text) + " is not a unit of " + std::string(known.name) +
                       "; use one of " + join(names, ", "));
}

std::optional<double> take_number(std::string_view& text) {
    constexpr std::string_view typeset_minus = "−";
    const bool negative = text.starts_with('-') || text.starts_with(typeset_minus);
    std::string_view digits = text;
    if (negative || text.starts_with('+')) {
        digits.remove_prefix(text.starts_with(typeset_minus) ? typeset_minus.size() : 1);
    }
    double number = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
    if (error == std::errc::invalid_argument || digits.starts_with('-')) {
        return std::nullopt;
    }
    const auto length = static_cast<std::size_t>(end - digits.data());
    if (error == std::errc::result_out_of_range) {
        number = digits.substr(0, length).find('-') == std::string_view::npos ? HUGE_VAL : 0;
    }
    text = digits.substr(length);
    return negative ? -number : number;
}

double parse_quantity(std::string_view text, Dimension dimension, double molar_mass) {
    std::string_view rest = trim(text);
    const std::optional<double> number = take_number(rest);
    if (!number) {
        throw RequestError(in_quotes(text) + " is not a number");
    }
    if (rest.starts_with(',')) {
        throw RequestError(in_quotes(text) + " has a comma; write one number, like 1234.5");
    }
    const Unit unit = parse_unit(trim(rest), dimension, molar_mass);
    double value = unit.to_si(*number);
    if (unit != Unit{}) {
        // Undo the conversion's round-off, so that 1.1bar is 1.1e5 Pa to the last bit.
        const std::string rounded = short_text(value, 15);
        rest = rounded;
        value = take_number(rest).value_or(value);
    }
    if (!std::isfinite(value)) {
        throw RequestError(in_quotes(text) + " is not a finite number");
    }
    return value;
}

Interval parse_interval(std::string_view text, Dimension dimension) {
    const std::vector<std::string> ends = split(text, ":");
    if (ends.size() != 2 || std::count(text.begin(), text.end(), ':') != 1) {
        throw RequestError(in_quotes(text) + " is not a range; write it as LOW:HIGH");
    }
    const auto unit_text = [](std::string_view end) {
        take_number(end);
        return std::string(end);
    };
    const double high = parse_quantity(ends[1], dimension);
    const std::string low_unit = unit_text(ends[0]);
    const std::string high_unit = unit_text(ends[1]);
    const bool shared = low_unit.empty() && find_unit(high_unit, dimension) != Unit{};
    const Interval range{parse_quantity(shared ? ends[0] + " " + high_unit : ends[0], dimension),
                         high};
    if (shared && range.min > range.max) {
        throw RequestError(in_quotes(text) + " is reversed, since its unit holds for both ends");
    }
    // 1bar:5e6 may end in Pa or in bar.
    if (high_unit.empty() && find_unit(low_unit, dimension) != Unit{}) {
        throw RequestError(in_quotes(text) +
                           " has a unit at its low end only; give it at the high end too");
    }
    return range;
}

}  // namespace fluidtab::cli
