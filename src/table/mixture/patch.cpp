#include "table/mixture/patch.hpp"

#include <utility>

#include "fluidtab/core/roots.hpp"
#include "table/mixture/layout.hpp"

namespace fluidtab::mixtures {
namespace {

// 1 at the trace's own end and 0 at the other. It is 1/2 where the stretched grid stops being the
// finer one, at a fraction of sqrt(Pr) / (1 + sqrt(Pr)) from that end.
Dual blend_weight(Trace trace, Dual fraction, Dual Pr) {
    const Dual t = stretched(trace, fraction, sqrt(Pr));
    const Dual step = t * t * (constant(3) - 2.0 * t);
    return trace == Trace::light ? constant(1) - step : step;
}

}  // namespace

Dual stretched(Trace trace, Dual fraction, Dual Pr) noexcept {
    const Dual factor = trace == Trace::light ? Pr : 1.0 / Pr;
    return fraction / (fraction + (constant(1) - fraction) * factor);
}

double unstretched(Trace trace, double stretched_fraction, double Pr) noexcept {
    return stretched(trace, constant(stretched_fraction), constant(1 / Pr)).value;
}

void Patch::Point::correct(std::size_t first, std::span<Dual> values) const noexcept {
    const Dual fraction{fraction_, 0, 1};
    const Dual Pr{row_.Pr, row_.Pr * (1 - row_.Pr), 0};
    for (const Trace trace : traces) {
        const Coefficients grid = patch_->corrections_[index(trace)];
        if (grid.empty()) {
            continue;
        }
        const Dual y = stretched(trace, fraction, Pr);
        const Dual weight = blend_weight(trace, fraction, Pr);
        const Stencil stencil = patch_->y_.at(y.value);
        for (std::size_t n = 0; n < values.size(); ++n) {
            const Dual correction = patch_->sum<1>(grid, row_.x, stencil, first + n)[0];
            values[n] = values[n] + weight * compose(correction, {0, 1, 0}, y);
        }
    }
}

Patch::Patch(Basis y, std::size_t channels, Coefficients plain,
             std::array<Coefficients, 2> corrections)
    : y_(std::move(y)),
      channels_(channels),
      row_size_(y_.nodes() * channels),
      plain_(plain),
      corrections_(corrections),
      corrected_(!corrections[0].empty() || !corrections[1].empty()) {}

Interval Patch::edges(const Row& row, std::size_t channel) const noexcept {
    Interval ends{0, 0};
    for (std::size_t i = 0; i < spline::order; ++i) {
        const double* node = &plain_[(row.x.first + i) * row_size_ + channel];
        ends.min += row.x.value[i] * node[0];
        ends.max += row.x.value[i] * node[y_.end_node() * channels_];
    }
    return ends;
}

Patch::Point Patch::find(const Row& row, std::size_t channel, double value,
                         Interval edges) const noexcept {
    const double round_off = 4e-15 * (std::abs(edges.min) + std::abs(edges.max));
    // Wide enough for a value that the neighbouring patch gave for the shared edge.
    const double snap = 25 * round_off;
    if (value <= edges.min + snap || value >= edges.max - snap) {
        return {*this, row, value <= edges.min + snap ? 0.0 : 1.0};
    }
    // For the channel that defines the fraction, the start is the answer.
    Point point;
    const auto residual = [&](double fraction) {
        point = {*this, row, fraction};
        const Dual found = point.value(channel);
        return core::Residual{found.value - value, found.dy};
    };
    core::find_root(residual, 0, 1, (value - edges.min) / (edges.max - edges.min), round_off);
    return point;
}

}  // namespace fluidtab::mixtures
