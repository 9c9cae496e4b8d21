#include "research/entropy/fit/region.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "fit/limits.hpp"
#include "fit/pure/domain.hpp"
#include "fit/pure/saturation_fit.hpp"
#include "research/entropy/surface.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::entropy {
namespace {

constexpr double edge_step = 1.0 / 256;

Interval extremes(std::span<const SourceState> states, Property property) {
    Interval range;
    for (const SourceState& state : states) {
        range = including(range, value_of(state, property));
    }
    return range;
}

bool is_limited(const Box& box) { return box.rho.min > 0 || std::isfinite(box.u.min); }

// The range's edges and its part of the saturation line, as polylines.
std::vector<std::vector<SourceState>> trace_edges(Job& job) {
    const Info& info = job.info;
    const bool condenses = info.constants.condenses && info.T.min < info.constants.Tc;
    if (condenses) {
        fit_saturation(job);
    }
    const Archive curves = job.archive.finish();
    std::optional<Saturation> saturation;
    job.workers.stage("tracing the edges of the range");
    Domain domain(info, condenses ? &saturation.emplace(curves, info) : nullptr,
                  job.workers.sampler());

    // Steps are short near the critical density, where a chord over the dome would pass through
    // unstable states, and where a little p or T goes a long way in rho.
    const auto past_critical = [&](const SourceState& state) {
        const double excess = std::min(state.rho / info.constants.rhoc - 1, 1.0);
        return info.constants.condenses ? std::copysign(std::sqrt(std::abs(excess)), excess) : 0;
    };
    const Trace::Distance distance = [&](const SourceState& a, const SourceState& b) {
        return std::max({std::abs(a.T - b.T) / (info.T.max - info.T.min),
                         std::abs(std::log(a.p / b.p)) / std::log(info.p.max / info.p.min),
                         std::abs(a.p - b.p) / (info.p.max - info.p.min),
                         std::abs(past_critical(a) - past_critical(b))});
    };
    std::vector<std::vector<SourceState>> edges;
    for (Trace& trace : domain.traces()) {
        if (trace.cell_flags() != 0) {
            edges.push_back(trace.states(job.workers.sampler(), distance, edge_step));
            job.workers.poll();
        }
    }
    return edges;
}

}  // namespace

Region::Region(Job& job, Box box) : box_(box), partial_(is_limited(box)) {
    cross(trace_edges(job));
    measure();
}

Region::Region(Box box, const std::function<Interval(double rho)>& energies) : box_(box) {
    for (int n = 0; n * edge_step <= 1; ++n) {
        const double share = n * edge_step;
        const double rho = box.rho.min * std::pow(box.rho.max / box.rho.min, share);
        isochores_.push_back({share < 1 ? rho : box.rho.max, energies(rho), share < 1, {}, {}});
    }
    measure();
}

Region Region::within(Interval rho) const {
    Region part = *this;
    part.box_.rho = {std::max(rho.min, box_.rho.min), std::min(rho.max, box_.rho.max)};
    part.measure();
    return part;
}

// An isochore enters the range once and leaves it once, so its ends are its outermost crossings.
void Region::cross(const std::vector<std::vector<SourceState>>& edges) {
    std::vector<double> densities;
    for (const std::vector<SourceState>& edge : edges) {
        for (const SourceState& state : edge) {
            densities.push_back(state.rho);
        }
    }
    std::sort(densities.begin(), densities.end());
    densities.erase(std::unique(densities.begin(), densities.end()), densities.end());
    if (densities.size() < 2) {
        throw SourceError("the source gives no states on the edges of the range");
    }
    for (const double rho : densities) {
        isochores_.push_back({rho, {}, false, {}, {}});
    }
    for (const std::vector<SourceState>& edge : edges) {
        for (std::size_t n = 0; n < edge.size(); ++n) {
            const auto [from, to] = std::minmax(
                edge[n], edge[n > 0 ? n - 1 : n],
                [](const SourceState& a, const SourceState& b) { return a.rho < b.rho; });
            auto line = std::ranges::lower_bound(isochores_, from.rho, {}, &Isochore::rho);
            for (; line != isochores_.end() && line->rho <= to.rho; ++line) {
                const double t =
                    line->rho < to.rho ? (line->rho - from.rho) / (to.rho - from.rho) : 1;
                const double u = std::lerp(from.u, to.u, t);
                const SourceState& nearer = t < 0.5 ? from : to;
                line->u = including(line->u, u);
                line->coldest = u == line->u.min ? nearer : line->coldest;
                line->hottest = u == line->u.max ? nearer : line->hottest;
                line->joined = line->joined || line->rho < to.rho;
            }
        }
    }
}

