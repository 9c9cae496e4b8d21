#include "fit/request.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "fit/job.hpp"
#include "fit/verify/failures.hpp"

namespace fluidtab {
namespace {

constexpr double min_pressure = 1e-3;  // Pa
constexpr double min_relative_width = 1e-3;
// Reference equations extrapolate well to higher temperatures, and some end barely above Tc.
constexpr double temperature_allowance = 1.5;

void check_source(const SourceInfo& source) {
    const FluidConstants& fluid = source.constants;
    for (const auto& [label, value] : {std::pair{"molar mass", fluid.molar_mass},
                                       {"gas constant", fluid.gas_constant},
                                       {"critical temperature", fluid.Tc},
                                       {"critical pressure", fluid.pc},
                                       {"critical density", fluid.rhoc},
                                       {"lowest temperature", source.T.min},
                                       {"highest temperature", source.T.max},
                                       {"highest pressure", source.p_max}}) {
        if (!(value > 0 && std::isfinite(value))) {
            throw SourceError("the source gives " + short_text(value) + " as the " + label +
                              " of " + source.fluid + "; it must be a positive number");
        }
    }
}

void check_interval(const std::string& label, Interval range, const std::string& unit,
                    Interval allowed, const std::string& fluid) {
    const std::string subject = "the " + label + " range " + short_text(range.min) + " to " +
                                short_text(range.max) + " " + unit;
    if (!std::isfinite(range.min) || !std::isfinite(range.max)) {
        throw RequestError(subject + " is not finite; give two numbers");
    }
    if (range.min > range.max) {
        throw RequestError(subject + " is reversed; give the lower end first");
    }
    if (range.min < allowed.min * (1 - 1e-12) || range.max > allowed.max * (1 + 1e-12)) {
        throw RequestError(subject + " is not possible for " + fluid + "; stay within " +
                           short_text(allowed.min, 10) + " to " + short_text(allowed.max, 10) +
                           " " + unit);
    }
    if (range.max - range.min < min_relative_width * range.max) {
        throw RequestError(subject + " is empty or too narrow; make it at least 0.1 % wide");
    }
}

// Tries the source across the range, and notes which transport properties it really gives.
void survey(Sampler& sampler, Info& info) {
    constexpr int points = 8;
    const SourceInfo& source = sampler.info();
    Failures failures;
    for (int i = 0; i < points; ++i) {
        for (int j = 0; j < points; ++j) {
            const double p = info.p.min * std::pow(info.p.max / info.p.min, (i + 0.5) / points);
            const double T = std::lerp(info.T.min, info.T.max, (j + 0.5) / points);
            const Sampler::Result state = sampler.at(p, T);
            if (!state) {
                failures.add(p, T, sampler.last_failure());
            } else if (source.has_viscosity || source.has_conductivity) {
                const Transport transport = sampler.transport(*state);
                if (source.has_viscosity && transport.mu > 0) {
                    info.properties.insert(Property::mu);
                }
                if (source.has_conductivity && transport.k > 0) {
                    info.properties.insert(Property::k);
                }
            }
        }
    }
    if (failures.count() > points * points / 4) {
        throw SourceError(failures.sentence("state", points * points) + "; narrow the range");
    }
}

}  // namespace

void check_options(const Parameters& given, std::string_view method,
                   const std::vector<std::string_view>& known) {
    for (const auto& [key, value] : given) {
        if (std::find(known.begin(), known.end(), key) == known.end()) {
            std::string message =
                "the method '" + std::string(method) + "' has no option '" + key + "'; it has";
            for (const std::string_view option : known) {
                message.append(" ").append(option);
            }
            throw RequestError(message + (known.empty() ? " none" : ""));
        }
    }
}

double checked_tolerance(double tolerance, Interval limits) {
    if (!limits.contains(tolerance)) {
        throw RequestError("the tolerance " + short_text(tolerance) +
                           " cannot be reached or is of no use; choose one from " +
                           short_text(limits.min) + " to " + short_text(limits.max));
    }
    return tolerance;
}

void check_pressures(Interval p, const SourceInfo& source) {
    check_interval("pressure", p, "Pa", {std::max(min_pressure, source.p_min), source.p_max},
                   source.fluid);
}

void check_temperatures(Interval T, const SourceInfo& source) {
    check_interval("temperature", T, "K", {source.T.min, temperature_allowance * source.T.max},
                   source.fluid);
}

Info describe_source(const SourceInfo& source) {
    check_source(source);
    Info info;
    info.fluid = source.fluid;
    info.source = source.name;
    info.source_version = source.version;
    info.source_parameters = source.parameters;
    info.constants = source.constants;
    return info;
}

Range default_range(const SourceInfo& source) {
    const double high = std::min({source.p_max, 10 * source.constants.pc, 1e8});
    const double low = source.p_triple > 0 ? std::clamp(source.p_triple / 2, 1.0, 1e3) : 1e3;
    return {{std::max(std::min(low, high / 100), source.p_min), high}, source.T};
}

Info describe_request(const BuildRequest& request, const Method& method, Workers& workers) {
    using enum Property;
    const SourceInfo& source = workers.source();
    Info info = describe_source(source);
    check_options(request.options, method.name, method.options);
    info.method = method.name;
    info.tolerance =
        checked_tolerance(request.tolerance.value_or(method.default_tolerance), tolerance_limits);
    info.p = request.p.value_or(default_range(source).p);
    info.T = request.T.value_or(default_range(source).T);
    check_pressures(info.p, source);
    check_temperatures(info.T, source);

    info.properties = {p, T, rho, v, u, h, s, c, cp, cv, Z, Q, phase, Gamma};
    if (source.has_surface_tension) {
        info.properties.insert(sigma);
    }
    survey(workers.sampler(), info);
    return info;
}

}  // namespace fluidtab
