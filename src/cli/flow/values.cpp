#include "cli/flow/values.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli::flows {
namespace {

std::array<double, 2> parse_two(const std::string& text, Dimension first, Dimension second,
                                const std::string& example) {
    const std::vector<std::string> parts = split(text, ",");
    if (parts.size() != 2 || std::ranges::count(text, ',') != 1) {
        throw RequestError("write " + in_quotes(text) + " as two values with one comma, like " +
                           example);
    }
    return about(in_quotes(text), [&] {
        return std::array{parse_quantity(parts[0], first), parse_quantity(parts[1], second)};
    });
}

}  // namespace

void require(const Arguments& arguments, const std::string& name, const std::string& example) {
    if (!arguments.has(name)) {
        throw RequestError("the case needs " + name + ", such as '" + name + " " + example + "'");
    }
}

void forbid(const Arguments& arguments, const std::vector<std::string>& names,
            const std::string& reason) {
    const auto given =
        std::ranges::find_if(names, [&](const std::string& name) { return arguments.has(name); });
    if (given != names.end()) {
        throw RequestError(*given + " " + reason + "; leave it out, or give '" + *given + " none'");
    }
}

std::optional<double> read_positive(const Arguments& arguments, const std::string& name,
                                    Dimension dimension) {
    const std::optional<double> value = arguments.quantity(name, dimension);
    if (value && !(*value > 0)) {
        throw RequestError(name + ": " + in_quotes(arguments.text(name)) + " is not positive");
    }
    return value;
}

std::optional<double> read_within(const Arguments& arguments, const std::string& name,
                                  Interval limits) {
    const std::optional<double> value = arguments.number(name);
    if (value && !limits.contains(*value)) {
        throw RequestError(name + ": " + in_quotes(arguments.text(name)) + " is not from " +
                           short_text(limits.min) + " to " + short_text(limits.max));
    }
    return value;
}

Interval read_span(const Arguments& arguments, const std::string& name, Dimension dimension) {
    require(arguments, name, dimension == Dimension::pressure ? "10bar:100bar" : "100K:300K");
    const Interval span = arguments.interval(name, dimension).value_or(Interval());
    if (!(span.min > 0 && span.min < span.max)) {
        throw RequestError(name + ": " + in_quotes(arguments.text(name)) +
                           " does not rise from a positive value");
    }
    return span;
}

flow::PressureTemperature read_state(const Arguments& arguments, const std::string& name) {
    const std::string example = "20.4bar,580K";
    require(arguments, name, example);
    return about(name, [&] {
        const std::string text = arguments.text(name);
        const auto [p, T] = parse_two(text, Dimension::pressure, Dimension::temperature, example);
        if (!(p > 0 && T > 0)) {
            throw RequestError(in_quotes(text) + " needs a positive pressure and temperature");
        }
        return flow::PressureTemperature{p, T};
    });
}

Option total_option() {
    return option("--total", "P,T", "The inlet's total pressure and temperature");
}

Option back_pressure_option() {
    return option("--back-pressure", "P", "The static pressure past the exit");
}

Option shape_option() {
    return option("--shape", "NAME", "Between the points: linear (default) or smooth");
}

flow::Profile read_profile(const Arguments& arguments, const std::string& name, Dimension size) {
    const std::string example = size == Dimension::area ? "0.5m,40cm2" : "50mm,10mm";
    require(arguments, name, example);
    const flow::Shape shape = arguments
                                  .choice<flow::Shape>("--shape", {{"linear", flow::Shape::linear},
                                                                   {"smooth", flow::Shape::smooth}})
                                  .value_or(flow::Shape::linear);
    return about(name, [&] {
        std::vector<flow::Profile::Point> points;
        for (const std::string& text : arguments.all(name)) {
            const auto [x, value] = parse_two(text, Dimension::length, size, example);
            if (!(value > 0) || (!points.empty() && x <= points.back().x)) {
                throw RequestError(in_quotes(text) +
                                   " needs a positive size, and an x beyond the point before");
            }
            points.push_back({x, value});
        }
        return flow::Profile(std::move(points), shape);
    });
}

}  // namespace fluidtab::cli::flows
