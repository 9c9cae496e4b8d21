// Table as a file and a record, and the names of what it gives.
#include <nanobind/stl/filesystem.h>

#include <algorithm>

#include "support/python.hpp"
#include "table/file/storage.hpp"

namespace fluidtab::python {
namespace {

template <class Enum>
void add_enum(nb::module_& module, const char* title, const char* doc) {
    nb::enum_<Enum> type(module, title, nb::is_arithmetic(), doc);
    for (std::uint8_t n = 0; !name(static_cast<Enum>(n)).empty(); ++n) {
        std::string identifier(name(static_cast<Enum>(n)));
        std::replace(identifier.begin(), identifier.end(), '-', '_');
        type.value(identifier.c_str(), static_cast<Enum>(n));
    }
    type.attr("__module__") = "fluidtab";
}

void add_names(nb::module_& module) {
    add_enum<Phase>(module, "Phase", "Saturated states count as two-phase.");
    add_enum<Status>(module, "Status", "How a look-up went.");
    nb::dict properties;
    for (std::size_t n = 0; n < property_count; ++n) {
        const auto property = static_cast<Property>(n);
        properties[to_text(name(property))] = description(property);
    }
    module.attr("properties") = properties;
    module.attr("version") = version();
    module.def(
        "unit", [](std::string_view output) { return unit(parse_output(output)); }, "name"_a,
        "The SI unit of a property or derivative; empty for a pure number.");
    module.def("kernel_name", kernel_name, "The kernels in use: 'avx512', 'avx2' or 'portable'.");
}

nb::bytes bytes_of(const Table& table) {
    return nb::bytes(table.bytes().data(), table.bytes().size());
}

std::span<const std::byte> contents_of(const nb::bytes& data) {
    return {static_cast<const std::byte*>(data.data()), data.size()};
}

Table table_from(const nb::bytes& data) { return Table::from_bytes(contents_of(data)); }

nb::object cached_info(nb::pointer_and_handle<Table> self) {
    if (!nb::hasattr(self.h, "_info")) {
        self.h.attr("_info") = to_python(self.p->info());
    }
    return self.h.attr("_info");
}

nb::tuple pair_names(const Table& table) {
    nb::list names;
    for (const Pair pair : table.pairs()) {
        names.append(name(pair));
    }
    return nb::tuple(names);
}

nb::str table_repr(const Table& table) {
    const Info& info = table.info();
    return nb::str("<fluidtab.Table {}, {:g} to {:g} Pa, {:g} to {:g} K, tol {:g}>")
        .format(to_text(info.fluid), info.p.min, info.p.max, info.T.min, info.T.max,
                info.tolerance);
}

}  // namespace

void bind_table(nb::module_& module) {
    add_names(module);
    using Release = nb::call_guard<nb::gil_scoped_release>;
    nb::class_<Table>(module, "Table", nb::dynamic_attr(), nb::is_weak_referenceable(),
                      "A fitted table, from build() or load(). Threads may share one.")
        .def("save", &Table::save, "path"_a, Release(),
             "Writes the table. The file is replaced in one step, so a failure leaves the old one.")
        .def("to_bytes", bytes_of, "The contents of the table's file.")
        .def_static("from_bytes", table_from, "data"_a, "The table in a file's contents.")
        .def_prop_ro("info", cached_info, "The fluid, source, range and measured accuracy.")
        .def_prop_ro("pairs", pair_names, "The pairs of inputs that the table takes, as 'p,h'.")
        .def("__getstate__", bytes_of)
        .def("__setstate__",
             [](Table& table, const nb::bytes& data) { new (&table) Table(table_from(data)); })
        .def("__copy__", [](nb::handle self) { return self; })
        .def("__deepcopy__", [](nb::handle self, nb::handle /*memo*/) { return self; })
        .def("__repr__", table_repr)
        .attr("__module__") = "fluidtab";
    module.def("open_table", &Table::open, "path"_a, Release());
    module.def("write_file", [](const std::filesystem::path& path, const nb::bytes& data) {
        write_atomically(path, contents_of(data));
    });
}

}  // namespace fluidtab::python
