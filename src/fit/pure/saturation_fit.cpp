#include "fit/pure/saturation_fit.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/envelope_matrix.hpp"
#include "base/spline_basis.hpp"
#include "base/text.hpp"
#include "fit/limits.hpp"
#include "fit/pure/knots.hpp"
#include "fit/pure/least_squares.hpp"
#include "table/saturation.hpp"
#include "table/spline/kernels.hpp"

namespace fluidtab {
namespace {

using spline::basis_size;
using spline::order;
using spline::row_size;

constexpr std::size_t max_curve_rounds = 9;
constexpr std::size_t max_curve_intervals = 600;
constexpr std::size_t points_per_interval = 6;  // six per unknown, so residuals show the error
constexpr Spacing spacing{.geometric = true, .widest = 0.3, .min_intervals = 24, .narrowest = 1e-3};
constexpr std::size_t channels = 5;  // T, h, v, s and the surface tension
constexpr std::size_t tension = 4;

struct Point {
    double x;
    std::array<double, channels> values;
    std::array<double, channels> allowed;
    double weight;
};

// The least-squares spline through one side's points.
class Curve {
public:
    Curve(const spline::Axis& axis, const std::vector<Point>& points)
        : axis_(axis),
          basis_(spline::basis_matrices(axis.breaks())),
          coefficients_(spline::node_count(axis.intervals())) {
        EnvelopeMatrix normal = normal_matrix(points);
        normal.factorise([] {});
        for (int pass = 0; pass < 3; ++pass) {
            std::vector<EnvelopeMatrix::Sides> step(coefficients_.size());
            for (const Point& point : points) {
                const core::Coordinate<double> place = axis_.locate(point.x);
                const auto weights = spline::basis_values(basis_, place.interval, place.offset);
                for (std::size_t channel = 0; channel < channels; ++channel) {
                    const double pull = point.weight * point.weight * residual(point, channel);
                    for (std::size_t n = 0; n < order; ++n) {
                        step[place.interval + n][channel] += weights[n] * pull;
                    }
                }
            }
            normal.solve(step);
            for (std::size_t node = 0; node < step.size(); ++node) {
                for (std::size_t channel = 0; channel < channels; ++channel) {
                    coefficients_[node][channel] += step[node][channel];
                }
            }
        }
    }

    // Of offset^power on an interval. Differences of coefficients keep round-off small.
    double polynomial(std::size_t interval, std::size_t power, std::size_t channel) const {
        const double first = coefficients_[interval][channel];
        double sum = 0;
        for (std::size_t n = 1; n < order; ++n) {
            sum += basis_[interval * basis_size + power * row_size + n] *
                   (coefficients_[interval + n][channel] - first);
        }
        return power == 0 ? sum + first : sum;
    }

    double residual(const Point& point, std::size_t channel) const {
        const core::Coordinate<double> place = axis_.locate(point.x);
        double value = 0;
        for (std::size_t power = order; power-- > 0;) {
            value = value * place.offset + polynomial(place.interval, power, channel);
        }
        return point.values[channel] - value;
    }

private:
    EnvelopeMatrix normal_matrix(const std::vector<Point>& points) const {
        std::vector<std::size_t> first(spline::node_count(axis_.intervals()));
        for (std::size_t row = 0; row < first.size(); ++row) {
            first[row] = std::max(row, spline::degree) - spline::degree;
        }
        EnvelopeMatrix normal(first);
        const auto add = [&](std::size_t node, const auto& row, double weight) {
            for (std::size_t i = 0; i < row.size(); ++i) {
                for (std::size_t j = 0; j <= i; ++j) {
                    normal.at(node + i, node + j) += weight * row[i] * row[j];
                }
            }
        };
        for (const Point& point : points) {
            const core::Coordinate<double> place = axis_.locate(point.x);
            add(place.interval, spline::basis_values(basis_, place.interval, place.offset),
                point.weight * point.weight);
        }
        // Slight ties between neighbours carry the curve over any stretch without points, such
        // as a pseudo-pure fluid's bubble line below the source's lowest temperature.
        constexpr double tie = 1e-10;
        for (std::size_t node = 0; node + 3 < first.size(); ++node) {
            add(node, third_difference(axis_, node), tie);
        }
        return normal;
    }

