#include "support/call.hpp"

#include <algorithm>

#include "cli/states.hpp"

namespace fluidtab::python {
namespace {

std::string_view text_or_empty(nb::handle value) {
    std::string_view text;
    return nb::try_cast(value, text) ? text : std::string_view();
}

void read_outside(nb::handle value, Call& call) {
    const std::string_view text = text_or_empty(value);
    call.raises = text == "raise";
    if (text == "clamp") {
        call.options.outside = Outside::clamp;
    } else if (text == "extrapolate") {
        call.options.outside = Outside::extrapolate;
    } else if (text != "raise" && text != "nan") {
        throw RequestError("outside=" + std::string(nb::repr(value).c_str()) +
                           " is unknown; choose 'raise', 'nan', 'clamp' or 'extrapolate'");
    }
}

Phase read_hint(nb::handle value) {
    if (value.is_none()) {
        return Phase::unknown;
    }
    if (nb::isinstance<Phase>(value)) {
        return nb::cast<Phase>(value);
    }
    const std::string_view text = text_or_empty(value);
    if (text == "liquid") {
        return Phase::liquid;
    }
    if (text == "vapour" || text == "vapor" || text == "gas") {
        return Phase::vapour;
    }
    throw RequestError("phase=" + std::string(nb::repr(value).c_str()) +
                       " is no hint; choose 'liquid' or 'vapour'");
}

// As the arrays of xarray and pandas have.
bool has_labelled_axes(nb::handle value) {
    return !PyFloat_Check(value.ptr()) && !PyLong_Check(value.ptr()) &&
           (nb::hasattr(value, "dims") || nb::hasattr(value, "axes"));
}

}  // namespace

Call::Call(const Table& table, const nb::kwargs& keywords) {
    int inputs = 0;
    for (const auto [key, value] : keywords) {
        const std::string_view keyword = text_or_empty(key);
        if (keyword == "outside") {
            read_outside(value, *this);
        } else if (keyword == "strict") {
            options.strict = static_cast<bool>(nb::bool_(value));
        } else if (keyword == "phase" || keyword == "_phase") {
            warns = keyword == "phase";  // the CoolProp look-alike checks the result itself
            options.hint = read_hint(value);
        } else {
            (inputs == 0 ? pair.first : pair.second) = cli::parse_symbol_or_words(keyword);
            (inputs == 0 ? first : second) = value;
            ++inputs;
        }
    }
    if (inputs != 2) {
        const std::string message =
            "a state takes two inputs by name, such as p=8e6, h=4e5, not " + std::to_string(inputs);
        throw nb::type_error(message.c_str());
    }
    if (!table.accepts(pair)) {
        raise_error("unsupported_pair", table, name(pair));
    }
    if (has_labelled_axes(first) && has_labelled_axes(second)) {
        attribute("fluidtab._arrays", "require_aligned")(name(pair.first), first, name(pair.second),
                                                         second);
    }
}

Output output_named(std::string_view text) {
    return text.find('/') == std::string_view::npos ? cli::parse_symbol_or_words(text)
                                                    : parse_output(text);
}

void warn_of_unused_hint(const Call& call, std::span<const double> phases) {
    const Phase hint = call.options.hint;
    if (!call.warns || (hint != Phase::liquid && hint != Phase::vapour)) {
        return;
    }
    const Phase other = hint == Phase::liquid ? Phase::vapour : Phase::liquid;
    if (std::ranges::find(phases, static_cast<double>(other)) == phases.end()) {
        return;
    }
    // The text is the same for every state, so Python shows it once for each line that calls.
    static const nb::handle category = imported("fluidtab._errors", "PhaseWarning");
    const std::string message = "phase='" + std::string(name(hint)) +
                                "' was not used where the stable state is " +
                                std::string(name(other)) + "; a table has no metastable states";
    if (PyErr_WarnEx(category.ptr(), message.c_str(), 1) != 0) {
        throw nb::python_error();
    }
}

void require(const Table& table, Output output) {
    for (const Property property : {output.property, output.by, output.constant}) {
        if (!table.info().properties.contains(property)) {
            raise_error("missing_property", table, name(property), description(property));
        }
    }
    if (!table.gives(output)) {
        raise_error("missing_property", table, name(output), "derivative of that order");
    }
}

void raise_status(const Table& table, Status status, Value first, Value second, nb::handle shape,
                  std::size_t index, std::size_t count) {
    const auto input = [](Value value) {
        return nb::make_tuple(name(value.property), value.value, unit(value.property));
    };
    raise_error("refused_state", table, status, description(status),
                nb::make_tuple(input(first), input(second)), shape, index, count,
                cli::unit_hint(table.info(), first, second));
}

nb::object to_python(Output output, double value) {
    if (output.property == Property::phase) {
        return nb::cast(static_cast<Phase>(static_cast<std::uint8_t>(value)));
    }
    return nb::float_(value);
}

}  // namespace fluidtab::python
