#include "table/spline/inversion.hpp"

#include <cmath>
#include <utility>

#include "spline/root.hpp"

namespace fluidtab {
namespace {

constexpr double round_off = 1e-14;  // of a spline's value, on the property's scale

Site dome_site(double x, double Q) { return {.kind = Site::Kind::dome, .dome = {x, Q}}; }

bool has_glide(const Saturation& saturation) {
    const TieLine<double> lowest = saturation.tie_line(saturation.bottom());
    return lowest.vapour.T > lowest.liquid.T * (1 + 1e-6);
}

// Follows a root search, and keeps the site that came closest.
class Closest {
public:
    void offer(const Site& site, const LocalState& state, double residual) {
        if (std::abs(residual) < miss_) {
            site_ = site;
            miss_ = std::abs(residual);
            p_ = state.p.value;
            T_ = state.T.value;
        }
    }
    // A search can end at the edge of the range, or in the small jump across saturation.
    Site if_close(const Chart& chart) const {
        const double factor = in_critical_box(p_, T_, chart.fluid()) ? critical_box_factor : 1;
        return miss_ <= factor * chart.slack() ? site_ : Site{};
    }

private:
    Site site_;
    double miss_ = HUGE_VAL;
    double p_ = no_value;
    double T_ = no_value;
};

}  // namespace

Inversion::Inversion(const Archive& archive, const Chart& chart, Line line)
    : chart_(&chart),
      line_(line),
      guide_(archive, line.guide_name(),
             line.along_y() ? chart.surface().grid().x() : chart.surface().grid().y(),
             line.along_y() ? chart.surface().grid().y() : chart.surface().grid().x()) {}

Site Inversion::find(double held, double target, Phase hint) const noexcept {
    if (!guide_.across().contains(held)) {
        return {};
    }
    const Saturation* saturation = chart_->saturation();
    if (saturation != nullptr && line_.pair.first == Property::p && saturation->spans(held)) {
        return find_on_isobar(held, target, hint);
    }
    const Interval whole{guide_.along().min(), guide_.along().max()};
    if (saturation != nullptr && line_.pair.second == Property::p && saturation->spans(target)) {
        const double x = Saturation::coordinate(target, saturation->pc());
        const double Q = Saturation::quality(saturation->tie_line(x), x, Property::rho, held);
        return Q >= 0 && Q <= 1 ? dome_site(x, Q) : search(held, target, {whole, true});
    }
    const Site site = search(held, target, {whole, false});
    if (saturation == nullptr || line_.along_y() || site.kind == Site::Kind::surface) {
        return site;
    }
    // A pseudo-pure fluid's mixtures overlap its liquid in (h,s), and the search may have followed
    // the mixtures out of the range.
    if (site.kind == Site::Kind::dome) {
        const TieLine<double> line = saturation->tie_line(site.dome.x);
        if (chart_->in_range(line.p, mix(line.liquid.T, line.vapour.T, site.dome.Q), line.p)) {
            return site;
        }
    }
    const Site liquid = search(held, target, {whole, true});
    if (liquid.kind != Site::Kind::nowhere || !has_glide(*saturation)) {
        return liquid;
    }
    return search(held, target, {.bracket = whole, .before_turn = true});
}

bool Inversion::near_saturation(double p, double T) const noexcept {
    const Saturation* saturation = chart_->saturation();
    if (saturation == nullptr || !saturation->spans(p)) {
        return false;
    }
    const TieLine<double> line = saturation->tie_line(Saturation::coordinate(p, saturation->pc()));
    const double band = chart_->slack() * T;
    return T > line.liquid.T - band && T < line.vapour.T + band;
}

Site Inversion::find_on_isobar(double p, double target, Phase hint) const noexcept {
    const double x = Saturation::coordinate(p, chart_->saturation()->pc());
    const TieLine<double> line = chart_->saturation()->tie_line(x);

    double Q = 0;
    if (line_.pair.second == Property::s) {
        Q = Saturation::quality(line, x, Property::s, target);
    } else {
        // The curves are a thousand times as accurate as the surface. A hint reaches further.
        const double tolerance = chart_->slack() / 2 * target;
        const double on_line = 1e-3 * tolerance;
        const double above_bubble = target - line.liquid.T;
        const double above_dew = target - line.vapour.T;
        if (hint == Phase::vapour && std::abs(above_dew) <= tolerance) {
            Q = 2;
        } else if (above_bubble <= (hint == Phase::liquid ? tolerance : on_line)) {
            Q = -1;
        } else {  // only a pseudo-pure fluid has room between its bubble and dew points
            Q = above_dew >= -on_line ? 2 : above_bubble / (line.vapour.T - line.liquid.T);
        }
    }

    if (Q >= 0 && Q <= 1) {
        return dome_site(x, Q);
    }
    const spline::Axis& h = guide_.along();
    const Interval side{Q < 0 ? h.min() : std::max(line.vapour.h, h.min()),
                        Q < 0 ? std::min(line.liquid.h, h.max()) : h.max()};
    return side.min <= side.max ? search(p, target, {side, true}) : Site{};
}

// The nearest fitted cell decides. The guide is rough, and is asked only deep in a gap between two.
bool Inversion::lies_too_low(const Site& site, double rising_target) const noexcept {
    if (site.beneath_dome) {
        return true;
    }
    const spline::Place x{site.spot.ix, site.spot.dx};
    const spline::Place y{site.spot.iy, site.spot.dy};
    const spline::Place along = line_.along_y() ? y : x;
    const std::size_t intervals = guide_.along().intervals();
    const auto fitted = [&](std::uint32_t interval) {
        spline::Spot spot = site.spot;
        (line_.along_y() ? spot.iy : spot.ix) = interval;
        return interval < intervals && (chart_->surface().flags(spot) & cell::fitted) != 0;
    };
    const auto nearest_fitted = [&](int direction) {
        std::uint32_t distance = 1;
        while (distance <= intervals && !fitted(along.interval + direction * distance)) {
            ++distance;
        }
        return distance;
    };
    const std::uint32_t above = nearest_fitted(1);
    const std::uint32_t below = nearest_fitted(-1);
    if (std::min(above, below) <= 3 || std::max(above, below) > intervals) {
        return above < below;
    }
    return guide_.value(line_.along_y() ? x : y, along) < rising_target;
}

// Whether the target lies so far beyond a nearby wall that closing in on the wall is no use.
bool Inversion::is_out_of_reach(const Site& site, spline::Residual at,
                                Interval walls) const noexcept {
    if (!line_.along_y() && at.value > 0) {
        return false;  // down an isenthalp a liquid may flash, and its s then rises far faster
    }
    const double along = line_.along_y() ? site.y : site.x;
    const double room = at.value < 0 ? walls.max - along : along - walls.min;
    return room < guide_.along().width(line_.along_y() ? site.spot.iy : site.spot.ix) &&
           at.slope > 0 && std::abs(at.value) > 30 * at.slope * room;
}

Site Inversion::search(double held, double target, Search limits) const noexcept {
    const spline::Place across = guide_.across().locate(held);
    const double rising_target = line_.sign() * target;
    spline::Place start{};
    guide_.search(&across, &rising_target, 1, &start);

    const Property wanted = line_.pair.second;
    const auto moving = member_of(line_.along_y() ? line_.native.second : line_.native.first);
    // On an isobar the bracket already keeps the search out of the dome.
    const bool skip_dome = limits.single_phase && line_.pair.first == Property::p;
    Closest closest;
    LocalState state;
    Interval walls;  // the nearest places on either side that are known to be out of range
    const auto residual = [&](double along) -> spline::Residual {
        const double x = line_.along_y() ? held : along;
        const double y = line_.along_y() ? along : held;
        const Site site = skip_dome ? chart_->find_on_surface(x, y) : chart_->find(x, y);
        if (site.kind == Site::Kind::nowhere) {
            const bool too_low = lies_too_low(site, rising_target);
            (too_low ? walls.min : walls.max) = along;
            return {too_low ? -HUGE_VAL : HUGE_VAL, no_value};
        }

        if (limits.single_phase && !line_.along_y() && site.kind == Site::Kind::dome) {
            return {-HUGE_VAL, no_value};  // the liquid lies at higher pressure
        }

        chart_->describe(site, {.slopes = true, .equilibrium = true}, state);
        const Dual value = state.*member_of(wanted);
        const double scale = wanted == Property::p
                                 ? pressure_scale(target, state.rho.value, state.c.value)
                                 : error_scale(wanted, target, chart_->fluid());
        const spline::Residual at{
            line_.sign() * (value.value - target) / scale,
            line_.sign() * partial(value, state.*moving, state.*member_of(line_.pair.first)) /
                scale};
        // Round-off can put a saturated state inside the dome, which then serves as a last resort.
        const bool last_resort = limits.single_phase && site.kind != Site::Kind::surface;
        closest.offer(site, state, std::abs(at.value) + (last_resort ? chart_->slack() / 2 : 0));
        if (site.kind == Site::Kind::surface && is_out_of_reach(site, at, walls)) {
            return {0, 1};
        }
        // Along an isochore cold water's p first falls, and along an isenthalp a pseudo-pure
        // fluid's s rises just before it is all liquid. Go on to the warmer, or the liquid,
        // solution.
        const bool turns = wanted == Property::p || !line_.along_y();
        const spline::Residual turned{limits.before_turn ? HUGE_VAL : -HUGE_VAL, no_value};
        return turns && at.slope <= 0 ? turned : at;
    };
    spline::find_root(residual, limits.bracket.min, limits.bracket.max,
                      guide_.along().start(start.interval) + start.offset, round_off);
    return closest.if_close(*chart_);
}

Site find_on_isotherm(const Inversion& by_T, const Inversion& by_s, double T, double s) noexcept {
    const Chart& chart = by_T.chart();
    Interval p{chart.surface().grid().x().min(), chart.surface().grid().x().max()};
    Phase side = Phase::unknown;

    const Saturation* saturation = chart.saturation();
    double Q = 0.5;
    // A pure fluid's tie line does not depend on Q; a pseudo-pure one's does, weakly.
    for (int step = 0; saturation != nullptr && step < spline::max_root_steps; ++step) {
        const std::optional<double> x = saturation->at_temperature(T, Q);
        if (!x || *x > Saturation::top) {
            break;
        }
        const TieLine<double> line = saturation->tie_line(*x);
        const double lever = Saturation::quality(line, *x, Property::s, s);
        const double previous = std::exchange(Q, std::min(std::max(lever, 0.0), 1.0));
        if (std::abs(Q - previous) > 1e-13) {
            continue;
        }
        if (lever == Q && line.p >= p.min) {
            return dome_site(*x, Q);
        }
        // Cold water's s first rises with p, so a tie line below the range rules out no liquid.
        side = lever < 1 ? Phase::liquid : Phase::vapour;
        p = lever < 1 ? Interval{std::max(line.p, p.min), p.max}
                      : Interval{p.min, std::min(line.p, p.max)};
        break;
    }
    if (!(p.min <= p.max)) {
        return {};
    }

    Closest closest;
    const auto residual = [&](double log_p) -> spline::Residual {
        const double pressure = std::min(std::max(std::exp(log_p), p.min), p.max);
        LocalState state;
        // Along the isentrope, since (p,T) is singular at the critical point and (p,s) is not.
        if (const Site site = by_s.find(pressure, s, side); site.kind != Site::Kind::nowhere) {
            chart.describe(site, {.slopes = true}, state);
            const double scale = T + error_scale(Property::s, s, chart.fluid()) *
                                         std::abs(partial(state.T, state.s, state.p));
            const double slope = pressure * partial(state.T, state.p, state.s) / scale;
            closest.offer(site, state, (state.T.value - T) / scale);
            if (slope > 0) {
                return {(state.T.value - T) / scale, slope};
            }
        }
        // Where the isentrope leaves the range or cools, the isotherm shows the way.
        const Site site = by_T.find(pressure, T, side);
        if (site.kind == Site::Kind::nowhere) {
            return {0, 1};  // T is out of range
        }
        chart.describe(site, {.slopes = true}, state);
        const double scale = error_scale(Property::s, s, chart.fluid());
        closest.offer(site, state, (s - state.s.value) / scale);
        return {(s - state.s.value) / scale,
                -pressure * partial(state.s, state.p, state.T) / scale};
    };
    const double start =
        side == Phase::vapour ? p.max : std::min(p.max, std::max(p.min, chart.fluid().pc));
    spline::find_root(residual, std::log(p.min), std::log(p.max), std::log(start), round_off);
    return closest.if_close(chart);
}

}  // namespace fluidtab
