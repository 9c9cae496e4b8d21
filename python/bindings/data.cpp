// Tables of scattered states. fluidtab.data gives this its public form.
#include "fluidtab/data.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include "support/python.hpp"

namespace fluidtab::python {
namespace {

Table build_data_table(const std::string& fluid,
                       const std::map<std::string, std::vector<double>>& columns,
                       const std::optional<std::string>& pair, std::optional<double> tolerance,
                       const Parameters& options, double molar_mass, nb::handle report) {
    DataRequest request{.fluid = fluid,
                        .pair = pair ? std::optional(parse_pair(*pair)) : std::nullopt,
                        .tolerance = tolerance,
                        .options = options,
                        .molar_mass = molar_mass,
                        .progress = watch(report)};
    for (const auto& [key, values] : columns) {
        request.columns[parse_property(key)] = values;
    }
    const nb::gil_scoped_release release;
    return build_from_data(request);
}

}  // namespace

void bind_data(nb::module_& module) {
    module.def_submodule("data").def("build", build_data_table, "fluid"_a, "columns"_a,
                                     "pair"_a.none(), "tol"_a.none(), "options"_a, "molar_mass"_a,
                                     "report"_a.none());
}

}  // namespace fluidtab::python
