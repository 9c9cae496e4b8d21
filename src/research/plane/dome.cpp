#include "research/plane/dome.hpp"

#include "fluidtab/core/roots.hpp"

namespace fluidtab::plane {
namespace {

Dome::Verdict by_quality(double x, double Q) {
    return {Q < 0 ? zone::liquid : Q <= 1 ? zone::two_phase : zone::vapour, {x, Q}};
}

}  // namespace

LocalState saturated_state(Dual p, const SaturatedPhase<Dual>& phase) noexcept {
    return {.p = p,
            .T = phase.T,
            .rho = 1.0 / phase.v,
            .u = phase.h - p * phase.v,
            .h = phase.h,
            .s = phase.s};
}

Dome::Dome(const Archive& archive, const Info& info)
    : curves_(archive, info),
      fluid_(info.constants),
      tolerance_(info.tolerance),
      top_(std::min(Saturation::top, curves_.axis.max())) {
    curves_.p_top = Saturation::pressure(top_, curves_.pc);
    for (const Pair pair : state_pairs) {
        if (pair.first != Property::p && pair.second != Property::p) {
            upper_bounds_.push_back(upper_bound_of(pair));
        }
    }
}

std::size_t Dome::UpperBound::bin(double lever_value) const noexcept {
    const double key = lever == Property::rho ? std::log(lever_value) : lever_value;
    return index_below((key - span.min) / (span.max - span.min) * static_cast<double>(bins.size()),
                       bins.size());
}

Dome::UpperBound Dome::upper_bound_of(Pair pair) const {
    const bool by_density = pair.first == Property::rho;
    UpperBound upper_bound{pair, by_density ? pair.first : pair.second,
                           by_density ? pair.second : pair.first};
    struct Point {
        double x;
        std::array<double, 2> lever;
        std::array<double, 2> matched;
    };
    std::vector<Point> points;
    const core::Axis& axis = curves_.axis;
    for (std::size_t n = 0; n <= 2 * axis.intervals(); ++n) {
        const double x =
            n == 0 ? curves_.bottom : (axis.start(n / 2) + axis.start((n + 1) / 2)) / 2;
        const TieLine<double> line = curves_.tie_line(x);
        const auto ends = [&](Property property) {
            const auto [liquid, vapour] = ends_of(line, property);
            return std::array{liquid, vapour};
        };
        points.push_back({x, ends(upper_bound.lever), ends(upper_bound.matched)});
        for (const double end : points.back().lever) {
            const double key = by_density ? std::log(end) : end;
            upper_bound.span = {std::fmin(upper_bound.span.min, key),
                                std::fmax(upper_bound.span.max, key)};
        }
    }
    // A curve may bulge between two points, so each piece raises its neighbours too.
    for (std::size_t n = 1; n < points.size(); ++n) {
        for (std::size_t side = 0; side < 2; ++side) {
            const double a = points[n - 1].matched[side];
            const double b = points[n].matched[side];
            const double height = std::max(a, b) + std::abs(a - b);
            const std::size_t from = upper_bound.bin(points[n - 1].lever[side]);
            const std::size_t to = upper_bound.bin(points[n].lever[side]);
            for (std::size_t bin = std::max<std::size_t>(std::min(from, to), 1) - 1;
                 bin <= std::max(from, to) + 1 && bin < upper_bound.bins.size(); ++bin) {
                if (height > upper_bound.bins[bin].height) {
                    upper_bound.bins[bin] = {height, points[n - 1].x};
                }
            }
        }
    }
    if (top_ < Saturation::top) {  // the last tie line closes a dome that ends early
        const Point& last = points.back();
        const double height = std::max(last.matched[0], last.matched[1]);
        const std::size_t from = upper_bound.bin(last.lever[0]);
        for (std::size_t bin = from; bin <= upper_bound.bin(last.lever[1]); ++bin) {
            if (height > upper_bound.bins[bin].height) {
                upper_bound.bins[bin] = {height, last.x};
            }
        }
    }
    return upper_bound;
}

Zones Dome::side(double p, double T) const noexcept {
    if (T >= fluid_.Tc || !curves_.spans(p)) {
        return T < fluid_.Tc && p > fluid_.pc / 2 ? zone::liquid : zone::vapour;
    }
    const TieLine<double> line = curves_.tie_line(Saturation::coordinate(p, fluid_.pc));
    return 2 * T < line.liquid.T + line.vapour.T ? zone::liquid : zone::vapour;
}

Dome::Verdict Dome::on_isobar(double p, Value other, Phase hint) const noexcept {
    const bool isotherm = other.property == Property::T;
    if (!curves_.spans(p) || (isotherm && other.value >= fluid_.Tc)) {
        return {isotherm && p < fluid_.pc ? side(p, other.value) : zone::single_phase, {}};
    }
    const double x = Saturation::coordinate(p, fluid_.pc);
    const TieLine<double> line = curves_.tie_line(x);
    if (!isotherm) {
        return by_quality(x, core::quality(line, x, other.property, other.value));
    }
    const double T = other.value;
    if (hint == Phase::liquid && T <= line.liquid.T * (1 + tolerance_)) {
        return {zone::liquid, {}};
    }
    if (hint == Phase::vapour && T >= line.vapour.T * (1 - tolerance_)) {
        return {zone::vapour, {}};
    }
    const double glide = line.vapour.T - line.liquid.T;  // of a pseudo-pure fluid
    if (glide > 1e-2 * tolerance_ * T) {
        return by_quality(x, (T - line.liquid.T) / glide);
    }
    return {2 * T < line.liquid.T + line.vapour.T ? zone::liquid : zone::vapour, {}};
}

// Within the dome, the matched property rises with x at a constant lever, except `past_turn`.
Dome::Verdict Dome::search(const core::TieInputs<double>& inputs, double start,
                           bool past_turn) const noexcept {
    const bool by_density = inputs.lever == Property::rho;
    const double scale = (past_turn ? -1 : 1) * error_scale(inputs.matched, inputs.target, fluid_);
    TieLine<double> line{};
    double miss = 0;
    bool above = false;
    const auto residual = [&](double x) -> core::Residual {
        const auto curves = curves_.at<1>(x);
        line = curves.tie_line();
        core::TieFit<double> fit(line, curves.slopes(), inputs);
        if (inputs.matched == Property::T && !(fit.Q > 0 && fit.Q < 1)) {  // no glide out there
            const TieLine<Dual> ends = curves.tie_line<Dual>();
            const Dual T = fit.Q > 0 ? ends.vapour.T : ends.liquid.T;
            fit.excess = T.value - inputs.target;
            fit.excess_slope = T.dx;
        }
        miss = fit.excess / scale;
        const double slope = fit.excess_slope / scale;
        // The lever has left the dome for good. A dry fluid's isentrope may enter it again.
        const bool left = (fit.Q < 0 && fit.dQ_dx < 0) || (by_density && fit.Q > 1);
        above = !past_turn && left && miss < -1e-12 && slope > 0;
        if (above) {
            return {0, 1};
        }
        const bool too_low = past_turn && fit.Q >= 0;
        return slope > 0 ? core::Residual{miss, slope}
                         : core::Residual{too_low ? -HUGE_VAL : HUGE_VAL, no_value};
    };
    const double x = core::find_root(residual, curves_.bottom, top_, start, 1e-15);
    const double Q =
        core::quality(line, x, inputs.lever, by_density ? 1 / inputs.amount : inputs.amount);
    if (above || !(Q >= 0 && Q <= 1) || miss < -1e-11) {
        return {zone::single_phase, {}};
    }
    return {miss <= 1e-11 ? zone::two_phase : Zones{0}, {x, Q}};
}

Dome::Verdict Dome::find(const Query& query, Phase hint) const noexcept {
    const Pair pair = query.pair;
    if (pair.second == Property::Q) {
        const double Q = query.second;
        const double x = pair.first == Property::p ? Saturation::coordinate(query.first, fluid_.pc)
                                                   : at_temperature(curves_, query.first, Q);
        const bool on_curves = x >= curves_.bottom && (x <= top_ || top_ == Saturation::top);
        return {Q >= 0 && Q <= 1 && on_curves ? zone::two_phase : Zones{0}, {x, Q}};
    }
    if (pair.first == Property::p) {
        return on_isobar(query.first, {pair.second, query.second}, hint);
    }
    for (const UpperBound& upper_bound : upper_bounds_) {
        if (upper_bound.pair == pair) {
            const auto [lever, matched] = upper_bound.lever == pair.first
                                              ? std::pair(query.first, query.second)
                                              : std::pair(query.second, query.first);
            const double amount = upper_bound.lever == Property::rho ? 1 / lever : lever;
            const UpperBound::Bin& bin = upper_bound.bins[upper_bound.bin(amount)];
            return matched <= bin.height
                       ? search({upper_bound.lever, amount, upper_bound.matched, matched}, bin.x)
                       : Verdict{zone::single_phase, {}};
        }
    }
    return on_isobar(query.second, {pair.first, query.first}, hint);
}

}  // namespace fluidtab::plane
