// A table's errors state by state, for plots.
#include <cmath>

#include "fit/limits.hpp"
#include "fit/sampler.hpp"
#include "support/arrays.hpp"
#include "table/outputs.hpp"

namespace fluidtab::python {
namespace {

// NaN where the source has no value, and infinite where only the table has none.
double scaled_error(const Table& table, Pair pair, Property property, const SourceState& state,
                    Sampler& sampler) {
    const FluidConstants& fluid = table.info().constants;
    double truth = value_of(state, property);
    if (property == Property::mu || property == Property::k) {
        const Transport transport = sampler.transport(state);
        truth = property == Property::mu ? transport.mu : transport.k;
    }
    const double scale = property == Property::p ? error_scale(property, state, fluid)
                                                 : error_scale(property, truth, fluid);
    const Options side{.hint = state.rho > fluid.rhoc ? Phase::liquid : Phase::vapour};
    const double answer = table.get(property, {pair.first, value_of(state, pair.first)},
                                    {pair.second, value_of(state, pair.second)}, side);
    return std::isnan(answer) && !std::isnan(truth) ? HUGE_VAL : std::abs(answer - truth) / scale;
}

// A mixture's source has no saturation line to tell the phase by, so its table tells it.
Sampler::Result single_phase_of_mixture(const Table& table, Source& source, Sampler& sampler,
                                        double p, double T) {
    const State start = table.at(Pressure{p}, Temperature{T}, {Property::rho, Property::phase});
    if (start.status != Status::ok || start.phase == Phase::two_phase) {
        return std::nullopt;
    }
    const Side side = start.phase == Phase::liquid ? Side::liquid : Side::vapour;
    return sampler.reach({Property::p, Property::T}, p, T, source.state({start.rho, T, p, side}),
                         {});
}

// The shape of p and T, with a last axis for the names.
nb::object source_errors(const Table& table, const Source& source, std::string_view pair_name,
                         const nb::list& names, nb::handle p, nb::handle T) {
    const Pair pair = parse_pair(pair_name);
    std::vector<Property> properties;
    for (const nb::handle item : names) {
        properties.push_back(parse_property(nb::cast<std::string_view>(item)));
    }
    const Array pressures = Array::of_doubles(p, "p");
    const Array temperatures = Array::of_doubles(T, "T");
    const Broadcast places({Property::p, Property::T}, pressures, temperatures);
    Shape shape = places.shape();
    shape.push_back(static_cast<Py_ssize_t>(properties.size()));
    const Array errors = Array::empty(shape, "float64");

    const Progress go_on = watch(nb::none());
    {
        const nb::gil_scoped_release release;
        Sampler sampler(source.clone());
        const auto mixture = is_mixture(table.info()) ? source.clone() : nullptr;
        auto* next = errors.data<double>();
        for (std::size_t index = 0; index < places.size(); ++index) {
            if (!go_on({})) {
                throw Cancelled();
            }
            const auto [pressure, temperature] = places.at(index);
            const Sampler::Result state =
                mixture ? single_phase_of_mixture(table, *mixture, sampler, pressure, temperature)
                        : sampler.at(pressure, temperature);
            for (const Property property : properties) {
                *next++ = state ? scaled_error(table, pair, property, *state, sampler) : no_value;
            }
        }
    }
    return nb::borrow(errors.object());
}

}  // namespace

void bind_source_errors(nb::module_& module) {
    module.def("source_errors", source_errors);
    module.def("limit_factor", [](std::string_view property) {
        return limit_factor(parse_property(property), false);
    });
}

}  // namespace fluidtab::python
