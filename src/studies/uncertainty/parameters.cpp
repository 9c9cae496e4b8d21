#include "studies/uncertainty/parameters.hpp"

#include "base/latin_hypercube.hpp"
#include "studies/uncertainty/sampling.hpp"

namespace fluidtab::flow {

std::vector<Changes> draw_changes(const Changes& spreads, Distribution distribution,
                                  std::size_t count, std::uint64_t seed) {
    std::vector<Changes> samples;
    samples.reserve(count);
    for (const std::vector<double>& point : latin_hypercube(count, parameter_count, seed)) {
        Changes& changes = samples.emplace_back();
        for (std::size_t k = 0; k < parameter_count; ++k) {
            changes[k] =
                spreads[k] * (distribution == Distribution::uniform ? 2 * point[k] - 1
                                                                    : normal_quantile(point[k]));
        }
    }
    return samples;
}

std::unique_ptr<Fluid> changed_fluid(CubicModel model, const Changes& changes) {
    PureFluid& fluid = model.recipe.fluid;
    fluid.Tc *= 1 + changes[0];
    fluid.pc *= 1 + changes[1];
    fluid.omega *= 1 + changes[2];
    model.recipe.kappa_factor *= 1 + changes[3];
    if (!(fluid.Tc > 0 && fluid.pc > 0)) {
        throw RequestError("the critical point is not positive");
    }
    return cubic_fluid(model);
}

}  // namespace fluidtab::flow
