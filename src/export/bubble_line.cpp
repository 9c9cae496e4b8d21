#include "export/bubble_line.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "export/grid.hpp"
#include "fluidtab/mixture.hpp"

namespace fluidtab::exporting {

BubbleLine::BubbleLine(Table table) : table_(std::move(table)) {
    // The line may cross the range along either axis, so both are scanned.
    constexpr std::size_t steps = 100;
    for (const double p : geometric_nodes(covered_pressures(table_), steps)) {
        known_.push_back({table_.get(Property::T, Pressure{p}, Quality{0}), p});
    }
    for (const double T : even_nodes(table_.info().T, steps)) {
        known_.push_back({T, table_.get(Property::p, Temperature{T}, Quality{0})});
    }
    std::erase_if(known_, [](Node node) { return std::isnan(node.T + node.p); });
    std::sort(known_.begin(), known_.end(), [](Node a, Node b) { return a.T < b.T; });
}

BubblePoint BubbleLine::at(double T) const {
    if (const double p = table_.get(Property::p, Temperature{T}, Quality{0}); !std::isnan(p)) {
        return {p, BubblePlace::in_table};
    }
    if (T >= table_.info().constants.Tc) {
        return {no_value, BubblePlace::none};
    }
    const Interval covered = covered_pressures(table_);
    if (table_.at(Pressure{covered.min}, Temperature{T}).phase == Phase::liquid) {
        return {std::fmin(estimate(T), covered.min), BubblePlace::below_table};
    }
    return {std::fmax(estimate(T), covered.max), BubblePlace::above_table};
}

BubbleLine::Node BubbleLine::nearest(double T) const {
    return *std::min_element(known_.begin(), known_.end(),
                             [&](Node a, Node b) { return std::abs(a.T - T) < std::abs(b.T - T); });
}

// ln p is nearly linear in 1/T (Clausius-Clapeyron), so a parabola carries it far. Its nodes
// spread as far as it must reach, lest the table's errors grow.
double BubbleLine::estimate(double T) const {
    const Node critical{table_.info().constants.Tc, table_.info().constants.pc};
    if (known_.empty()) {
        return critical.p;
    }
    const Node end = nearest(T);
    const double reach = std::max(std::abs(T - end.T), 0.03 * end.T);
    const Node far = nearest(T < end.T ? end.T + reach : end.T - reach);
    const bool spread = T < end.T && far.T - end.T > reach / 2;
    const Node third = spread ? nearest((end.T + far.T) / 2) : critical;
    const auto slope = [](Node a, Node b) { return std::log(b.p / a.p) / (1 / b.T - 1 / a.T); };
    const bool distinct = std::min(std::abs(far.T - end.T), std::abs(far.T - third.T)) > 1e-3 * T;
    const double bend =
        distinct ? (slope(end, far) - slope(end, third)) / (1 / far.T - 1 / third.T) : 0;
    return end.p *
           std::exp((1 / T - 1 / end.T) * (slope(end, third) + bend * (1 / T - 1 / third.T)));
}

}  // namespace fluidtab::exporting
