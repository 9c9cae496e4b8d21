#include "studies/uncertainty/sampling.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fluidtab/core/roots.hpp"

namespace fluidtab::flow {

double normal_quantile(double probability) {
    const double tail = std::min(probability, 1 - probability);
    const auto excess = [&](double z) {  // in logarithms, which are nearly straight in the tail
        const double below = std::erfc(-z / std::numbers::sqrt2) / 2;
        const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
        return core::Residual{std::log(below / tail), density / below};
    };
    return std::copysign(core::find_root(excess, -30, 0, 0, 1e-14), probability - 0.5);
}

Band band_of(std::vector<double> values) {
    std::erase_if(values, [](double value) { return std::isnan(value); });
    if (values.size() < 2) {
        return {.count = values.size()};
    }
    std::sort(values.begin(), values.end());
    const auto count = static_cast<double>(values.size());
    double excess = 0;  // over the smallest, so that equal values have no spread at all
    for (const double value : values) {
        excess += value - values.front();
    }
    const double mean = values.front() + excess / count;
    double squares = 0;
    for (const double value : values) {
        squares += (value - mean) * (value - mean);
    }
    const auto quantile = [&](double share) {  // value n stands for the share (n + 1/2) / count
        const double place = std::clamp(share * count - 0.5, 0.0, count - 1);
        const std::size_t n = std::min(static_cast<std::size_t>(place), values.size() - 2);
        return std::lerp(values[n], values[n + 1], place - static_cast<double>(n));
    };
    return {mean, std::sqrt(squares / (count - 1)), quantile(0.025), quantile(0.975),
            values.size()};
}

}  // namespace fluidtab::flow
