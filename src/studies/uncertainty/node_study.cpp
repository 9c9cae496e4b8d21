#include "studies/uncertainty/node_study.hpp"

#include <cmath>

#include "studies/flow/duct/profile.hpp"

namespace fluidtab::flow {
namespace {

// The function takes (i,j), which count nodes.
using PropertyAt = std::function<double(double, double)>;

UncertainNodes nodes_of(const NodeStudy& study, const PropertyAt& exact) {
    UncertainNodes nodes{study.nodes, study.nodes, {}, {}, study.correlation};
    for (std::size_t i = 0; i < study.nodes; ++i) {
        for (std::size_t j = 0; j < study.nodes; ++j) {
            nodes.values.push_back(exact(static_cast<double>(i), static_cast<double>(j)));
            nodes.deviations.push_back(study.noise * nodes.values.back());
        }
    }
    return nodes;
}

}  // namespace

Result node_result(const NodeStudy& study, Fluid& fluid, const std::function<void()>& poll) {
    const auto cells = static_cast<double>(study.nodes - 1);
    const auto place_of = [&](double i, double j) {
        return PressureTemperature{std::lerp(study.p.min, study.p.max, i / cells),
                                   std::lerp(study.T.min, study.T.max, j / cells)};
    };
    const PropertyAt exact = [&](double i, double j) {
        const FluidState state = fluid.at(place_of(i, j));
        return study.property == Property::rho ? state.rho
               : study.property == Property::c ? state.c
                                               : state.cp;
    };
    const UncertainNodes nodes = nodes_of(study, exact);
    const UncertainNodes equal_nodes =
        nodes_of(study, [&](double, double) { return 1 / study.noise; });

    Result result{{{"p", "Pa"},
                   {"T", "K"},
                   {"value"},
                   {"variance_ratio"},
                   {"node_error"},
                   {"table_error"},
                   {"total_error"}}};
    const std::vector<double> places =
        evenly_spaced({0, cells}, (study.nodes - 1) * study.points + 1);
    for (const double i : places) {
        poll();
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

}  // namespace fluidtab::flow