std::size_t Region::isochore_before(double rho) const {
    const auto after = std::ranges::upper_bound(isochores_, rho, {}, &Isochore::rho);
    return after == isochores_.begin() ? 0
                                       : static_cast<std::size_t>(after - isochores_.begin()) - 1;
}

Interval Region::energies(double rho) const {
    const std::size_t n = isochore_before(rho);
    const Isochore& left = isochores_[n];
    Interval u = left.u;
    if (left.joined && rho > left.rho) {
        const Isochore& right = isochores_[n + 1];
        const double t = (rho - left.rho) / (right.rho - left.rho);
        u = {std::lerp(u.min, right.u.min, t), std::lerp(u.max, right.u.max, t)};
    } else if (rho != left.rho) {
        return {};
    }
    u = {std::max(u.min, box_.u.min), std::min(u.max, box_.u.max)};
    return box_.rho.contains(rho) && u.min <= u.max ? u : Interval{};
}

void Region::measure() {
    std::vector<double> candidates{box_.rho.min, box_.rho.max};
    for (const Isochore& line : isochores_) {
        candidates.push_back(line.rho);
    }
    std::sort(candidates.begin(), candidates.end());
    bounds_ = {};
    corners_.clear();
    double last = no_value;
    const auto holds_states = [&](double rho) { return !std::isnan(energies(rho).min); };
    for (const double rho : candidates) {
        // Where the box's edge crosses the range's, the region ends between two candidates.
        if (last > 0 && std::isfinite(rho) && holds_states(last) != holds_states(rho)) {
            auto [in, out] = holds_states(rho) ? std::pair{rho, last} : std::pair{last, rho};
            for (int halving = 0; halving < 30; ++halving) {
                const double middle = (in + out) / 2;
                (holds_states(middle) ? in : out) = middle;
            }
            corners_.push_back(in);
        }
        if (holds_states(rho)) {
            corners_.push_back(rho);
        }
        last = rho;
    }
    corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
    for (const double rho : corners_) {
        const Interval u = energies(rho);
        bounds_ = {including(bounds_.rho, rho), including(including(bounds_.u, u.min), u.max)};
    }
    const auto [rho, u] = bounds_;
    if (!(rho.max > rho.min * (1 + 1e-6) && u.max - u.min > 1e-6 * std::abs(u.max))) {
        throw RequestError(
            "the range has no single-phase states at these values of rho and u; they are in kg/m3 "
            "and J/kg");
    }

    lengths_.assign(1, 0);
    for (std::size_t n = 1; n < corners_.size(); ++n) {
        const double from = corners_[n - 1];
        const double to = corners_[n];
        const double rise = std::abs(energies(to).min - energies(from).min) +
                            std::abs(energies(to).max - energies(from).max);
        const double length = (to - from) / (rho.max - rho.min) +
                              std::log(to / from) / std::log(rho.max / rho.min) / 2 +
                              rise / (u.max - u.min) / 4;
        lengths_.push_back(lengths_.back() + (holds_states((from + to) / 2) ? length : 0));
    }
}

double Region::density(double share) const {
    const double length = std::clamp(share, 0.0, 1.0) * lengths_.back();
    const auto after = std::upper_bound(lengths_.begin(), lengths_.end(), length);
    if (after == lengths_.end()) {
        return corners_.back();
    }
    const auto n = static_cast<std::size_t>(after - lengths_.begin());
    return std::lerp(corners_[n - 1], corners_[n], (length - after[-1]) / (*after - after[-1]));
}

Sampler::Result Region::state(Sampler& sampler, Point point, double slop,
                              const SourceState* near) const {
    const Isochore& line = isochores_[isochore_before(point.rho)];
    const bool cold = 2 * point.u < line.u.min + line.u.max;
    for (const SourceState* start :
         {near, cold ? &line.coldest : &line.hottest, cold ? &line.hottest : &line.coldest}) {
        if (start != nullptr) {
            if (auto found = sampler.reach(native_pair, point.rho, point.u, *start,
                                           {1e-12 * point.rho, slop})) {
                return found;
            }
        }
    }
    return std::nullopt;
}

std::vector<SourceState> Region::rim(Sampler& sampler) const {
    std::vector<SourceState> states;
    if (!partial_) {
        for (const Isochore& line : isochores_) {
            states.insert(states.end(), {line.coldest, line.hottest});
        }
        return states;
    }
    constexpr int count = 256;
    for (int n = 0; n <= count; ++n) {
        const double rho = density(static_cast<double>(n) / count);
        for (const double u : {energies(rho).min, energies(rho).max}) {
            if (const Sampler::Result end =
                    std::isnan(u) ? std::nullopt : state(sampler, {rho, u})) {
                states.push_back(*end);
            }
        }
    }
    if (states.empty()) {
        throw SourceError("the source gives no states on the edges of the box (" +
                          sampler.last_failure() + ")");
    }
    return states;
}

