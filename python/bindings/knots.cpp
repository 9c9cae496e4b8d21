// The knots of a spline table, for plots.
#include "support/python.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab::python {
namespace {

nb::list breaks_of(const spline::Axis& axis) {
    nb::list breaks;
    for (const double value : axis.breaks()) {
        breaks.append(value);
    }
    return breaks;
}

nb::tuple knots_of(const Table& table, std::string_view pair) {
    const auto* model = dynamic_cast<const SplineModel*>(&table.model());
    const Chart* chart = model == nullptr ? nullptr : model->native_chart(parse_pair(pair));
    if (chart == nullptr) {
        throw RequestError("this table has no spline surface over (" + std::string(pair) + ")");
    }
    const Grid& grid = chart->surface().grid();
    return nb::make_tuple(breaks_of(grid.x()), breaks_of(grid.y()));
}

}  // namespace

void bind_knots(nb::module_& module) { module.def("knots", knots_of); }

}  // namespace fluidtab::python
