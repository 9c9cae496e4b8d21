#include "research/plane/measured_dome.hpp"

namespace fluidtab::plane {
namespace {

// The sound speed in equilibrium, for data without s: T ds = dh - v dp.
double sound_speed_without_entropy(const Saturation& curves, DomePoint point) {
    const auto at = curves.at<1>(std::min(point.x, Saturation::top));
    TieLine<double> line = at.tie_line();
    TieLine<double> slope = at.slopes();
    line.liquid.s = 0;
    line.vapour.s = 2 * (line.vapour.h - line.liquid.h) / (line.liquid.T + line.vapour.T);
    slope.liquid.s = (slope.liquid.h - line.liquid.v * slope.p) / line.liquid.T;
    slope.vapour.s = (slope.vapour.h - line.vapour.v * slope.p) / line.vapour.T;
    return core::equilibrium_sound_speed(line, slope, point.Q);
}

}  // namespace

std::optional<Property> lever_among(PropertySet properties) noexcept {
    for (const Property property : {Property::h, Property::s, Property::rho}) {
        if (properties.contains(property)) {
            return property;
        }
    }
    return std::nullopt;
}

MeasuredDome::MeasuredDome(const Archive& archive, const Info& info)
    : ends_(archive.array<DomeEnds>("dome.ends", 1)[0]),
      responses_(archive.array<Responses>("dome.responses",
                                          archive.array<double>("saturation.breaks").size())),
      properties_(info.properties) {
    if (!(ends_.pc > 0 && ends_.Tc > 0 && std::isfinite(ends_.pc + ends_.Tc)) ||
        !lever_among(properties_)) {
        throw_malformed("dome.ends", "describes no dome");
    }
}

Info MeasuredDome::scales() const {
    // The gas constant only keeps the scales of h and s from zero.
    return {.tolerance = 1e-5, .constants = {.gas_constant = 100, .Tc = ends_.Tc, .pc = ends_.pc}};
}

void MeasuredDome::add_responses(const Saturation& curves, DomePoint point, Needs needs,
                                 LocalState& state) const noexcept {
    const core::Coordinate<double> at = curves.axis.locate(point.x);
    const TieLine<Dual> line = curves.at<1>(point.x).tie_line<Dual>();
    std::array phases{saturated_state(line.p, line.liquid), saturated_state(line.p, line.vapour)};
    for (std::size_t side = 0; side < phases.size(); ++side) {
        for (std::size_t n = 0; n < response_members.size(); ++n) {
            const double start = responses_[at.interval][side][n];
            const double slope = (responses_[at.interval + 1][side][n] - start) / at.width;
            const double value = std::exp(start + slope * at.offset);
            phases[side].*response_members[n] = {value, value * slope, 0};
        }
    }
    if ((point.Q == 0 || point.Q == 1) && !needs.equilibrium) {
        for (const auto member : response_members) {
            state.*member = phases[point.Q == 0 ? 0 : 1].*member;
        }
        return;
    }
    mix_phases(phases[0], phases[1], state);
    if (!properties_.contains(Property::c)) {
        state.c = {};
    } else if (!properties_.contains(Property::s)) {
        state.c = {sound_speed_without_entropy(curves, point), no_value, no_value};
    }
}

bool MeasuredDome::doubts(const Saturation& curves, const LocalState& state,
                          Zones zones) const noexcept {
    const double p = state.p.value;
    if (p >= ends_.p_clear) {
        return false;
    }
    const Property lever = lever_among(properties_).value_or(Property::h);
    const double x =
        Saturation::coordinate(std::min(std::max(p, curves.p_bottom), curves.p_top), curves.pc);
    const double Q = core::quality(curves.tie_line(x), x, lever, (state.*key_member(lever)).value);
    if (curves.spans(p)) {
        constexpr double chord_error = 0.02;  // in Q, of the mesh's edge along the curves
        return zones == zone::liquid ? Q > chord_error : Q < 1 - chord_error;
    }
    // The further the line is continued, the wider the band in which it may lie. Above the curves
    // the dome narrows, so a state between the ends of the last tie line needs more room still.
    const double boiling = ends_.boiling_point(p);
    const double reach = std::abs(boiling - ends_.nearer(p).T);
    const double margin =
        p > curves.p_top && Q > 0 && Q < 1 ? std::max(0.3 * reach, 0.02 * boiling) : 0.1 * reach;
    return zones == zone::liquid ? state.T.value > boiling - margin
                                 : state.T.value < boiling + margin;
}

}  // namespace fluidtab::plane
