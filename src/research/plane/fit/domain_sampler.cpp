#include "research/plane/fit/domain_sampler.hpp"

#include "fit/limits.hpp"
#include "fit/pure/saturation_fit.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t mu_channel = 6;

Archive fitted_curves(Job& job) {
    if (job.info.constants.condenses && job.info.T.min < job.info.constants.Tc) {
        fit_saturation(job);
    }
    return job.archive.finish();
}

std::optional<Dome> dome_in(const Archive& curves, const Info& info) {
    return curves.has("saturation.breaks") ? std::optional<Dome>(std::in_place, curves, info)
                                           : std::nullopt;
}

// With slopes by rho and T. The source gives none for c, cp, cv, mu and k.
LocalState local_state(const SourceState& state, Transport transport) {
    LocalState local{.c = constant(value_of(state, Property::c)),
                     .cp = constant(state.cp()),
                     .cv = constant(state.cv),
                     .mu = constant(transport.mu),
                     .k = constant(transport.k)};
    for (const Property property : state_properties) {
        local.*member_of(property) = with_slopes(state, property);
    }
    return local;
}

Transport transport_of(Sampler& sampler, const SourceState& state, const Info& info) {
    const bool has_mu = info.properties.contains(Property::mu);
    const bool has_k = info.properties.contains(Property::k);
    const Transport given = has_mu || has_k ? sampler.transport(state) : Transport{};
    return {has_mu ? given.mu : no_value, has_k ? given.k : no_value};
}

// Whether `to` lies about where the slopes at `from` point, and so on the same branch.
bool follows(const SourceState& from, const SourceState& to, Pair pair) {
    const Dual first = with_slopes(from, pair.first);
    const Dual second = with_slopes(from, pair.second);
    const auto near_tangent = [&](Property property) {
        const Dual own = with_slopes(from, property);
        const double expected =
            partial(own, first, second) * (value_of(to, pair.first) - first.value) +
            partial(own, second, first) * (value_of(to, pair.second) - second.value);
        return std::abs(value_of(to, property) - own.value - expected) <=
               0.5 * std::abs(expected) + 0.02 * own.value;
    };
    return near_tangent(Property::rho) && near_tangent(Property::T);
}

}  // namespace

DomainSampler::DomainSampler(Job& job, Pair pair, Frame frame)
    : job_(job),
      curves_(fitted_curves(job)),
      dome_(dome_in(curves_, job.info)),
      domain_(job.info, dome_ ? &dome_->curves() : nullptr, job.workers.sampler()),
      frame_(fill_frame(pair, frame)),
      layout_(pair, frame_, job.info.properties) {
    job.info.native_pairs = {pair};
    spread_guides();
}

// The extremes of rho, u, h and s over a range lie on its boundary.
Frame DomainSampler::fill_frame(Pair pair, Frame frame) {
    Info& info = job_.info;
    job_.workers.stage("tracing the range");
    const Trace::Distance distance = [&](const SourceState& a, const SourceState& b) {
        return std::max(std::abs(a.T - b.T) / (info.T.max - info.T.min),
                        std::abs(std::log(a.p / b.p) / std::log(info.p.max / info.p.min)));
    };
    std::array<Interval, state_properties.size()> spans;
    for (Trace& line : domain_.traces()) {
        for (const SourceState& state : line.states(job_.workers.sampler(), distance, 1.0 / 128)) {
            for (std::size_t n = 0; n < spans.size(); ++n) {
                const double value = value_of(state, state_properties[n]);
                spans[n] = {std::fmin(spans[n].min, value), std::fmax(spans[n].max, value)};
            }
        }
    }
    info.rho = spans[key_index(Property::rho)];
    info.s = spans[key_index(Property::s)];
    if (!(info.rho.min < info.rho.max)) {
        throw SourceError("the source gives no states on the edges of the range");
    }
    const auto axis = [&](Property property, Interval given) -> Interval {
        constexpr double margin = 1e-3;  // for an extreme between two traced states
        const Interval span = spans[key_index(property)];
        const double step = margin * (span.max - span.min);
        return !std::isnan(given.min)    ? given
               : property == Property::p ? info.p
               : property == Property::T ? info.T
               : property == Property::rho
                   ? Interval{span.min - std::min(step, margin * span.min), span.max + step}
                   : Interval{span.min - step, span.max + step};
    };
    frame.first = axis(pair.first, frame.first);
    frame.second = axis(pair.second, frame.second);
    return frame;
}

