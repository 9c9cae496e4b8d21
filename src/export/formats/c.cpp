// One C99 file with a spline table's own coefficients, and the code of c_look_up.c.in.
#include <algorithm>
#include <cmath>

#include "base/spline_basis.hpp"
#include "base/text.hpp"
#include "export/format.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab::exporting {
namespace {

constexpr std::size_t longest_c_prefix = 24;

// In the template and in this file, $ stands for the prefix of every name.
std::string with_prefix(std::string_view code, const std::string& prefix) {
    std::string text;
    for (const char letter : code) {
        letter == '$' ? text += prefix : text += letter;
    }
    return text;
}

std::string c_number(double number) {
    if (!std::isfinite(number)) {
        return std::isnan(number) ? "NAN" : number > 0 ? "HUGE_VAL" : "-HUGE_VAL";
    }
    const std::string text = exact_text(number);
    return text.find_first_of(".e") == std::string::npos ? text + "." : text;
}

class CData {
public:
    /// Each of these defines an object, and returns the expression for its address.
    template <class Element>
    std::string array(const std::string& name, std::span<const Element> elements) {
        constexpr bool real = std::is_same_v<Element, double>;
        text_ += std::string("static const ") + (real ? "double" : "unsigned char") + " $_" + name +
                 "[] = {";
        for (std::size_t n = 0; n < elements.size(); ++n) {
            text_ += n % (real ? 4 : 48) == 0 ? "\n" : "";
            text_.append(real ? c_number(elements[n]) : std::to_string(elements[n])).append(",");
        }
        text_ += "\n};\n";
        return "$_" + name;
    }

    std::string object(const std::string& type, const std::string& name,
                       const std::vector<std::string>& members) {
        text_ += "static const $_" + type + " $_" + name + " = {";
        for (const std::string& member : members) {
            text_.append("\n    ").append(member).append(",");
        }
        text_ += "\n};\n";
        return "&$_" + name;
    }

    std::string axis(const std::string& name, const spline::Axis& axis, const double* basis) {
        const std::span<const double> rows(basis, axis.intervals() * spline::basis_size);
        return object("axis", name,
                      {std::to_string(axis.intervals()), array(name + "_breaks", axis.breaks()),
                       array(name + "_rows", rows)});
    }

    std::string coefficients(const std::string& name, const Grid& grid, const spline::Net& net,
                             std::size_t channels) {
        const std::size_t size = spline::node_count(grid.x().intervals()) * net.y_nodes * channels;
        return array(name, std::span(net.coefficients, size));
    }

    std::string surface(const std::string& name, const Chart* chart) {
        if (chart == nullptr) {
            return "NULL";
        }
        const Surface& surface = chart->surface();
        const Grid& grid = surface.grid();
        std::vector<std::uint8_t> cells;
        for (std::uint32_t i = 0; i < grid.x().intervals(); ++i) {
            for (std::uint32_t j = 0; j < grid.y().intervals(); ++j) {
                const std::uint8_t flags = surface.flags({0, 0, i, j});
                cells.push_back(static_cast<std::uint8_t>(((flags & cell::fitted) != 0 ? 1 : 0) +
                                                          (cell::may_be_two_phase(flags) ? 2 : 0)));
            }
        }
        return object("surface", name,
                      {axis(name + "_x", grid.x(), surface.main().x_basis),
                       axis(name + "_y", grid.y(), surface.main().y_basis),
                       array(name + "_cells", std::span<const std::uint8_t>(cells)),
                       coefficients(name + "_main", grid, surface.main(), channel::count),
                       coefficients(name + "_heat", grid, surface.heat_capacities(), 2)});
    }

    std::string transport(const Surface& surface) {
        const Grid* grid = surface.transport_grid();
        if (grid == nullptr) {
            return "NULL";
        }
        const spline::Net& net = surface.transport();
        return object("surface", "transport",
                      {axis("transport_x", grid->x(), net.x_basis),
                       axis("transport_y", grid->y(), net.y_basis), "NULL",
                       coefficients("transport_main", *grid, net, 2), "NULL"});
    }

    const std::string& text() const { return text_; }

private:
    std::string text_;
};

std::string c_data(const SplineModel& model) {
    const Info& info = model.info();
    const FluidConstants& fluid = info.constants;
    const Chart* by_pressure = model.native_chart(pressure_enthalpy);
    const Chart* by_density = model.native_chart(density_energy);
    const Chart& chart = by_pressure != nullptr ? *by_pressure : *by_density;
    const Saturation* saturation = model.saturation();
    CData data;
    std::vector<std::string> members{
        ".by_pressure = " + data.surface("by_pressure", by_pressure),
        ".by_density = " + data.surface("by_density", by_density),
        ".transport = " + data.transport(chart.surface()),
        ".curves = " + (saturation != nullptr
                            ? data.axis("curves", saturation->axis(), saturation->curves())
                            : "NULL")};
    for (const auto& [label, value] : std::initializer_list<std::pair<std::string, double>>{
             {"x_bottom", saturation != nullptr ? saturation->bottom() : 0},
             {"x_top", Saturation::top},
             {"p_min", info.p.min},
             {"p_max", info.p.max},
             {"T_min", info.T.min},
             {"T_max", info.T.max},
             {"slack", chart.slack()},
             {"pc", fluid.pc},
             {"Tc", fluid.Tc},
             {"rhoc", fluid.rhoc},
             {"R", fluid.gas_constant}}) {
        members.push_back("." + label + " = " + c_number(value));
    }
    for (const auto& [label, value] : {std::pair{"condenses", fluid.condenses},
                                       {"has_mu", info.properties.contains(Property::mu)},
                                       {"has_k", info.properties.contains(Property::k)}}) {
        members.push_back(std::string(".") + label + (value ? " = 1" : " = 0"));
    }
    data.object("table", "data", members);
    return data.text();
}

Export write_c(const Task& task) {
    const auto* model = dynamic_cast<const SplineModel*>(&task.table.model());
    if (model == nullptr) {
        throw RequestError("only a table of the method 'spline' can be exported as C");
    }
    if (task.request.p || task.request.T || task.request.tolerance) {
        throw RequestError(
            "C source holds the whole table as it is; for another range or "
            "tolerance, build another table");
    }
    const std::string prefix = task.identifier(longest_c_prefix);
    const Info& info = task.info();
    constexpr std::string_view marker = "/* The table's numbers go here. */\n";
    const std::string_view code = c_look_up_template();
    const std::size_t split = code.find(marker);

    task.stage("writing the coefficients");
    Export result;
    result.text = "/* " + task.provenance() + ".\n * " + short_text(info.p.min) + " to " +
                  short_text(info.p.max) + " Pa, " + short_text(info.T.min) + " to " +
                  short_text(info.T.max) + " K, tolerance " + short_text(info.tolerance) + ". */\n";
    result.text += with_prefix(code.substr(0, split), prefix);
    result.text += with_prefix(c_data(*model), prefix);
    result.text += with_prefix(code.substr(split + marker.size()), prefix);
    result.details = {{"prefix", prefix + "_"}};
    result.accuracy.notes = {"the code holds the table's own splines, and adds only round-off"};
    return result;
}

}  // namespace

Format c_format() {
    return {{"c", ".c", "C99 source that needs only the maths library", {"name"}}, write_c};
}

}  // namespace fluidtab::exporting
