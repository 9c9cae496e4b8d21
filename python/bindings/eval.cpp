// Table.eval() and Table.flow(): chosen outputs of one state or of arrays.
#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "support/arrays.hpp"
#include "support/call.hpp"

namespace fluidtab::python {
namespace {

// An output, or nothing for "status".
using Wanted = std::optional<Output>;

// Below this a batch is over sooner than another thread could use the GIL.
constexpr std::size_t states_worth_releasing = 256;

Wanted read_wanted(const Table& table, nb::handle item) {
    std::string_view text;
    if (!nb::try_cast(item, text)) {
        throw nb::type_error("outputs are given by name, such as 'T' or ['T', 'drho/dp|h']");
    }
    if (text == "status") {
        return std::nullopt;
    }
    const Output output = output_named(text);
    require(table, output);
    return output;
}

template <class Make>
nb::tuple make_results(std::size_t count, Make make) {
    auto results = nb::steal<nb::tuple>(PyTuple_New(static_cast<Py_ssize_t>(count)));
    for (std::size_t n = 0; n < count; ++n) {
        PyTuple_SetItem(results.ptr(), static_cast<Py_ssize_t>(n), make(n).release().ptr());
    }
    return results;
}

nb::tuple eval_numbers(const Table& table, std::span<const Wanted> wanted, const Call& call,
                       double first, double second) {
    std::vector<double> values(wanted.size());
    std::vector<Column> columns;
    columns.reserve(wanted.size());
    for (std::size_t n = 0; n < wanted.size(); ++n) {
        if (const Wanted& output = wanted[n]) {
            columns.push_back({*output, &values[n]});
        }
    }
    double phase = no_value;
    if (call.options.hint != Phase::unknown) {
        columns.push_back({Property::phase, &phase});
    }
    Status status = Status::ok;
    table.eval(1, {call.pair.first, &first}, {call.pair.second, &second}, columns, &status,
               call.options);
    if (call.raises && status != Status::ok) {
        raise_status(table, status, {call.pair.first, first}, {call.pair.second, second});
    }
    warn_of_unused_hint(call, {&phase, 1});
    return make_results(wanted.size(), [&](std::size_t n) {
        const Wanted& output = wanted[n];
        return output ? to_python(*output, values[n]) : nb::cast(status);
    });
}

nb::tuple eval_arrays(const Table& table, std::span<const Wanted> wanted, const Call& call,
                      const Broadcast& inputs) {
    const Array statuses = Array::empty(inputs.shape(), "uint8");
    auto* const status = statuses.data<Status>();
    std::vector<Array> arrays;
    std::vector<Column> columns;
    for (const Wanted& output : wanted) {
        if (output) {
            arrays.push_back(Array::empty(inputs.shape(), "float64"));
            columns.push_back({*output, arrays.back().data<double>()});
        }
    }
    std::vector<double> phases(call.options.hint == Phase::unknown ? 0 : inputs.size());
    if (!phases.empty()) {
        columns.push_back({Property::phase, phases.data()});
    }

    std::size_t flagged = 0;
    {
        std::optional<nb::gil_scoped_release> release;
        if (inputs.size() >= states_worth_releasing) {
            release.emplace();
        }
        flagged = inputs.eval(table, columns, status, call.options);
    }
    if (call.raises && flagged > 0) {
        const auto is_flagged = [](Status s) { return s != Status::ok; };
        const auto index = static_cast<std::size_t>(
            std::find_if(status, status + inputs.size(), is_flagged) - status);
        const auto [first, second] = inputs.at(index);
        raise_status(table, status[index], {call.pair.first, first}, {call.pair.second, second},
                     nb::getattr(statuses.object(), "shape"), index, flagged);
    }
    warn_of_unused_hint(call, phases);

    auto next = arrays.begin();
    return make_results(wanted.size(), [&](std::size_t n) {
        const Wanted& output = wanted[n];
        const nb::handle array = output ? (next++)->object() : statuses.object();
        return output == Property::phase ? array.attr("astype")("uint8") : nb::borrow(array);
    });
}

nb::tuple eval_any(const Table& table, std::span<const Wanted> wanted, const Call& call) {
    const auto first_number = plain_number(call.first);
    const auto second_number = plain_number(call.second);
    if (first_number && second_number) {
        return eval_numbers(table, wanted, call, *first_number, *second_number);
    }
    const Array first = Array::of_doubles(call.first, name(call.pair.first));
    const Array second = Array::of_doubles(call.second, name(call.pair.second));
    if (first.shape().empty() && second.shape().empty()) {
        return eval_numbers(table, wanted, call, *first.data<double>(), *second.data<double>());
    }
    return eval_arrays(table, wanted, call, Broadcast(call.pair, first, second));
}

nb::object eval_named(const Table& table, nb::handle names, const nb::kwargs& keywords) {
    const Call call(table, keywords);
    if (nb::isinstance<nb::str>(names)) {
        const Wanted wanted = read_wanted(table, names);
        return eval_any(table, {&wanted, 1}, call)[0];
    }
    std::vector<Wanted> wanted;
    wanted.reserve(property_count);
    for (const nb::handle item : names) {
        wanted.push_back(read_wanted(table, item));
    }
    return eval_any(table, wanted, call);
}

nb::object eval_flow(const Table& table, const nb::kwargs& keywords) {
    using enum Property;
    static const std::vector<Wanted> wanted{p,
                                            T,
                                            c,
                                            Output(p, rho, u),
                                            Output(p, u, rho),
                                            Output(T, rho, u),
                                            Output(T, u, rho),
                                            std::nullopt};
    return attribute("fluidtab._info",
                     "FlowState")(*eval_any(table, wanted, Call(table, keywords)));
}

}  // namespace

void bind_eval(nb::module_& /*module*/) {
    table_class()
        .def(
            "eval", eval_named,
            nb::sig(
                "def eval(self, names, /, *, outside='raise', phase=None, strict=False, **inputs)"),
            "Looks outputs up: T, rho = table.eval(['T', 'rho'], p=p, h=h)\n\n"
            "`names` holds properties, derivatives such as 'drho/dp|h', or 'status'. One name\n"
            "gives one result, and several a tuple. The two inputs are numbers or arrays, which\n"
            "broadcast. `outside` says what a state outside the range gives: 'raise', 'nan',\n"
            "'clamp' or 'extrapolate'. `phase` is 'liquid' or 'vapour', for (p,T) on the\n"
            "saturation line.")
        .def("flow", eval_flow,
             nb::sig("def flow(self, *, rho, u, outside='raise', strict=False) -> FlowState"),
             "p, T, c and the derivatives of p and T by rho and u, for numbers or arrays.");
}

}  // namespace fluidtab::python
