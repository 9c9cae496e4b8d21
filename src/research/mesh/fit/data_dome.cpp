#include "research/mesh/fit/data_dome.hpp"

#include "fit/pure/saturation_fit.hpp"

namespace fluidtab::plane {
namespace {

// The curves end this far beyond the rows, as a share of p, so that round-off leaves no row out.
constexpr double dome_overhang = 1e-4;
constexpr std::size_t most_states_between_rows = 512;

// The pressures of the first and the last row that have a value. NaN unless two have.
Interval span_of_rows(const std::vector<LocalState>& rows, Dual LocalState::*member) {
    Interval span;
    for (const LocalState& row : rows) {
        if (!std::isnan((row.*member).value)) {
            span = {std::fmin(span.min, row.p.value), row.p.value};
        }
    }
    return span.min < span.max ? span : Interval{};
}

}  // namespace

void RowCurve::add(double x, double y) {
    if (std::isfinite(x + y) && (x_.empty() || x > x_.back() + 1e-9)) {
        x_.push_back(x);
        y_.push_back(y);
    }
}

double RowCurve::operator()(double x) const {
    if (x_.size() < 2) {
        return no_value;
    }
    const auto right =
        static_cast<std::size_t>(std::upper_bound(x_.begin() + 1, x_.end() - 1, x) - x_.begin());
    // Points that crowd the interval would amplify the rounding of their values.
    const double room = 0.15 * (x_[right] - x_[right - 1]);
    std::vector<std::size_t> points{right - 1, right};
    std::size_t low = right - 1;
    std::size_t high = right;
    for (int round = 0; round < 2; ++round) {
        const auto below = std::upper_bound(x_.begin(), x_.end(), x_[low] - room);
        if (below != x_.begin() && points.size() < 4) {
            points.push_back(low = static_cast<std::size_t>(below - x_.begin()) - 1);
        }
        const auto above = std::lower_bound(x_.begin(), x_.end(), x_[high] + room);
        if (above != x_.end() && points.size() < 4) {
            points.push_back(high = static_cast<std::size_t>(above - x_.begin()));
        }
    }
    double sum = 0;
    for (const std::size_t own : points) {
        double term = y_[own];
        for (const std::size_t other : points) {
            term *= other == own ? 1 : (x - x_[other]) / (x_[own] - x_[other]);
        }
        sum += term;
    }
    return sum;
}

std::optional<DataDome> DataDome::fit(std::span<const LocalState> states, PropertySet properties,
                                      double supercritical) {
    using enum Property;
    const std::optional<Property> lever = lever_among(properties);
    // The curves hold h, which gives u only with rho.
    if (!lever || !properties.contains_all({p, T}) ||
        (properties.contains(u) && !properties.contains_any({h, rho}))) {
        return std::nullopt;
    }
    DataDome dome;
    Interval span{0, HUGE_VAL};
    for (std::size_t side = 0; side < dome.lines_.size(); ++side) {
        Line& line = dome.lines_[side];
        std::ranges::copy_if(states, std::back_inserter(line.rows), [&](const LocalState& state) {
            return state.Q.value == static_cast<double>(side) && state.p.value > 0;
        });
        std::ranges::stable_sort(line.rows, {}, [](const LocalState& row) { return row.p.value; });
        for (const Property property : {T, rho, h, s}) {
            const Interval own = span_of_rows(line.rows, key_member(property));
            if (std::isnan(own.min) && (property == T || property == *lever)) {
                return std::nullopt;
            }
            span = {std::fmax(span.min, own.min), std::fmin(span.max, own.max)};
        }
        for (const LocalState& row : line.rows) {
            line.inverse_T.add(std::log(row.p.value), 1 / row.T.value);
        }
    }
    if (!(span.max > 1.001 * span.min &&
          dome.temperature(0, span.max) > dome.temperature(0, span.min))) {
        return std::nullopt;
    }
    dome.ends_.low.p = span.min;
    dome.ends_.high.p = span.max;
    dome.ends_.Tc = 2 * dome.temperature(1, span.max);  // until the curves give a better one
    dome.draw_curves();
    dome.estimate_ends(properties, supercritical);
    dome.draw_curves();
    return dome;
}

double DataDome::temperature(std::size_t side, double p) const {
    return 1 / lines_[side].inverse_T(std::log(p));
}

double DataDome::abscissa(std::size_t side, double p) const {
    return -std::sqrt(std::max(ends_.Tc - temperature(side, p), 0.0));
}

void DataDome::draw_curves() {
    for (std::size_t side = 0; side < lines_.size(); ++side) {
        Line& line = lines_[side];
        line.h = line.s = line.log_v = {};
        line.log_responses = {};
        for (const LocalState& row : line.rows) {
            const double x = abscissa(side, row.p.value);
            line.h.add(x, row.h.value);
            line.s.add(x, row.s.value);
            line.log_v.add(x, std::log((side == 0 ? 1 : row.p.value) / row.rho.value));
            for (std::size_t n = 0; n < response_members.size(); ++n) {
                line.log_responses[n].add(x, std::log((row.*response_members[n]).value));
            }
        }
        for (std::size_t n = 0; n < response_members.size(); ++n) {
            line.response_spans[n] = span_of_rows(line.rows, response_members[n]);
        }
    }
}

// The two phases draw together as a power of Tc - T: 0.35 in density (after Guggenheim), and 0.38
// in enthalpy (after Watson).
void DataDome::estimate_ends(PropertySet properties, double supercritical) {
    const auto boiling = [&](double p) { return (temperature(0, p) + temperature(1, p)) / 2; };
    const auto end_at = [&](double p, double inner) {
        return DomeEnds::End{p, boiling(p),
                             (1 / boiling(p) - 1 / boiling(inner)) / std::log(p / inner)};
    };
    const auto gap = [&](double p) {
        const LocalState liquid = saturated(0, p);
        const LocalState vapour = saturated(1, p);
        const double density = std::abs(liquid.rho.value - vapour.rho.value);
        const double heat = properties.contains(Property::h)
                                ? vapour.h.value - liquid.h.value
                                : boiling(p) * (vapour.s.value - liquid.s.value);
        return std::isnan(density) ? std::pow(std::abs(heat), 1 / 0.38)
                                   : std::pow(density, 1 / 0.35);
    };
    const double top = ends_.high.p;
    double inner = ends_.low.p;
    for (const LocalState& row : lines_[0].rows) {
        inner = row.p.value < 0.95 * top ? std::max(inner, row.p.value) : inner;
    }
    ends_.low = end_at(ends_.low.p, std::min(2 * ends_.low.p, top));
    ends_.high = end_at(top, inner);

    const double hottest = std::max(temperature(0, top), temperature(1, top));
    const double shrunk = gap(top) / gap(inner);
    if (shrunk < 1e-6) {
        ends_.Tc = hottest;
        ends_.pc = ends_.p_clear = top;
        return;
    }
    const double rise =
        shrunk < 1 ? (ends_.high.T - boiling(inner)) * shrunk / (1 - shrunk) : HUGE_VAL;
    const double growth =
        (1 / (ends_.high.T + std::fmin(rise, hottest)) - 1 / ends_.high.T) / ends_.high.slope;
    const double known = supercritical > top ? supercritical : HUGE_VAL;
    ends_.pc = std::fmax(std::fmin(top * std::exp(std::fmin(growth, 30)), known),
                         top * (1 + 10 * dome_overhang));
    ends_.Tc = hottest + std::fmax(ends_.boiling_point(ends_.pc) - ends_.high.T, 1e-4 * hottest);
    ends_.p_clear = std::min(ends_.pc + 0.25 * (ends_.pc - top), known);
}

LocalState DataDome::saturated(std::size_t side, double p) const {
    const Line& line = lines_[side];
    const double x = abscissa(side, p);
    const double v = std::exp(line.log_v(x)) / (side == 0 ? 1 : p);
    LocalState state =
        saturated_state({p}, {{temperature(side, p)}, {line.h(x)}, {v}, {line.s(x)}});
    for (std::size_t n = 0; n < response_members.size(); ++n) {
        const Interval span = line.response_spans[n];
        if (p >= span.min * (1 - 2 * dome_overhang) && p <= span.max * (1 + 2 * dome_overhang)) {
            (state.*response_members[n]).value = std::exp(line.log_responses[n](x));
        }
    }
    state.Q.value = static_cast<double>(side);
    return state;
}

std::vector<LocalState> DataDome::between_rows(std::size_t pieces) const {
    std::vector<LocalState> states;
    for (std::size_t side = 0; side < lines_.size(); ++side) {
        const std::vector<LocalState>& rows = lines_[side].rows;
        const std::size_t count = std::min(pieces, most_states_between_rows / rows.size());
        for (std::size_t row = 1; row < rows.size(); ++row) {
            const double from =
                Saturation::coordinate(std::min(rows[row - 1].p.value, ends_.pc), ends_.pc);
            const double to =
                Saturation::coordinate(std::min(rows[row].p.value, ends_.pc), ends_.pc);
            for (std::size_t n = 1; n < count && to > 1.01 * from; ++n) {
                const double share = static_cast<double>(n) / static_cast<double>(count);
                const double p = Saturation::pressure(from * std::pow(to / from, share), ends_.pc);
                if (spans(p)) {
                    states.push_back(saturated(side, p));
                }
            }
        }
    }
    return states;
}

void DataDome::write(ArchiveWriter& archive) const {
    const double pc = ends_.pc;
    const double from = Saturation::coordinate(ends_.low.p, pc);
    const double to = Saturation::coordinate(std::min(ends_.high.p * (1 + dome_overhang), pc), pc);
    // Even in ln x + 4 x, so closer where the lines bend towards the critical point.
    const double step = std::min((std::log(to / from) + 4 * (to - from)) / 32, 0.1);
    std::vector<double> breaks{from};
    const auto next = [&](double steps) {
        return breaks.back() * std::exp(steps * step / (1 + 4 * breaks.back()));
    };
    while (next(1.5) < to) {
        breaks.push_back(next(1));
    }
    breaks.push_back(to);

    write_saturation_curves(archive, breaks, [&](double x) {
        const double p = Saturation::pressure(x, pc);
        const auto phase = [&](std::size_t side) {
            const LocalState state = saturated(side, p);
            return SaturatedPhase<double>{state.T.value, state.h.value, 1 / state.rho.value,
                                          state.s.value};
        };
        return TieLine<double>{p, phase(0), phase(1)};
    });
    std::vector<Responses> responses;
    for (const double x : breaks) {
        Responses& own = responses.emplace_back();
        for (std::size_t side = 0; side < own.size(); ++side) {
            const LocalState state = saturated(side, Saturation::pressure(x, pc));
            std::ranges::transform(response_members, own[side].begin(),
                                   [&](auto member) { return std::log((state.*member).value); });
        }
    }
    archive.put("dome.responses", responses);
    archive.put("dome.ends", std::array{ends_});
}

}  // namespace fluidtab::plane
