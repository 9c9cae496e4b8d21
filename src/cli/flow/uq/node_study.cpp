// Interpolates a property over (p,T) between nodes whose values are uncertain.
#include <algorithm>
#include <cmath>

#include "cli/flow/uq/common.hpp"
#include "cli/flow/uq/studies.hpp"
#include "cli/flow/values.hpp"
#include "cli/shared_options.hpp"
#include "studies/uncertainty/nodes.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr std::size_t max_places_along = 1000;

struct NodeStudy {
    Interval p;
    Interval T;
    Property property;
    flow::Interpolant interpolant;
    std::size_t nodes;   // along each axis
    std::size_t points;  // along each cell
    double noise;
    double correlation;
};

NodeStudy read_node_study(const Arguments& arguments) {
    using enum flow::Interpolant;
    const flow::Interpolant interpolant =
        arguments
            .choice<flow::Interpolant>("--interpolant",
                                       {{"bilinear", bilinear}, {"bicubic", bicubic}})
            .value_or(bilinear);
    const std::size_t nodes =
        arguments.count("--nodes", static_cast<std::size_t>(interpolant), 101).value_or(5);
    return {
        read_span(arguments, "--pressure", Dimension::pressure),
        read_span(arguments, "--temperature", Dimension::temperature),
        arguments
            .choice<Property>("--property",
                              {{"rho", Property::rho}, {"c", Property::c}, {"cp", Property::cp}})
            .value_or(Property::rho),
        interpolant,
        nodes,
        arguments.count("--points", 1, max_places_along / (nodes - 1)).value_or(10),
        read_noise(arguments),
        read_within(arguments, "--correlation", {0, 1}).value_or(0)};
}

// The function takes (i,j), which count nodes.
using PropertyAt = std::function<double(double, double)>;

flow::UncertainNodes nodes_of(const NodeStudy& study, const PropertyAt& exact) {
    flow::UncertainNodes nodes{study.nodes, study.nodes, {}, {}, study.correlation};
    for (std::size_t i = 0; i < study.nodes; ++i) {
        for (std::size_t j = 0; j < study.nodes; ++j) {
            nodes.values.push_back(exact(static_cast<double>(i), static_cast<double>(j)));
            nodes.deviations.push_back(study.noise * nodes.values.back());
        }
    }
    return nodes;
}

Result node_result(const NodeStudy& study, flow::Fluid& fluid) {
    const auto cells = static_cast<double>(study.nodes - 1);
    const auto place_of = [&](double i, double j) {
        return flow::PressureTemperature{std::lerp(study.p.min, study.p.max, i / cells),
                                         std::lerp(study.T.min, study.T.max, j / cells)};
    };
    const PropertyAt exact = [&](double i, double j) {
        const flow::FluidState state = fluid.at(place_of(i, j));
        return study.property == Property::rho ? state.rho
               : study.property == Property::c ? state.c
                                               : state.cp;
    };
    const flow::UncertainNodes nodes = nodes_of(study, exact);
    const flow::UncertainNodes equal_nodes =
        nodes_of(study, [&](double, double) { return 1 / study.noise; });

    Result result{{{"p", "Pa"},
                   {"T", "K"},
                   {"value"},
                   {"variance_ratio"},
                   {"node_error"},
                   {"table_error"},
                   {"total_error"}}};
    const std::vector<double> places =
        flow::evenly_spaced({0, cells}, (study.nodes - 1) * study.points + 1);
    for (const double i : places) {
        stop_if_interrupted();
        for (const double j : places) {
            const auto [value, variance] = interpolate(nodes, study.interpolant, i, j);
            const double miss = std::abs(value - exact(i, j));
            result.add_row({place_of(i, j).p, place_of(i, j).T, value,
                            interpolate(equal_nodes, study.interpolant, i, j).variance,
                            std::sqrt(variance), miss, std::sqrt(variance + miss * miss)});
        }
    }
    return result;
}

}  // namespace

OptionList node_options() {
    return equation_options() + range_options() +
           OptionList{
               option("--property", "NAME", "Nodes: rho (default), c or cp"),
               option("--interpolant", "NAME", "Nodes: bilinear (default) or bicubic"),
               option("--nodes", "N", "Nodes: along each of -p and -T (default: 5)"),
               option("--correlation", "X", "Nodes: of neighbours' errors, 0 (default) to 1"),
               noise_option(),
               points_option()};
}

int run_nodes(const Arguments& arguments) {
    const NodeStudy study = read_node_study(arguments);
    Report report;
    {
        ProgressLine progress;
        Models models(arguments, {"direct"}, {}, progress);
        const std::filesystem::path path = checked_output(arguments, models.inputs());
        const FluidModel model = models.open("direct");
        const Result result = node_result(study, *model.fluid);
        const Series property{std::string(name(study.property)), std::string(unit(study.property))};
        write_csv(path, std::array{LabelledResult{property.heading(), &result}}, "quantity");

        const auto [least, most] = std::ranges::minmax(result["variance_ratio"].values);
        report.add("fluid", "fluid", model.description);
        report.add("variance_ratio", "variance, over that of equal nodes",
                   Datum::range({least, most}, ""));
        const std::vector<double>& values = result["value"].values;
        for (const std::string kind : {"node", "table", "total"}) {
            const std::vector<double>& errors = result[kind + "_error"].values;
            double largest = 0;
            for (std::size_t n = 0; n < values.size(); ++n) {
                largest = std::max(largest, std::abs(errors[n] / values[n]));
            }
            report.add(kind + "_error", "largest relative " + kind + " error",
                       Datum::number(largest, "", 3));
        }
        report.add("files", "wrote", Datum::words({path}));
    }
    report.print(arguments);
    return exit_ok;
}

}  // namespace fluidtab::cli::flows
