// The options and the report of the study of uncertain nodes.
#include <algorithm>
#include <cmath>

#include "cli/flow/uq/common.hpp"
#include "cli/flow/uq/studies.hpp"
#include "cli/flow/values.hpp"
#include "cli/shared_options.hpp"
#include "studies/uncertainty/node_study.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr std::size_t max_places_along = 1000;

flow::NodeStudy read_node_study(const Arguments& arguments) {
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
    const flow::NodeStudy study = read_node_study(arguments);
    Report report;
    {
        ProgressLine progress;
        Models models(arguments, {"direct"}, {}, progress);
        const std::filesystem::path path = checked_output(arguments, models.inputs());
        const FluidModel model = models.open("direct");
        const Result result = node_result(study, *model.fluid, stop_if_interrupted);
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
