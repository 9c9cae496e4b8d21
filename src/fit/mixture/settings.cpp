#include "fit/mixture/settings.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "fit/request.hpp"
#include "table/mixture/layout.hpp"
#include "table/model.hpp"

namespace fluidtab::mixtures {
namespace {

constexpr Interval mixture_tolerances{1e-7, 1e-2};  // flashes converge to about 1e-9

[[noreturn]] void refuse(const std::string& key, std::string_view given,
                         const std::string& wanted) {
    throw RequestError("the option " + key + " is '" + std::string(given) + "', but must be " +
                       wanted);
}

double option_number(const std::string& key, std::string_view text, Interval allowed, bool whole) {
    const double value = number_in(text);
    if (!allowed.contains(value) || (whole && value != std::floor(value))) {
        refuse(key, text,
               std::string(whole ? "a whole" : "a") + " number from " + short_text(allowed.min) +
                   " to " + short_text(allowed.max));
    }
    return value;
}

std::size_t option_count(const std::string& key, std::string_view text, Interval allowed) {
    return static_cast<std::size_t>(option_number(key, text, allowed, true));
}

void read_option(const std::string& key, const std::string& value, Settings& settings) {
    if (key == "top") {
        settings.top = option_number(key, value, {0.1, 0.98}, false);
    } else if (key == "verify") {
        settings.verification_states = option_count(key, value, {10, 1e5});
    } else if (key == "grid") {
        const std::size_t by = value.find('x');
        settings.grid = {option_count(key, value.substr(0, by), {4, 100}),
                         option_count(key, value.substr(by + 1), {4, 100})};
    } else if (key == "interpolant") {
        if (value != "not-a-knot" && value != "makima") {
            refuse(key, value, "not-a-knot or makima");
        }
        settings.interpolant = value == "makima" ? Interpolant::makima : Interpolant::not_a_knot;
    } else {
        settings.stretch = {value == "light" || value == "both",
                            value == "heavy" || value == "both"};
        if (!settings.stretch[0] && !settings.stretch[1] && value != "none") {
            refuse(key, value, "none, light, heavy or both");
        }
    }
}

// Every pair is answered whichever is native, so the first that can be decides.
Property native_of(const std::vector<Pair>& pairs) {
    using enum Property;
    constexpr PropertySet possible{h, s, Q, Q_mole};
    std::optional<Property> native;
    for (const Pair given : pairs) {
        const Pair pair = canonical(given);
        if (pair.first != p || !(possible.contains(pair.second) || pair.second == T)) {
            throw RequestError("a mixture's table cannot be fitted over (" + name(given) +
                               "); choose from p,h  p,s  p,T  p,Q  p,Q_mole");
        }
        if (!native && pair.second != T) {
            native = pair.second;
        }
    }
    return native.value_or(h);
}

}  // namespace

Settings read_settings(const BuildRequest& request) {
    if (request.method != method_name && request.method != BuildRequest().method) {
        throw RequestError("the method '" + request.method +
                           "' is not one for mixtures; leave the method out");
    }
    check_options(request.options, method_name,
                  {"grid", "interpolant", "stretch", "top", "verify"});
    Settings settings;
    settings.tolerance =
        checked_tolerance(request.tolerance.value_or(settings.tolerance), mixture_tolerances);
    settings.native = native_of(request.pairs);
    if (request.options.contains("grid")) {
        settings.interpolant = Interpolant::not_a_knot;
    }
    for (const auto& [key, value] : request.options) {
        read_option(key, value, settings);
        if ((key == "interpolant" || key == "stretch") && !request.options.contains("grid")) {
            throw RequestError("the option " + key +
                               " is for a fixed grid; add one, as in grid=15");
        }
    }
    return settings;
}

}  // namespace fluidtab::mixtures
