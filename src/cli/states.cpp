#include "cli/states.hpp"

#include <cmath>

#include "base/near_names.hpp"
#include "base/text.hpp"
#include "cli/arguments.hpp"
#include "cli/csv/columns.hpp"
#include "cli/table_report.hpp"
#include "cli/words.hpp"
#include "table/outputs.hpp"

namespace fluidtab::cli {
namespace {

void require_property(Property property, const Info& table) {
    if (table.properties.contains(property)) {
        return;
    }
    const std::string what(description(property));
    const bool own_model =
        PropertySet{Property::mu, Property::k, Property::sigma}.contains(property);
    throw RequestError(
        "the table has no " + std::string(name(property)) + " (" + what + ")" +
        (own_model ? ": " + table.source + " gave no " + what + " model for " + table.fluid : ""));
}

// The units that people most often leave out, for an input that is too small as it stands.
std::vector<std::string> likely_units(Value input, const Info& table) {
    switch (input.property) {
        case Property::p:
            return input.value < table.p.min ? std::vector<std::string>{"bar", "MPa", "kPa"}
                                             : std::vector<std::string>();
        case Property::T:
            return input.value < table.T.min ? std::vector<std::string>{"degC"}
                                             : std::vector<std::string>();
        default: return {};
    }
}

}  // namespace

Property parse_symbol_or_words(std::string_view text) {
    if (const std::optional<Property> property = find_property(text)) {
        return *property;
    }
    const std::string wanted = simplified(text);
    if (wanted == "gamma" && trim(text) != "Gamma") {
        throw RequestError(in_quotes(text) +
                           " has two meanings; ask for cp_cv, the ratio of heat capacities, or for "
                           "Gamma, the fundamental derivative (kappa is the isentropic exponent)");
    }
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n);
            simplified(description(property)) == wanted) {
            return property;
        }
    }
    if (const std::optional<NamedProperty> named = named_property(text);
        named && named->unit.empty() && wanted != simplified(name(named->property))) {
        return named->property;
    }
    return parse_property(text);
}

Property parse_property_name(std::string_view text) {
    const std::string wanted = lower_case(trim(text));
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n);
            lower_case(name(property)) == wanted && property != Property::Gamma) {
            return property;
        }
    }
    return parse_symbol_or_words(text);
}

Value parse_value(std::string_view text, const Info& table) {
    const std::size_t equals = text.find('=');
    if (equals == std::string_view::npos) {
        throw RequestError(in_quotes(text) + " is not an input; write inputs like p=80bar, " +
                           "and name outputs after --get");
    }
    const Property property = parse_property_name(text.substr(0, equals));
    return {property, about(std::string(name(property)), [&] {
                return parse_quantity(text.substr(equals + 1), dimension_of(property),
                                      table.constants.molar_mass);
            })};
}

WantedOutput parse_wanted(std::string_view text, const Info& table) {
    const std::size_t bracket = text.ends_with(']') ? text.find('[') : std::string_view::npos;
    const std::string_view spelling = text.substr(0, bracket);
    if (lower_case(trim(spelling)) == "cp/cv") {
        return parse_wanted("cp_cv", table);
    }
    const Output output = spelling.find('/') == std::string_view::npos
                              ? parse_property_name(spelling)
                              : parse_output(spelling);
    for (const Property property : {output.property, output.by, output.constant}) {
        require_property(property, table);
    }
    if (output.is_second_derivative && table.method != "spline") {
        throw RequestError(in_quotes(spelling) + " is a second derivative, which the method '" +
                           table.method + "' does not give");
    }
    if (bracket == std::string_view::npos) {
        return {output, unit(output), {}};
    }
    if (output.is_derivative) {
        throw RequestError(in_quotes(text) + " has a unit, but derivatives are in SI units only");
    }
    const std::string_view written = trim(text.substr(bracket + 1, text.size() - bracket - 2));
    return {output, written.empty() ? unit(output) : printable(written), about(name(output), [&] {
                return parse_unit(written, dimension_of(output.property),
                                  table.constants.molar_mass);
            })};
}

std::vector<WantedOutput> all_outputs(const Info& table) {
    std::vector<WantedOutput> outputs;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n);
            default_outputs(table).contains(property)) {
            outputs.push_back({property, std::string(unit(property)), {}});
        }
    }
    return outputs;
}

void require_pair(const Table& table, Pair pair) {
    if (!table.accepts(pair)) {
        throw RequestError("the table cannot be asked by " + name(pair) + "; it accepts " +
                           join(pair_names(table.pairs()), "  ") + ", and v for rho");
    }
}

bool has_answer(Status status) {
    return status == Status::ok || status == Status::clamped || status == Status::extrapolated;
}

std::string why_no_answer(const Info& table, Value first, Value second, Status status) {
    const auto text = [](Value input) {
        return std::string(name(input.property)) + " = " +
               Datum::number(input.value, unit(input.property), 10).shown;
    };
    std::string message = text(first) + ", " + text(second) + ": ";
    message += description(status);
    if (status == Status::outside_range) {
        const bool saturated = first.property == Property::Q || second.property == Property::Q;
        message += " (" + Datum::range(table.p, "Pa").shown + ", " +
                   Datum::range(table.T, "K").shown +
                   (saturated ? ", Q from 0 to 1 below the critical point)" : ")");
        if (const std::string hint = unit_hint(table, first, second); !hint.empty()) {
            message += "; " + hint;
        }
    }
    return message;
}

std::string unit_hint(const Info& table, Value first, Value second) {
    std::string hint;
    const auto add = [&](Value input, const std::string& other, double meant) {
        hint += (hint.empty() ? "a number with no unit is in SI units: " : ", and ") +
                short_text(input.value) + " " + other + " is " + short_text(meant) + " " +
                std::string(unit(input.property));
    };
    for (const Value input : {first, second}) {
        const Interval range = input.property == Property::p ? table.p : table.T;
        for (const std::string& other : likely_units(input, table)) {
            const double meant = parse_unit(other, dimension_of(input.property)).to_si(input.value);
            // A pressure just below the range was meant as it stands.
            if (range.contains(meant) && (input.property == Property::T || input.value < 1e4)) {
                add(input, other, meant);
                break;
            }
        }
    }
    for (const Value input : {first, second}) {
        const bool energy = input.property == Property::h || input.property == Property::u;
        if (energy && input.value != 0 && std::abs(input.value) < 5e3) {
            add(input, "kJ/kg", 1e3 * input.value);
        }
    }
    return hint;
}

std::optional<Phase> unused_hint(const Table& table, Value first, Value second, Options options) {
    if (options.hint == Phase::unknown) {
        return std::nullopt;
    }
    const Phase phase = phase_of(table.get(Property::phase, first, second, options));
    const bool on_its_line =
        phase == Phase::two_phase &&
        table.get(Property::Q, first, second, options) == (options.hint == Phase::liquid ? 0 : 1);
    return phase == options.hint || on_its_line ? std::nullopt : std::optional(phase);
}

std::string unused_hint_note(Phase hint, const std::string& instead) {
    return "--phase " + std::string(name(hint)) + " was not used: " + instead +
           ". It only picks a side on the saturation line, and a table has no metastable states";
}

Phase phase_of(double number) {
    return number >= 0 && number < static_cast<double>(Phase::unknown)
               ? static_cast<Phase>(static_cast<int>(number))
               : Phase::unknown;
}

}  // namespace fluidtab::cli
