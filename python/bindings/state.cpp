// Table.state(): everything about one state.
#include <array>
#include <vector>

#include "support/arrays.hpp"
#include "support/call.hpp"
#include "table/outputs.hpp"

namespace fluidtab::python {
namespace {

double one_number(nb::handle value, Property property) {
    if (const auto number = plain_number(value)) {
        return *number;
    }
    const Array array = Array::of_doubles(value, name(property));
    if (!array.shape().empty()) {
        throw nb::type_error("state() takes two numbers; use eval() for arrays");
    }
    return *array.data<const double>();
}

// It keeps the inputs, to look derivatives up when they are asked for.
class StateRecord {
public:
    StateRecord(const Table& table, const Call& call)
        : table_(table),
          first_{call.pair.first, one_number(call.first, call.pair.first)},
          second_{call.pair.second, one_number(call.second, call.pair.second)},
          options_(call.options) {
        std::vector<Column> columns;
        columns.reserve(property_count);
        for (std::size_t n = 0; n < property_count; ++n) {
            if (is_stored(static_cast<Property>(n))) {
                columns.push_back({static_cast<Property>(n), &values_[n]});
            }
        }
        table.eval(1, {first_.property, &first_.value}, {second_.property, &second_.value}, columns,
                   &status_, options_);
        if (call.raises && status_ != Status::ok) {
            raise_status(table, status_, first_, second_);
        }
        warn_of_unused_hint(call, {&values_[static_cast<std::size_t>(Property::phase)], 1});
    }

    Status status() const { return status_; }

    nb::object get(Output output) const {
        if (!output.is_derivative && is_stored(output.property)) {
            return to_python(output, values_[static_cast<std::size_t>(output.property)]);
        }
        require(table_, output);
        return to_python(output, table_.get(output, first_, second_, options_));
    }

    nb::dict to_dict() const {
        nb::dict values;
        for (std::size_t n = 0; n < property_count; ++n) {
            const auto property = static_cast<Property>(n);
            if (table_.info().properties.contains(property)) {
                values[to_text(name(property))] = get(property);
            }
        }
        return values;
    }

    nb::str repr() const {
        using enum Property;
        return nb::str("<fluidtab.State {}, {}: p={:.9g} T={:.9g} rho={:.9g} h={:.9g} s={:.9g}>")
            .format(to_text(table_.info().fluid), get(phase).attr("name"), get(p), get(T), get(rho),
                    get(h), get(s));
    }

    nb::object reduce() const {
        nb::dict keywords;
        keywords[to_text(name(first_.property))] = first_.value;
        keywords[to_text(name(second_.property))] = second_.value;
        keywords["phase"] = options_.hint;
        keywords["strict"] = options_.strict;
        keywords["outside"] = options_.outside == Outside::nan     ? "nan"
                              : options_.outside == Outside::clamp ? "clamp"
                                                                   : "extrapolate";
        return nb::make_tuple(attribute("operator", "methodcaller")("state", **keywords),
                              nb::make_tuple(table_));
    }

private:
    // The others need slopes or further look-ups, which would slow every state.
    bool is_stored(Property property) const {
        return property != Property::Gamma && listed_.contains(property);
    }

    Table table_;
    PropertySet listed_ = default_outputs(table_.info());
    Value first_;
    Value second_;
    Options options_;
    Status status_ = Status::ok;
    std::array<double, property_count> values_{};
};

}  // namespace

void bind_state(nb::module_& module) {
    nb::class_<StateRecord> state(module, "State",
                                  "One state. Properties are attributes, and state['drho/dp|h'] "
                                  "gives any property or derivative by name.");
    state.def_prop_ro("status", &StateRecord::status)
        .def("__getitem__", [](const StateRecord& self,
                               std::string_view output) { return self.get(output_named(output)); })
        .def("to_dict", &StateRecord::to_dict, "Every property that the table has, by name.")
        .def("__repr__", &StateRecord::repr)
        .def("__reduce__", &StateRecord::reduce)
        .attr("__module__") = "fluidtab";
    for (std::size_t n = 0; n < property_count; ++n) {
        const auto property = static_cast<Property>(n);
        const std::string doc = std::string(description(property)) +
                                (unit(property).empty() ? "" : ", ") + std::string(unit(property));
        state.def_prop_ro(
            std::string(name(property)).c_str(),
            [property](const StateRecord& self) { return self.get(property); }, doc.c_str());
    }

    table_class().def(
        "state",
        [](const Table& table, const nb::kwargs& keywords) {
            return StateRecord(table, Call(table, keywords));
        },
        nb::sig("def state(self, *, outside='raise', phase=None, strict=False, **inputs: float) -> "
                "State"),
        "The state with two given properties: table.state(p=8e6, h=4e5).T\n\n"
        "`outside`, `phase` and `strict` are as in eval().");
}

}  // namespace fluidtab::python