void DomainSampler::spread_guides() {
    const Info& info = job_.info;
    const FluidConstants& fluid = info.constants;
    Sampler& sampler = job_.workers.sampler();
    const auto add = [&](const Sampler::Result& state) {
        if (state && domain_.contains(*state)) {
            guides_.push_back(evaluate(sampler, *state));
        }
    };
    // Above the critical point, much of the range of density is a thin ridge in (p,T).
    for (int octave = 0; fluid.condenses && octave < 8; ++octave) {
        const double T = fluid.Tc * (1 + std::ldexp(1e-3, octave));
        Sampler::Result state = sampler.at(fluid.pc / 2, T);
        for (int step = 3; state && step < 15; ++step) {
            state = sampler.reach({Property::rho, Property::T}, 0.125 * step * fluid.rhoc, T,
                                  *state, {});
            add(state);
        }
    }
    ridge_count_ = guides_.size();
    constexpr int lines = 12;
    for (int i = 0; i < lines; ++i) {
        job_.workers.poll();
        for (int j = 0; j < lines; ++j) {
            const double along = (i + 0.5) / lines;
            add(sampler.at(info.p.min * std::pow(info.p.max / info.p.min, along),
                           std::lerp(info.T.min, info.T.max, (j + 0.5) / lines)));
        }
    }
    spread_count_ = guides_.size();
    trace([&](const Sample& a, const Sample& b) {
        return std::max({24 * cell_distance(a.place, b.place),
                         8 * std::abs(a.state.rho - b.state.rho) / fluid.rhoc,
                         2 * std::abs(std::log(a.state.p / b.state.p))});
    });
    spread_count_ = guides_.size();
}

std::vector<Chain> DomainSampler::trace(const Steps& steps) {
    const auto located = [&](const SourceState& state) {
        const Pair pair = layout_.pair();
        // What lies beyond a grid that covers a part of the range takes no steps.
        const auto [x, y] =
            layout_.place(value_of(state, pair.first), value_of(state, pair.second));
        return Sample{{{std::clamp(x, 0.0, 1.0), std::clamp(y, 0.0, 1.0)}}, state};
    };
    const Trace::Distance distance = [&](const SourceState& a, const SourceState& b) {
        return steps(located(a), located(b));
    };
    std::vector<Chain> chains(domain_.traces().size());
    job_.workers.for_each(chains.size(), [&](std::size_t n, Sampler& sampler) {
        Trace& line = domain_.traces()[n];
        chains[n].kind = line.cell_flags() == core::cell::saturation ? Chain::saturation
                         : line.cell_flags() == core::cell::edge     ? Chain::edge
                                                                     : Chain::inner;
        for (const SourceState& state : line.states(sampler, distance, 1)) {
            chains[n].samples.push_back(evaluate(sampler, state));
        }
    });
    guides_.resize(spread_count_);
    Chain spread{Chain::inner, guides_};
    for (const Chain& chain : chains) {
        guides_.insert(guides_.end(), chain.samples.begin(), chain.samples.end());
    }
    chains.push_back(std::move(spread));
    // Where the source has no transport value, a guide borrows the last one.
    Channels last{};
    for (Sample& guide : guides_) {
        for (const Property property : {Property::mu, Property::k}) {
            const std::size_t n = mu_channel + (property == Property::k ? 1 : 0);
            if (std::isnan(guide.values[n]) && job_.info.properties.contains(property)) {
                guide.values[n] = last[n];
            }
        }
        last = guide.values;
    }
    guide_tree_ = tree_of(guides_);
    return chains;
}

Zones DomainSampler::side_of(const SourceState& state) const {
    const FluidConstants& fluid = job_.info.constants;
    return !two_sided()                                   ? zone::single_phase
           : state.T < fluid.Tc && state.rho > fluid.rhoc ? zone::liquid
                                                          : zone::vapour;
}

Sample DomainSampler::evaluate(Sampler& sampler, const SourceState& state, bool transport) const {
    const Info& info = job_.info;
    const LocalState local =
        local_state(state, transport ? transport_of(sampler, state, info) : Transport{});
    const auto [x, y] = layout_.coordinates(local);
    const Phase phase = single_phase_label(state.p, state.T, state.rho, info.constants);
    const Zones zones = !dome_ || phase == Phase::supercritical ? zone::single_phase
                        : phase == Phase::liquid                ? zone::liquid
                                                                : zone::vapour;
    return {{{x.value, y.value}, layout_.encode(local).value, zones}, state};
}