void Region::write_outline(ArchiveWriter& archive, double slack, double R) const {
    const double height = bounds_.u.max - bounds_.u.min;
    const double margin = std::clamp(10 * slack, 1e-3, 0.02) * height;
    const auto is_straight = [&](std::size_t from, std::size_t to) {
        const Isochore& a = isochores_[from];
        const Isochore& b = isochores_[to];
        return std::all_of(&a + 1, &b, [&](const Isochore& line) {
            const double t = (line.rho - a.rho) / (b.rho - a.rho);
            return line.joined &&
                   std::abs(std::lerp(a.u.min, b.u.min, t) - line.u.min) < margin / 2 &&
                   std::abs(std::lerp(a.u.max, b.u.max, t) - line.u.max) < margin / 2;
        });
    };

    // Each stretch of joined isochores is continued a little at both ends.
    const double reach = std::clamp(10 * slack, 1e-4, 0.02);
    std::vector<double> densities{isochores_.front().rho * (1 - reach)};
    std::vector<Interval> lines{isochores_.front().u};
    const auto add = [&](double rho, Interval u) {
        if (rho > densities.back()) {
            densities.push_back(rho);
            lines.push_back(u);
        }
    };
    for (std::size_t n = 0; n + 1 < isochores_.size();) {
        const Isochore& line = isochores_[n];
        add(line.rho, line.u);
        const std::size_t from = n++;
        if (!line.joined) {
            const Isochore& next = isochores_[n];
            const double step = std::min(reach * line.rho, (next.rho - line.rho) / 3);
            add(line.rho + step, line.u);
            add((line.rho + next.rho) / 2, {});
            add(next.rho - step, next.u);
        }
        while (line.joined && n + 1 < isochores_.size() && is_straight(from, n + 1)) {
            ++n;
        }
    }
    add(isochores_.back().rho, isochores_.back().u);
    add(isochores_.back().rho * (1 + reach), isochores_.back().u);

    const Box wider{{box_.rho.min * (1 - reach), box_.rho.max * (1 + reach)},
                    {box_.u.min - margin, box_.u.max + margin}};
    archive.put("entropy.frame",
                std::array{Frame{box_, wider, margin, slack, R, partial_ ? 1U : 0U}});
    archive.put("entropy.rho", densities);
    archive.put("entropy.u", lines);
}

Box read_box(const Parameters& options, Box fallback) {
    const plane::Settings settings(options);
    const auto read = [&](const std::string& key, const std::string& expected, Interval otherwise,
                          double above) {
        const std::vector<double> ends = settings.numbers(key, expected);
        if (!ends.empty() && (ends.size() != 2 || !(above < ends[0] && ends[0] < ends[1]))) {
            settings.refuse(key, expected);
        }
        return ends.empty() ? otherwise : Interval{ends[0], ends[1]};
    };
    return {read("rho", "LOW:HIGH in kg/m3, above 0, such as 1:295", fallback.rho, 0),
            read("u", "LOW:HIGH in J/kg, such as 350.6e3:479.8e3", fallback.u, -HUGE_VAL)};
}

Region open_region(Job& job, Box box) {
    Info& info = job.info;
    info.native_pairs = {plane::choose_plane(job.request.pairs, {native_pair}, info.method)};
    for (const Property property : {Property::mu, Property::k, Property::sigma}) {
        info.properties.erase(property);
    }
    Sampler& sampler = job.workers.sampler();
    if (is_limited(box)) {
        Job survey{job.workers, job.request, info, {}};
        survey.info.tolerance = tolerance_limits.max;
        const std::vector<SourceState> rim = Region(survey, box).rim(sampler);
        const auto narrow = [&](Interval& range, Property property, double padding) {
            const Interval needed = extremes(rim, property);
            range = {std::max(range.min, needed.min * (1 - padding)),
                     std::min(range.max, needed.max * (1 + padding))};
        };
        narrow(info.p, Property::p, 0.02);
        narrow(info.T, Property::T, 0.002);
    }

    Region region(job, box);
    const std::vector<SourceState> rim = region.rim(sampler);
    info.rho = extremes(rim, Property::rho);
    info.s = extremes(rim, Property::s);
    if (is_limited(box)) {
        const auto [rho, u] = region.bounds();
        info.details.emplace_back("box", short_text(rho.min) + " to " + short_text(rho.max) +
                                             " kg/m3, " + short_text(u.min) + " to " +
                                             short_text(u.max) + " J/kg");
    }
    return region;
}

}  // namespace fluidtab::entropy
