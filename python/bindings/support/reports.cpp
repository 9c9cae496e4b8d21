// Copies a table's reports into the data classes of fluidtab._info.
#include "support/python.hpp"

namespace fluidtab::python {
namespace {

nb::object report_class(const char* name) { return attribute("fluidtab._info", name); }

nb::tuple bounds(Interval interval) { return nb::make_tuple(interval.min, interval.max); }

template <class Items, class Convert>
nb::tuple tuple_of(const Items& items, Convert convert) {
    nb::list converted;
    for (const auto& item : items) {
        converted.append(convert(item));
    }
    return nb::tuple(converted);
}

template <class Items>
nb::dict dict_of(const Items& items) {
    nb::dict converted;
    for (const auto& [key, value] : items) {
        converted[to_text(key)] = to_text(value);
    }
    return converted;
}

}  // namespace

nb::object to_python(const Accuracy& accuracy) {
    const nb::object measurement = report_class("Measurement");
    const auto convert = [&](const Measurement& m) {
        return measurement(to_text(m.pair), to_text(m.quantity), m.critical_box, m.error, m.limit,
                           m.p, m.T, m.Q, m.missed());
    };
    return report_class("Accuracy")("met"_a = accuracy.met(), "states"_a = accuracy.states,
                                    "misses"_a = tuple_of(accuracy.misses(), to_text),
                                    "notes"_a = tuple_of(accuracy.notes, to_text),
                                    "worst"_a = tuple_of(accuracy.worst, convert));
}

nb::object to_python(const Info& info) {
    nb::list properties;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (info.properties.contains(static_cast<Property>(n))) {
            properties.append(name(static_cast<Property>(n)));
        }
    }
    const FluidConstants& fluid = info.constants;
    const nb::object constants = report_class("FluidConstants")(
        fluid.molar_mass, fluid.gas_constant, fluid.Tc, fluid.pc, fluid.rhoc, fluid.condenses);
    return report_class("Info")(
        "fluid"_a = to_text(info.fluid), "source"_a = to_text(info.source),
        "source_version"_a = to_text(info.source_version),
        "source_parameters"_a = dict_of(info.source_parameters), "method"_a = to_text(info.method),
        "tol"_a = info.tolerance, "p"_a = bounds(info.p), "T"_a = bounds(info.T),
        "rho"_a = bounds(info.rho), "s"_a = bounds(info.s), "constants"_a = constants,
        "native_pairs"_a = tuple_of(info.native_pairs, [](Pair pair) { return name(pair); }),
        "properties"_a = nb::tuple(properties), "accuracy"_a = to_python(info.accuracy),
        "details"_a = dict_of(info.details));
}

}  // namespace fluidtab::python
