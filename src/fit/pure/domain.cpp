#include "fit/pure/domain.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fit/verify/references.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab {
namespace {

constexpr std::size_t first_points = 32;
constexpr double finest_parameter = 1e-9;
constexpr double finest_near_failure = 1e-5;
// Lines stop this far short of saturation, relatively, to stay on their own side.
constexpr double clearance = 1e-8;

}  // namespace

Trace::Trace(std::uint8_t cell_flags, Locator locator)
    : cell_flags_(cell_flags), locator_(std::move(locator)) {}

void Trace::refine(Sampler& sampler, const Distance& distance, double step) {
    for (std::size_t n = points_.size(); n <= first_points; ++n) {
        const double parameter = static_cast<double>(n) / first_points;
        points_.push_back({parameter, locator_(sampler, parameter, nullptr)});
    }
    std::vector<Point> pending(points_.rbegin(), points_.rend() - 1);
    points_.resize(1);
    while (!pending.empty()) {
        const Point& left = points_.back();
        const Point& right = pending.back();
        const double gap = right.parameter - left.parameter;
        const bool both = left.state && right.state;
        if (both ? gap > finest_parameter && distance(*left.state, *right.state) > step
                 : gap > finest_near_failure && (left.state || right.state)) {
            const double middle = left.parameter + gap / 2;
            pending.push_back({middle, locator_(sampler, middle, both ? &*left.state : nullptr)});
        } else {
            points_.push_back(right);
            pending.pop_back();
        }
    }
}

std::vector<SourceState> Trace::states(Sampler& sampler, const Distance& distance, double step) {
    refine(sampler, distance, step);
    std::vector<SourceState> kept;
    for (std::size_t n = 0; n < points_.size(); ++n) {
        const Sampler::Result& state = points_[n].state;
        const Sampler::Result next = n + 1 < points_.size() ? points_[n + 1].state : std::nullopt;
        if (state && (kept.empty() || !next || distance(kept.back(), *next) > step)) {
            kept.push_back(*state);
        }
    }
    return kept;
}

Domain::Domain(const Info& info, const Saturation* saturation, Sampler& sampler)
    : info_(info), saturation_(saturation) {
    // The inner lines give data to regions thinner than a cell, such as a liquid in (rho,u).
    for (const double fraction : {0.0, 1.0, 0.3, 0.7}) {
        const std::uint8_t flags = fraction == 0 || fraction == 1 ? core::cell::edge : 0;
        add_isotherm(flags, std::lerp(info.T.min, info.T.max, fraction), sampler);
        add_isobar(flags, std::lerp(info.p.min, info.p.max, fraction));
    }
    add_saturation(sampler);
}

void Domain::add_line(std::uint8_t flags, Range ends, std::optional<Side> side) {
    if (!(ends.p.min <= ends.p.max && ends.T.min <= ends.T.max)) {
        return;
    }
    const double rhoc = info_.constants.rhoc;
    traces_.emplace_back(flags, [=](Sampler& sampler, double t, const SourceState* near) {
        const double p = std::min(ends.p.min * std::pow(ends.p.max / ends.p.min, t), ends.p.max);
        const double T = std::lerp(ends.T.min, ends.T.max, t);
        const auto on_side = [&](const Sampler::Result& state) {
            return state && (!side || (state->rho > rhoc) == (*side == Side::liquid));
        };
        Sampler::Result state;
        if (near != nullptr) {
            state = sampler.reach({Property::p, Property::T}, p, T, *near, {});
        }
        // A long way from its start, Newton's method may have found a false branch.
        if (!on_side(state) || std::abs(state->rho - near->rho) > 0.1 * rhoc) {
            state = sampler.at(p, T);
        }
        return on_side(state) ? state : std::nullopt;
    });
}

void Domain::add_isotherm(std::uint8_t flags, double T, Sampler& sampler) {
    const bool splits = saturation_ != nullptr && T < info_.constants.Tc;
    const Sampler::Result liquid = splits ? sampler.saturated(T, Side::liquid) : std::nullopt;
    const Sampler::Result vapour = splits ? sampler.saturated(T, Side::vapour) : std::nullopt;
    if (!liquid || !vapour) {
        add_line(flags, {info_.p, {T, T}}, std::nullopt);
        return;
    }
    add_line(flags, {{info_.p.min, std::min(info_.p.max, vapour->p * (1 - clearance))}, {T, T}},
             Side::vapour);
    add_line(flags, {{std::max(info_.p.min, liquid->p * (1 + clearance)), info_.p.max}, {T, T}},
             Side::liquid);
}

void Domain::add_isobar(std::uint8_t flags, double p) {
    if (saturation_ == nullptr || !saturation_->spans(p)) {
        add_line(flags, {{p, p}, info_.T}, std::nullopt);
        return;
    }
    const TieLine<double> line = saturation_->tie_line(Saturation::coordinate(p, saturation_->pc));
    add_line(flags, {{p, p}, {info_.T.min, std::min(info_.T.max, line.liquid.T * (1 - clearance))}},
             Side::liquid);
    add_line(flags, {{p, p}, {std::max(info_.T.min, line.vapour.T * (1 + clearance)), info_.T.max}},
             Side::vapour);
}

void Domain::add_saturation(Sampler& sampler) {
    const std::optional<Interval> liquid = saturation_span(sampler, info_, Side::liquid);
    const std::optional<Interval> vapour = saturation_span(sampler, info_, Side::vapour);
    // Near the critical point, density goes with the square root of Tc - T.
    const auto at = [](Sampler& own, Interval span, Side side, double t) {
        return own.saturated(std::lerp(span.max, span.min, t * t), side);
    };
    if (liquid && vapour && liquid->max >= info_.constants.Tc * (1 - 1e-8)) {
        // One curve over the top of the dome, so that no gap is left there.
        traces_.emplace_back(core::cell::saturation,
                             [=](Sampler& own, double t, const SourceState*) {
                                 return t < 0.5 ? at(own, *liquid, Side::liquid, 1 - 2 * t)
                                                : at(own, *vapour, Side::vapour, 2 * t - 1);
                             });
        return;
    }
    for (const auto& [span, side] : {std::pair{liquid, Side::liquid}, {vapour, Side::vapour}}) {
        if (span) {
            traces_.emplace_back(
                core::cell::saturation,
                [at, range = *span, which = side](Sampler& own, double t, const SourceState*) {
                    return at(own, range, which, t);
                });
        }
    }
}

bool Domain::contains(const SourceState& state) const {
    if (!info_.T.contains(state.T) || !info_.p.contains(state.p)) {
        return false;
    }
    if (saturation_ == nullptr || state.T >= info_.constants.Tc) {
        return true;
    }
    // Pressure tells a stable state from a metastable one. Density rules out the false branches
    // that multiparameter equations have inside the dome.
    const bool liquid = state.rho > info_.constants.rhoc;
    const double x = at_temperature(*saturation_, state.T, liquid ? 0 : 1);
    const bool boils = !std::isnan(x);
    const TieLine<double> line = saturation_->tie_line(boils ? x : saturation_->axis.min());
    if (!boils && state.T > line.vapour.T) {
        return true;  // within the curves' error of Tc
    }
    if (liquid) {
        return state.rho * line.liquid.v > 0.99 && (!boils || state.p >= line.p);
    }
    return state.rho * line.vapour.v < 1.01 && boils && state.p <= line.p;
}

}  // namespace fluidtab
