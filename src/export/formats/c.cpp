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

    std::string doubles(const std::string& name, core::Array<double> elements) {
        return array(name, std::span(elements.data, elements.size));
    }

    std::string axis(const std::string& name, const core::Axis& axis, core::Array<double> rows) {
        return object("axis", name,
                      {std::to_string(axis.intervals()), doubles(name + "_breaks", axis.knots),
                       doubles(name + "_rows", rows)});
    }

    std::string surface(const std::string& name, const core::Surface& surface) {
        if (!surface.exists()) {
            return "NULL";
        }
        std::vector<std::uint8_t> cells;
        for (const std::uint8_t flags : std::span(surface.cells.data, surface.cells.size)) {
            cells.push_back(
                static_cast<std::uint8_t>(((flags & core::cell::fitted) != 0 ? 1 : 0) +
                                          (core::cell::may_be_two_phase(flags) ? 2 : 0)));
        }
        return object("surface", name,
                      {axis(name + "_x", surface.x(), surface.grid.basis[0].rows),
                       axis(name + "_y", surface.y(), surface.grid.basis[1].rows),
                       array(name + "_cells", std::span<const std::uint8_t>(cells)),
                       doubles(name + "_main", surface.main),
                       doubles(name + "_heat", surface.heat_capacities)});
    }

    std::string transport(const core::View& view) {
        if (view.transport.empty()) {
            return "NULL";
        }
        const core::Grid<2>& grid = view.transport_grid;
        return object("surface", "transport",
                      {axis("transport_x", grid.axis[0], grid.basis[0].rows),
                       axis("transport_y", grid.axis[1], grid.basis[1].rows), "NULL",
                       doubles("transport_main", view.transport), "NULL"});
    }

    const std::string& text() const { return text_; }

private:
    std::string text_;
};

std::string c_data(const core::View& view, const Info& info) {
    const FluidConstants& fluid = info.constants;
    const core::Saturation& saturation = view.saturation;
    CData data;
    std::vector<std::string> members{
        ".by_pressure = " + data.surface("by_pressure", view.by_pressure),
        ".by_density = " + data.surface("by_density", view.by_density),
        ".transport = " + data.transport(view),
        ".curves = " + (saturation.exists()
                            ? data.axis("curves", saturation.axis, saturation.curves)
                            : "NULL"),
        ".responses = " +
            (view.saturated_responses.empty()
                 ? "NULL"
                 : data.axis("responses", view.response_axis, view.saturated_responses))};
    for (const auto& [label, value] :
         std::initializer_list<std::pair<std::string, double>>{{"x_bottom", saturation.bottom},
                                                               {"x_top", Saturation::top},
                                                               {"p_min", info.p.min},
                                                               {"p_max", info.p.max},
                                                               {"T_min", info.T.min},
                                                               {"T_max", info.T.max},
                                                               {"slack", view.range.slack},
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
    const core::View* view = view_of(task.table.model());
    if (view == nullptr) {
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
    result.text += with_prefix(c_data(*view, info), prefix);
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