    const spline::Axis& axis_;
    std::vector<double> basis_;
    std::vector<std::array<double, channels>> coefficients_;
};

Point make_point(Sampler& sampler, const SourceState& state, Side side, const Info& info) {
    const FluidConstants& fluid = info.constants;
    // A thousand times as accurate as the surfaces, so that they decide the phase of any state that
    // the tolerance allows. That eases off across the critical box, with no step to ring at.
    const double nearness = 1 - std::min(critical_distance(state.p, state.T, fluid), 1.0);
    const double eased = std::pow(1e4, nearness);
    const double tolerance = eased * std::max(1e-3 * info.tolerance, 1e-11);
    const bool has_tension = side == Side::liquid && info.properties.contains(Property::sigma);
    // Correlations for the surface tension may end just below the equation's own Tc.
    const double sigma = has_tension ? std::fmax(sampler.surface_tension(state.T), 0) : 0;
    return {Saturation::coordinate(std::min(state.p, fluid.pc), fluid.pc),
            {state.T, state.h(), 1 / state.rho, state.s, sigma},
            {tolerance * state.T, tolerance * error_scale(Property::h, state, fluid),
             tolerance / state.rho, tolerance * error_scale(Property::s, state, fluid), HUGE_VAL},
            1 / std::sqrt(eased)};
}

using SidePoints = std::array<std::vector<Point>, 2>;

SidePoints sample_interval(Sampler& sampler, const Info& info, double from, double to) {
    const double pc = info.constants.pc;
    const double slop = 0.01 * (1 - Saturation::pressure(from, pc) / Saturation::pressure(to, pc));
    SidePoints sides;
    double T = no_value;
    for (std::size_t n = 0; n < points_per_interval; ++n) {
        const double x = std::lerp(from, to, static_cast<double>(n) / points_per_interval);
        for (const Side side : {Side::liquid, Side::vapour}) {
            if (const auto state =
                    sampler.saturated_at_pressure(Saturation::pressure(x, pc), side, slop, T)) {
                T = state->T;
                sides[static_cast<std::size_t>(side)].push_back(
                    make_point(sampler, *state, side, info));
            }
        }
    }
    return sides;
}

SidePoints sample(Job& job, const spline::Axis& axis) {
    std::vector<SidePoints> intervals(axis.intervals());
    job.workers.for_each(intervals.size(), [&](std::size_t n, Sampler& sampler) {
        intervals[n] = sample_interval(sampler, job.info, axis.start(n), axis.start(n + 1));
    });
    Sampler& sampler = job.workers.sampler();
    SidePoints sides;
    for (std::size_t side = 0; side < sides.size(); ++side) {
        for (const SidePoints& interval : intervals) {
            sides[side].insert(sides[side].end(), interval[side].begin(), interval[side].end());
        }
        if (sides[side].size() < points_per_interval * axis.intervals() / 2) {
            const auto sparse = std::find_if(
                intervals.begin(), intervals.end(),
                [&](const SidePoints& s) { return s[side].size() < points_per_interval; });
            const double x = axis.start(static_cast<std::size_t>(sparse - intervals.begin()));
            throw SourceError(
                "the source gives no saturated state on most of the saturation line, "
                "such as near p = " +
                short_text(Saturation::pressure(x, job.info.constants.pc)) + " Pa (" +
                sampler.last_failure() + ")");
        }
        if (const Sampler::Result critical = sampler.critical()) {
            sides[side].push_back(make_point(sampler, *critical, Side::vapour, job.info));
            sides[side].back().x = 1;
        }
    }
    return sides;
}

// Cold water's liquid can be lighter than on a warmer tie line. Curves that reach the lowest
// temperature tell it from a mixture, so they do wherever that is not far below the range.
double lowest_pressure(Job& job) {
    const Sampler::Result coldest = job.workers.sampler().saturated(job.info.T.min, Side::vapour);
    const double lowest = coldest && coldest->p > job.info.p.min / 10 ? coldest->p : job.info.p.min;
    return std::min(lowest, job.info.constants.pc / 2);
}

std::vector<double> pieces_of(const spline::Axis& axis, const std::array<Curve, 2>& sides) {
    std::vector<double> pieces;
    for (std::size_t row = 0; row < axis.intervals() * order; ++row) {
        for (const Curve& curve : sides) {
            for (std::size_t channel = 0; channel < tension; ++channel) {
                pieces.push_back(curve.polynomial(row / order, row % order, channel));
            }
        }
    }
    return pieces;
}

// Moves the breaks until both sides' points are within what they allow, and then calls `write`
// with the axis and the two curves.
template <class Sample, class Write>
void refine_curves(Job& job, const std::string& label, Interval span, Sample sample_on,
                   Write write) {
    std::vector<double> breaks = first_breaks(span, spacing);
    for (std::size_t round = 1;; ++round) {
        job.workers.stage(label + ": round " + std::to_string(round));
        const spline::Axis axis(breaks);
        const SidePoints sides = sample_on(axis);
        const std::array<Curve, 2> curves{Curve(axis, sides[0]), Curve(axis, sides[1])};

        std::vector<double> error_ratios(axis.intervals());
        for (std::size_t side = 0; side < sides.size(); ++side) {
            for (const Point& point : sides[side]) {
                double& error_ratio = error_ratios[axis.locate(point.x).interval];
                for (std::size_t channel = 0; channel < tension; ++channel) {
                    error_ratio =
                        std::max(error_ratio, std::abs(curves[side].residual(point, channel)) /
                                                  point.allowed[channel]);
                }
            }
        }
        const double worst = *std::max_element(error_ratios.begin(), error_ratios.end());
        std::transform(error_ratios.begin(), error_ratios.end(), error_ratios.begin(),
                       [](double error_ratio) { return pieces_for(error_ratio, order); });
        breaks = respace(breaks, error_ratios, spacing, {1, 2.5});
        if (worst <= 1 || round == max_curve_rounds || breaks.size() > max_curve_intervals) {
            write(axis, curves);
            return;
        }
    }
}

// A saturated phase's 1/cp, cv, ln mu and ln k as the surface has them, if it lies in the range.
std::optional<Point> response_point(const core::View& view, double x, Side side) {
    const Pressure p{Saturation::pressure(x, view.fluid.pc)};
    const State state = portable_kernels.at(view, p, Quality{side == Side::liquid ? 0.0 : 1.0},
                                            view.properties, Phase::unknown);
    if (state.status != Status::ok) {
        return std::nullopt;
    }
    // Well within the surface's own error, and easing off in the critical box, which has no limit.
    const double eased =
        std::pow(1e4, 1 - std::min(critical_distance(state.p, state.T, view.fluid), 1.0));
    const auto allowed = [&](Property property) {
        return 0.01 * eased * view.tolerance * limit_factor(property, false);
    };
    const auto logarithm = [](double value) { return value > 0 ? std::log(value) : 0; };
    return Point{x,
                 {1 / state.cp, state.cv, logarithm(state.mu), logarithm(state.k), 0},
                 {allowed(Property::cp) / state.cp, allowed(Property::cv) * state.cv,
                  allowed(Property::mu), allowed(Property::k), HUGE_VAL},
                 1 / std::sqrt(eased)};
}

}  // namespace

void fit_saturation(Job& job) {
    const double start = Saturation::coordinate(lowest_pressure(job), job.info.constants.pc);
    const auto write = [&](const spline::Axis& axis, const std::array<Curve, 2>& curves) {
        job.archive.put("saturation.breaks", axis.breaks());
        job.archive.put("saturation.curves", pieces_of(axis, curves));
        if (job.info.properties.contains(Property::sigma)) {
            std::vector<double> sigma;
            for (std::size_t row = 0; row < axis.intervals() * order; ++row) {
                sigma.push_back(curves[0].polynomial(row / order, row % order, tension));
            }
            job.archive.put("saturation.sigma", sigma);
        }
        job.info.details.emplace_back("saturation intervals", std::to_string(axis.intervals()));
    };
    refine_curves(
        job, "saturation line", {start, 1},
        [&](const spline::Axis& axis) { return sample(job, axis); }, write);
}

void write_saturation_curves(ArchiveWriter& archive, std::span<const double> breaks,
                             const std::function<TieLine<double>(double)>& tie_line_at) {
    const spline::Axis axis(breaks);
    SidePoints sides;
    for (std::size_t n = 0; n <= points_per_interval * axis.intervals(); ++n) {
        const std::size_t interval = std::min(n / points_per_interval, axis.intervals() - 1);
        const double x = std::lerp(
            axis.start(interval), axis.start(interval + 1),
            static_cast<double>(n - interval * points_per_interval) / points_per_interval);
        const auto [p, liquid, vapour] = tie_line_at(x);
        sides[0].push_back({x, {liquid.T, liquid.h, liquid.v, liquid.s, 0}, {}, 1});
        sides[1].push_back({x, {vapour.T, vapour.h, vapour.v, vapour.s, 0}, {}, 1});
    }
    archive.put("saturation.breaks", breaks);
    archive.put("saturation.curves",
                pieces_of(axis, {Curve(axis, sides[0]), Curve(axis, sides[1])}));
}

void fit_saturated_responses(Job& job, const core::View& view) {
    // Where either phase lies in the range.
    Interval span;
    for (const double Q : {0.0, 1.0}) {
        const auto x_at = [&](double T, double otherwise) {
            const double x = at_temperature(view.saturation, T, Q);
            return std::isnan(x) ? otherwise : x;
        };
        span = {std::fmin(span.min, x_at(job.info.T.min, view.saturation.axis.min())),
                std::fmax(span.max, x_at(job.info.T.max, 1))};
    }
    const double pc = view.fluid.pc;
    span = {std::max(span.min, Saturation::coordinate(std::min(job.info.p.min, pc), pc)),
            std::min(span.max, Saturation::coordinate(std::min(job.info.p.max, pc), pc))};
    const double middle = (span.min + span.max) / 2;
    if (!(span.max > 1.01 * span.min) || !response_point(view, middle, Side::liquid) ||
        !response_point(view, middle, Side::vapour)) {
        return;  // the surface serves so short a stretch
    }

    const auto sample_surface = [&](const spline::Axis& axis) {
        constexpr std::size_t count = 2 * points_per_interval;  // since they cost nothing
        SidePoints sides;
        for (std::size_t n = 0; n <= count * axis.intervals(); ++n) {
            const std::size_t interval = std::min(n / count, axis.intervals() - 1);
            const double x = axis.start(interval) + axis.width(interval) *
                                                        static_cast<double>(n - interval * count) /
                                                        count;
            for (const Side side : {Side::liquid, Side::vapour}) {
                if (const std::optional<Point> point = response_point(view, x, side)) {
                    sides[static_cast<std::size_t>(side)].push_back(*point);
                }
            }
        }
        return sides;
    };
    refine_curves(job, "saturated phases", span, sample_surface,
                  [&](const spline::Axis& axis, const std::array<Curve, 2>& curves) {
                      job.archive.put("saturation.response_breaks", axis.breaks());
                      job.archive.put("saturation.responses", pieces_of(axis, curves));
                  });
}

}  // namespace fluidtab
