// Building and checking. fluidtab._build gives these their public form.
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "support/python.hpp"

namespace fluidtab::python {
namespace {

using Bounds = std::optional<std::pair<double, double>>;

std::optional<Interval> interval_of(const Bounds& given) {
    return given ? std::optional(Interval{given->first, given->second}) : std::nullopt;
}

Table build_table(const Source& source, const Bounds& p, const Bounds& T,
                  std::optional<double> tolerance, const std::vector<std::string>& pairs,
                  const std::string& method, const Parameters& options, unsigned threads,
                  nb::handle report) {
    BuildRequest request{.p = interval_of(p),
                         .T = interval_of(T),
                         .tolerance = tolerance,
                         .method = method,
                         .options = options,
                         .threads = threads,
                         .progress = watch(report)};
    for (const std::string& pair : pairs) {
        request.pairs.push_back(parse_pair(pair));
    }
    const nb::gil_scoped_release release;
    return build(source, request);
}

nb::object check_table(const Table& table, const Source& source, std::size_t states,
                       std::uint64_t seed, unsigned threads, nb::handle report) {
    Accuracy accuracy;
    {
        const nb::gil_scoped_release release;
        accuracy =
            check(table, source,
                  {.states = states, .seed = seed, .threads = threads, .progress = watch(report)});
    }
    return to_python(accuracy);
}

}  // namespace

void bind_build(nb::module_& module) {
    module.def("build", build_table, "source"_a, "p"_a.none(), "T"_a.none(), "tol"_a.none(),
               "pairs"_a, "method"_a, "options"_a, "threads"_a, "report"_a.none());
    module.def("check", check_table, "table"_a, "source"_a, "states"_a, "seed"_a, "threads"_a,
               "report"_a.none());
}

}  // namespace fluidtab::python
