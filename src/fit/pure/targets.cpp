#include "fit/pure/targets.hpp"

#include <algorithm>
#include <cmath>

#include "fit/limits.hpp"

namespace fluidtab {
namespace {

using enum Property;

// The critical point is singular, and must not pull the fit away from the states around it.
double critical_weight(const SourceState& state, const FluidConstants& fluid) {
    return std::clamp(std::pow(critical_distance(state.p, state.T, fluid), 4), 3e-3, 1.0);
}

bool is_probe(const Sample& sample) {
    return sample.role == Role::probe_x || sample.role == Role::probe_y;
}

}  // namespace

ChannelValues Target::values(const Sample& sample) const {
    const SourceState& state = sample.state;
    if (is_transport()) {
        return {std::log(sample.transport.mu), std::log(sample.transport.k)};
    }
    return {state.T,        pair_.first == p ? state.rho : state.p,
            state.s,        value_of(state, c),
            1 / state.cp(), state.cv};
}

// A B-spline acts locally, so only how weights change from cell to cell matters. The limits of
// the thermodynamic channels change slowly, and one factorisation serves them all.
Datum Target::datum(const Sample& sample) const {
    const SourceState& state = sample.state;
    return {value_of(state, pair_.first), value_of(state, pair_.second),
            sample.weight * critical_weight(state, job_.info.constants), values(sample)};
}

// The error of dp/drho|s over its limit. On (p,h) it is the difference of two small slopes.
double Target::stiffness_error(const TensorSpline& spline, const SourceState& state) const {
    const auto slope = [&](TensorSpline::Of what) {
        return spline.values(spline.stencil(state.p, state.h(), what));
    };
    const ChannelValues by_p = slope(TensorSpline::Of::x_slope);
    const ChannelValues by_h = slope(TensorSpline::Of::y_slope);
    const auto dual = [&](std::size_t channel) { return Dual{0, by_p[channel], by_h[channel]}; };
    const double c_squared =
        partial({0, 1, 0}, dual(core::channel::rho_or_p), dual(core::channel::s));
    return std::abs(c_squared / state.c_squared() - 1) /
           (derivative_limit_factor * job_.info.tolerance);
}

// A liquid hardly changes with p, so a fit within the limits may still have the wrong slope, most
// of all where its data end. There the slopes by p are fitted too.
std::optional<Datum> Target::liquid_slope(const Sample& sample) const {
    const SourceState& state = sample.state;
    if (!sample.on_boundary || pair_ != pressure_enthalpy || !job_.info.constants.condenses ||
        state.rho < 1.5 * job_.info.constants.rhoc) {
        return std::nullopt;
    }
    const double stiffness = state.rho * state.c_squared();  // Pa
    const double step = std::min(10 * job_.info.tolerance, 1e-4) * stiffness;
    const Sampler::Result higher =
        job_.workers.sampler().reach(pair_, state.p + step, state.h(), state, {});
    if (!higher) {
        return std::nullopt;
    }
    Datum slope = datum(sample);
    const ChannelValues above = values({.state = *higher});
    for (std::size_t n = 0; n < max_channels; ++n) {
        slope.values[n] = (above[n] - slope.values[n]) / step;
    }
    for (const Property exact : {T, rho, s}) {
        slope.values[exact == Property::T   ? core::channel::T
                     : exact == Property::s ? core::channel::s
                                            : core::channel::rho_or_p] =
            partial(with_slopes(state, exact), with_slopes(state, p), with_slopes(state, h));
    }
    // Over stiffness / 1000, the limits of rho and of its slope allow the same error. The slopes
    // are
    // few, so they count for more.
    slope.slope_length = 6 * stiffness / derivative_limit_factor;
    return slope;
}

double Target::error(const TensorSpline& spline, const Sample& sample) const {
    const Datum truth = datum(sample);
    const ChannelValues fitted = spline.values(spline.stencil(truth.x, truth.y));
    const Info& info = job_.info;
    const bool box = in_critical_box(sample.state.p, sample.state.T, info.constants);
    const std::array<Property, max_channels> properties =
        is_transport() ? std::array<Property, max_channels>{mu, k}
                       : std::array{T, pair_.first == p ? rho : p, s, c, cp, cv};
    double worst = 0;
    for (std::size_t n = 0; n < spline.channels; ++n) {
        const Property property = properties[n];
        const double scale = is_transport() ? 1
                             : property == p || property == s
                                 ? error_scale(property, sample.state, info.constants)
                                 : truth.values[n];
        if (info.properties.contains(property)) {
            worst = std::fmax(worst, std::abs(fitted[n] - truth.values[n]) /
                                         (scale * limit_factor(property, box) * info.tolerance));
        }
    }
    if (sample.role == Role::spot_check && pair_ == pressure_enthalpy && !box) {
        // It is largest on the boundaries, where the spot checks are dense, so needs less margin.
        worst = std::fmax(worst, 0.8 * stiffness_error(spline, sample.state));
    }
    return worst;
}

void Target::solve(TensorSpline& spline, std::span<const Datum> data) const {
    const double relative = job_.info.tolerance / default_tolerance;
    const double smoothing = (is_transport() ? 100 : 1) * 1e-5 * std::sqrt(relative);
    fit_least_squares(spline, data, smoothing, [this] { job_.workers.poll(); });
}

// A source may give one of mu and k where it fails on the other, so each is fitted alone.
void Target::fit_transport(TensorSpline& spline, const CellSamples& cells) const {
    for (std::size_t channel = 0; channel < spline.channels; ++channel) {
        std::vector<Datum> data;
        for (const Sample& sample : cells.samples) {
            const Datum both = datum(sample);
            const double value = both.values[channel];
            if (!is_probe(sample) && !std::isnan(value)) {
                data.push_back({both.x, both.y, both.weight, {value}});
            }
        }
        TensorSpline single(spline.x.breaks(), spline.y.breaks(), 1);
        single.nodes = spline.nodes;
        solve(single, data);
        const bool given = job_.info.properties.contains(channel == 0 ? mu : k);
        for (std::size_t node = 0; node < spline.nodes.size(); ++node) {
            spline.coefficients[node * spline.channels + channel] =
                given ? single.coefficients[node] : no_value;
        }
    }
}

// The gas needs breaks a fraction of a pascal apart at the lowest pressures. Over such a step a
// liquid changes less than the fit's error, and its derivatives by p would be noise. So the
// liquid is first fitted with one polynomial in p, which the fine grid then reproduces.
void Target::fix_low_pressure_liquid(TensorSpline& spline, std::span<const Datum> data) const {
    const FluidConstants& fluid = job_.info.constants;
    const double reach =
        0.2 * fluid.pc * std::min(1.0, std::pow(job_.info.tolerance / 1e-6, 1.0 / 6));
    const std::size_t intervals =
        reach >= spline.x.max() ? spline.x.intervals() : spline.x.locate(reach).interval;
    if (!fluid.condenses || intervals <= spline::order) {
        return;
    }
    const std::array<double, 2> ends{spline.x.min(), spline.x.start(intervals)};
    TensorSpline coarse(ends, spline.y.breaks(), spline.channels);

    std::vector<Datum> liquid;
    std::vector<bool> on_liquid(spline.nodes.size());
    std::vector<bool> on_vapour(spline.nodes.size());
    for (const Datum& point : data) {
        if (point.x > ends[1]) {
            continue;
        }
        const bool is_liquid =
            point.slope_length > 0 || point.values[core::channel::rho_or_p] > fluid.rhoc;
        for (const std::size_t node : spline.stencil(point.x, point.y).nodes) {
            (is_liquid ? on_liquid : on_vapour)[node] = true;
        }
        if (is_liquid) {
            liquid.push_back(point);
            coarse.use_cell(0, coarse.y.locate(point.y).interval);
        }
    }
    std::stable_sort(liquid.begin(), liquid.end(),
                     [](const Datum& a, const Datum& b) { return a.y < b.y; });
    solve(coarse, liquid);

    const std::size_t nodes_within =
        intervals == spline.x.intervals() ? spline.x_nodes() : intervals;
    for (std::size_t node = 0; node < nodes_within * spline.y_nodes(); ++node) {
        if (!on_liquid[node] || on_vapour[node]) {
            continue;
        }
        spline.nodes[node] = Node::fixed;
        for (std::size_t channel = 0; channel < spline.channels; ++channel) {
            std::array<double, spline::order> bezier{};
            for (std::size_t n = 0; n < spline::order; ++n) {
                bezier[n] =
                    coarse.coefficients[coarse.node(n, node % spline.y_nodes()) * coarse.channels +
                                        channel];
            }
            spline.coefficients[node * spline.channels + channel] = spline::blossom(
                bezier, ends[0], ends[1], spline.x.breaks(), node / spline.y_nodes());
        }
    }
}

// The same holds at the critical pressure, where a cusp can need breaks 1e-4 pc apart. There the
// cold liquid is smoothed along p, the more the closer the breaks are.
void Target::smooth_cold_liquid(TensorSpline& spline, std::span<const Datum> data) const {
    constexpr double close_breaks = 2e-3;  // in pc
    const FluidConstants& fluid = job_.info.constants;
    double warmest = -HUGE_VAL;
    for (const Datum& point : data) {
        if (std::abs(point.x / fluid.pc - 1) < 0.05 &&
            point.values[core::channel::rho_or_p] > 1.9 * fluid.rhoc) {
            warmest = std::max(warmest, point.y);
        }
    }
    spline.x_smoothing.resize(spline.nodes.size());
    for (std::size_t i = 0; i + 3 < spline.x_nodes(); ++i) {
        const double from = spline::node_position(spline.x.breaks(), i);
        const double width =
            (spline::node_position(spline.x.breaks(), i + 3) - from) / (3 * fluid.pc);
        if (std::abs(from / fluid.pc - 1) > 0.1 || width > close_breaks) {
            continue;
        }
        for (std::size_t j = 0;
             j < spline.y_nodes() && spline::node_position(spline.y.breaks(), j) < warmest; ++j) {
            spline.x_smoothing[spline.node(i, j)] =
                std::min(0.3 * std::pow(close_breaks / width, 3), 30.0);
        }
    }
}

TensorSpline Target::fit(const spline::Axis& x, const spline::Axis& y,
                         const CellSamples& cells) const {
    TensorSpline spline(x.breaks(), y.breaks(), is_transport() ? 2 : max_channels);
    for (std::size_t cell = 0; cell < cells.flags.size(); ++cell) {
        if (cells.flags[cell] != 0) {
            spline.use_cell(cell / y.intervals(), cell % y.intervals());
        }
    }
    if (is_transport()) {
        fit_transport(spline, cells);
        return spline;
    }

    std::vector<Datum> data;
    for (const Sample& sample : cells.samples) {
        if (!is_probe(sample)) {
            data.push_back(datum(sample));
        }
        if (const std::optional<Datum> slope = liquid_slope(sample)) {
            data.push_back(*slope);
        }
    }
    if (pair_ == pressure_enthalpy) {
        fix_low_pressure_liquid(spline, data);
        smooth_cold_liquid(spline, data);
    }
    solve(spline, data);
    return spline;
}

}  // namespace fluidtab
