// The knots of a spline table, for plots.
#include "support/python.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab::python {
namespace {

nb::list breaks_of(const core::Axis& axis) {
    nb::list breaks;
    for (std::size_t n = 0; n < axis.knots.size; ++n) {
        breaks.append(axis.knots[n]);
    }
    return breaks;
}

nb::tuple knots_of(const Table& table, std::string_view pair) {
    const core::View* view = view_of(table.model());
    const core::Route route = view != nullptr ? route_of(*view, parse_pair(pair)) : core::Route{};
    if (route.kind != core::Route::Kind::native) {
        throw RequestError("this table has no spline surface over (" + std::string(pair) + ")");
    }
    return nb::make_tuple(breaks_of(route.surface->x()), breaks_of(route.surface->y()));
}

}  // namespace

void bind_knots(nb::module_& module) { module.def("knots", knots_of); }

}  // namespace fluidtab::python