std::optional<Sample> DomainSampler::mixture(Sampler& sampler, DomePoint point) const {
    if (!dome_) {
        return std::nullopt;
    }
    LocalState local;
    const TieLine<Dual> ends =
        evaluate_equilibrium(dome_->curves(), dome_->curves().at<1>(point.x), point, {}, local);
    const Sampler::Result liquid = sampler.saturated(ends.liquid.T.value, Side::liquid);
    const Sampler::Result vapour = sampler.saturated(ends.vapour.T.value, Side::vapour);
    if (!liquid || !vapour || !(local.c.value > 0)) {
        return std::nullopt;
    }
    mix_phases(local_state(*liquid, transport_of(sampler, *liquid, job_.info)),
               local_state(*vapour, transport_of(sampler, *vapour, job_.info)), local);
    const auto [x, y] = layout_.coordinates(local);
    return Sample{{{x.value, y.value}, layout_.encode(local).value, zone::two_phase},
                  {local.p.value, local.T.value, local.rho.value, local.u.value, local.s.value}};
}

Sampler::Result DomainSampler::reach(Sampler& sampler, Coordinates place, Zones side,
                                     const SourceState* near) const {
    const FluidConstants& fluid = job_.info.constants;
    const Query at = layout_.query(place);
    if (!two_sided() || at.first >= fluid.pc || at.second >= fluid.Tc) {
        side = zone::single_phase;
    }
    const auto from = [&](const SourceState& start) {
        const Sampler::Result state = sampler.reach(at.pair, at.first, at.second, start, {});
        return state && (side_of(*state) & side) != 0 &&
                       (follows(start, *state, at.pair) || domain_.contains(*state))
                   ? state
                   : std::nullopt;
    };
    Sampler::Result state;
    if (near != nullptr && (side_of(*near) & side) != 0) {
        state = from(*near);
    }
    if (!state) {
        std::array<Neighbour, 2> room;
        for (const Neighbour& guide : guide_tree_.nearest(place, side, room)) {
            state = state ? state : from(guides_[guide.index].state);
        }
    }
    if (!state && at.pair == by_temperature &&
        (!dome_ || (dome_->side(at.first, at.second) & side) != 0)) {
        state = sampler.at(at.first, at.second);
    }
    return state;
}

std::optional<Sample> DomainSampler::probe(Sampler& sampler, Coordinates place,
                                           const SourceState* near, bool transport) const {
    const Query at = layout_.query(place);
    const Zones zones = dome_ ? dome_->find(at).zones : zone::single_phase;
    if ((zones & zone::single_phase) == 0) {
        return std::nullopt;
    }
    Sampler::Result state = reach(sampler, place, zones, near);
    if (!state) {
        return std::nullopt;
    }
    // Round-off must not take a state off an edge.
    const auto snap = [](double& value, Interval range) {
        const double edge = std::clamp(value, range.min, range.max);
        value = std::abs(value / edge - 1) < 1e-13 ? edge : value;
    };
    snap(state->p, job_.info.p);
    snap(state->T, job_.info.T);
    return domain_.contains(*state) ? std::optional(evaluate(sampler, *state, transport))
                                    : std::nullopt;
}

std::optional<Channels> DomainSampler::continued(Sampler& sampler, Coordinates place, Zones side,
                                                 const SourceState* near) const {
    const Sampler::Result state = reach(sampler, place, side, near);
    return state ? std::optional(completed(evaluate(sampler, *state))) : std::nullopt;
}

const Sample& DomainSampler::nearest_guide(Coordinates place, Zones zones) const {
    Neighbour nearest{};
    guide_tree_.nearest(place, zones, {&nearest, 1});
    return guides_[nearest.index];
}

Channels DomainSampler::extrapolated(Coordinates place, Zones side) const {
    const Sample& guide = nearest_guide(place, side);
    const Reading slopes = layout_.encode(local_state(guide.state, {}));
    Channels values = guide.values;
    for (std::size_t n = 0; n < main_channels; ++n) {
        values[n] +=
            slopes.dx[n] * (place.x - guide.place.x) + slopes.dy[n] * (place.y - guide.place.y);
    }
    return values;
}

Channels DomainSampler::completed(const Node& node) const {
    Channels values = node.values;
    for (std::size_t n = mu_channel; n < all_channels; ++n) {
        if (std::isnan(values[n]) && !std::isnan(guides_.front().values[n])) {
            values[n] = nearest_guide(node.place, zone::single_phase).values[n];
        }
    }
    return values;
}

std::vector<Node> DomainSampler::seed_points() const {
    std::vector<Node> nodes;
    for (const Sample& guide : std::span(guides_).first(spread_count_)) {
        if (cell_distance(guide.place, {0.5, 0.5}) <= 0.5 + 1e-9) {
            nodes.push_back(static_cast<const Node&>(guide));
        }
    }
    return nodes;
}

}  // namespace fluidtab::plane
