#include "research/mesh/fit/mesher.hpp"

namespace fluidtab::plane {
namespace {

constexpr double same_corner = 1e-6;
constexpr double shortest_edge = 1e-5;
// Saturated nodes keep this far below Tc, relatively, where cp and cv have no bound.
constexpr double least_subcooling = 1e-5;

}  // namespace

Mesher::Mesher(DomainSampler& domain, double spacing, const Crowding& crowding) : domain_(&domain) {
    lay_boundary(spacing, crowding);
    close_dome(spacing);
    lay_lattice(spacing);
}

std::optional<Sample> Mesher::sample_at(const DomainSampler& domain, Sampler& sampler,
                                        Coordinates place, Zones zones, const SourceState* near) {
    if (domain.frame().meshed_dome != 0 && domain.dome() != nullptr) {
        const Dome::Verdict verdict = domain.dome()->find(domain.layout().query(place));
        if ((verdict.zones & zones) == zone::two_phase) {
            const Info& info = domain.job().info;
            const auto sample = domain.mixture(sampler, verdict.point);
            return sample && info.p.contains(sample->state.p) && info.T.contains(sample->state.T)
                       ? sample
                       : std::nullopt;
        }
    }
    return zones == zone::two_phase ? std::nullopt : domain.probe(sampler, place, near, true);
}

std::uint32_t Mesher::add(const Sample& sample, bool on_boundary) {
    nodes_.push_back({sample.place, domain_->completed(sample), sample.zones});
    states_.push_back(sample.state);
    on_boundary_.push_back(on_boundary);
    return static_cast<std::uint32_t>(nodes_.size() - 1);
}

std::uint32_t Mesher::add_saturated(const Sample& sample) {
    const std::uint32_t node = add(sample, true);
    const DomePoint point{Saturation::coordinate(sample.state.p, domain_->job().info.constants.pc),
                          sample.zones == zone::liquid ? 0.0 : 1.0};
    if (auto twin = domain_->frame().meshed_dome != 0
                        ? domain_->mixture(domain_->job().workers.sampler(), point)
                        : std::nullopt) {
        twin->place = sample.place;
        originals_[add(*twin, true)] = node;
    }
    return node;
}

void Mesher::lay_boundary(double spacing, const Crowding& crowding) {
    std::vector<Chain> chains = domain_->trace([&](const Sample& a, const Sample& b) {
        return std::sqrt(distance_squared(a.place, b.place)) / spacing *
               std::min(crowding(a.state), crowding(b.state));
    });
    std::erase_if(chains, [](const Chain& chain) { return chain.kind == Chain::inner; });
    std::ranges::stable_sort(chains, {}, &Chain::kind);
    const double hottest = (1 - least_subcooling) * domain_->job().info.constants.Tc;
    std::vector<std::uint32_t> corners;
    for (const Chain& chain : chains) {
        const bool saturated = chain.kind == Chain::saturation;
        std::uint32_t last = no_index;
        for (const Sample& sample : chain.samples) {
            const bool end = &sample == &chain.samples.front() || &sample == &chain.samples.back();
            const auto near = [&](Coordinates place, double within) {
                return distance_squared(place, sample.place) < within * within;
            };
            if (!end && ((saturated && sample.state.T > hottest) ||
                         near(chain.samples.back().place, spacing / crowding(sample.state) / 3))) {
                continue;
            }
            const auto corner = std::ranges::find_if(corners, [&](std::uint32_t node) {
                return end && near(nodes_[node].place, same_corner);
            });
            const std::uint32_t node = corner != corners.end() ? *corner
                                       : saturated             ? add_saturated(sample)
                                                               : add(sample, true);
            if (end) {
                corners.push_back(node);
            }
            if (last != no_index && last != node) {
                segments_[edge(last, node)] = saturated ? Curve::saturation : Curve::range;
            }
            last = node;
        }
    }
}

// Tie lines join the lower ends of the saturation line, and the upper ones if the range cuts it.
void Mesher::close_dome(double spacing) {
    std::map<std::uint32_t, int> uses;
    for (const auto& [spot, curve] : segments_) {
        uses[spot[0]] += curve == Curve::saturation ? 1 : 0;
        uses[spot[1]] += curve == Curve::saturation ? 1 : 0;
    }
    std::array<std::vector<std::uint32_t>, 2> ends;  // of the liquid and the vapour, rising
    for (const auto& [twin, node] : originals_) {
        if (uses[node] == 1) {
            ends[nodes_[node].zones == zone::liquid ? 0 : 1].push_back(twin);
        }
    }
    for (std::vector<std::uint32_t>& side : ends) {
        std::ranges::sort(side, {}, [&](std::uint32_t node) { return states_[node].p; });
    }
    for (std::size_t n = 0; n < std::min(ends[0].size(), ends[1].size()); ++n) {
        segments_[edge(ends[0][n], ends[1][n])] = Curve::tie_line;
    }
    for (std::size_t before = 0; before < nodes_.size();) {
        before = nodes_.size();
        std::vector<Spot> long_ones = segments();
        std::erase_if(long_ones, [&](const Spot& spot) { return length(spot) < 1.4 * spacing; });
        sample(long_ones);
        for (const Spot& spot : long_ones) {
            divide(spot);
        }
    }
}

void Mesher::lay_lattice(double spacing) {
    const KdTree boundary = tree_of(nodes_);
    const double row_height = spacing * std::sqrt(0.75);
    std::vector<std::vector<Sample>> rows(static_cast<std::size_t>(1 / row_height));
    domain_->job().workers.for_each(rows.size(), [&](std::size_t row, Sampler& sampler) {
        for (int column = 0; column * spacing < 1; ++column) {
            const Coordinates place{(column + (row % 2 == 0 ? 0.5 : 1)) * spacing,
                                    static_cast<double>(row + 1) * row_height};
            Neighbour nearest{};
            boundary.nearest(place, zone::any, {&nearest, 1});
            if (nearest.distance_squared > 0.5 * spacing * spacing) {
                if (const auto found = sample_at(*domain_, sampler, place, zone::any)) {
                    rows[row].push_back(*found);
                }
            }
        }
    });
    for (const std::vector<Sample>& row : rows) {
        for (const Sample& found : row) {
            add(found, false);
        }
    }
}

std::vector<Mesher::Spot> Mesher::segments() const {
    std::vector<Spot> spots;
    spots.reserve(segments_.size());
    for (const auto& segment : segments_) {
        spots.push_back(segment.first);
    }
    return spots;
}

double Mesher::length(const Spot& spot) const {
    return std::sqrt(distance_squared(nodes_[spot[0]].place, nodes_[spot[1]].place));
}

Mesher::Spot Mesher::original(Spot spot) const {
    if (spot[2] != no_index || !originals_.contains(spot[0]) || !originals_.contains(spot[1])) {
        return spot;
    }
    const Spot own = edge(originals_.at(spot[0]), originals_.at(spot[1]));
    return segments_.contains(own) ? own : spot;
}

Mesher::Spot Mesher::longest_edge(const Triangle& triangle) const {
    const auto [a, b, c] = triangle.corners;
    return std::ranges::max(std::array{edge(a, b), edge(b, c), edge(a, c)}, {},
                            [&](const Spot& spot) { return length(spot); });
}

std::optional<Sample> Mesher::on_curve(Sampler& sampler, Curve curve, const Spot& spot) const {
    const SourceState& a = states_[spot[0]];
    const SourceState& b = states_[spot[1]];
    const FluidConstants& fluid = domain_->job().info.constants;
    if (curve == Curve::tie_line) {
        const Layout& layout = domain_->layout();
        const double x = Saturation::coordinate(std::min(a.p, b.p), fluid.pc);
        const bool by_density = layout.pair().first == Property::rho;
        const double rho =
            layout.query({(nodes_[spot[0]].place.x + nodes_[spot[1]].place.x) / 2, 0}).first;
        const double Q = core::quality(domain_->dome()->curves().tie_line(x), x,
                                       by_density ? Property::rho : Property::s,
                                       by_density ? rho : (a.s + b.s) / 2);
        return domain_->mixture(sampler, {x, Q});
    }
    Sampler::Result state;
    if (curve == Curve::range) {
        state = sampler.at(a.p == b.p ? a.p : std::sqrt(a.p * b.p), (a.T + b.T) / 2);
    } else {
        // Over the top of the dome, density goes with this signed root.
        const auto root = [&](const SourceState& at) {
            return std::copysign(std::sqrt(1 - at.T / fluid.Tc), at.rho - fluid.rhoc);
        };
        double between = (root(a) + root(b)) / 2;
        if (between * between < least_subcooling) {
            between = (std::abs(root(a)) > std::abs(root(b)) ? root(a) : root(b)) / 2;
        }
        if (between * between >= least_subcooling) {
            state = sampler.saturated(fluid.Tc * (1 - between * between),
                                      between > 0 ? Side::liquid : Side::vapour);
        }
    }
    return state ? std::optional(domain_->evaluate(sampler, *state)) : std::nullopt;
}

std::optional<Sample> Mesher::find_middle(Sampler& sampler, const Spot& spot) const {
    if (const auto segment = segments_.find(spot); segment != segments_.end()) {
        const std::optional<Sample> found = on_curve(sampler, segment->second, spot);
        // Where the source has a gap, the state may be no new one at all.
        const auto apart = [&](std::uint32_t end) {
            return distance_squared(found->place, nodes_[end].place) > same_corner * same_corner;
        };
        return found && apart(spot[0]) && apart(spot[1]) ? found : std::nullopt;
    }
    const std::size_t count = spot[2] == no_index ? 2 : 3;
    Coordinates place{0, 0};
    for (const std::uint32_t node : std::span(spot).first(count)) {
        place.x += nodes_[node].place.x / static_cast<double>(count);
        place.y += nodes_[node].place.y / static_cast<double>(count);
    }
    const bool mixture = nodes_[spot[0]].zones == zone::two_phase;
    return sample_at(*domain_, sampler, place, mixture ? zone::two_phase : zone::single_phase,
                     mixture ? nullptr : &states_[spot[0]]);
}

void Mesher::sample(const std::vector<Spot>& spots) {
    std::vector<std::pair<const Spot, std::optional<Sample>>*> fresh;
    for (const Spot& spot : spots) {
        if (const auto [entry, added] = middles_.try_emplace(original(spot)); added) {
            fresh.push_back(&*entry);
        }
    }
    domain_->job().workers.for_each(fresh.size(), [&](std::size_t n, Sampler& sampler) {
        fresh[n]->second = find_middle(sampler, fresh[n]->first);
    });
}

const Sample* Mesher::middle(const Spot& spot) const {
    const auto found = middles_.find(original(spot));
    return found != middles_.end() && found->second ? &*found->second : nullptr;
}

std::vector<Triangle> Mesher::survey(bool everywhere) {
    std::vector<Triangle> triangles = triangulate(nodes_);
    const auto may_be_outside = [&](const Triangle& triangle) {
        return std::ranges::all_of(triangle.corners,
                                   [&](std::uint32_t node) { return on_boundary_[node]; });
    };
    std::vector<Spot> spots = segments();
    for (const Triangle& triangle : triangles) {
        const auto [a, b, c] = triangle.corners;
        spots.push_back(longest_edge(triangle));
        if (everywhere || may_be_outside(triangle)) {
            spots.insert(spots.end(), {triangle.corners, edge(a, b), edge(b, c), edge(a, c)});
        }
    }
    sample(spots);
    for (Triangle& triangle : triangles) {
        if (may_be_outside(triangle) && middle(triangle.corners) == nullptr) {
            triangle.zones = 0;
        }
    }
    return triangles;
}

std::vector<Mesher::Spot> Mesher::divisions(const Triangle& triangle) const {
    const auto [a, b, c] = triangle.corners;
    const Spot longest = longest_edge(triangle);
    const double size = length(longest);
    const auto clear_of_corners = [&](const Spot& spot) {
        const Sample* found = middle(spot);
        return found != nullptr && std::ranges::all_of(triangle.corners, [&](std::uint32_t node) {
                   return distance_squared(found->place, nodes_[node].place) > 0.02 * size * size;
               });
    };
    if (size < shortest_edge) {
        return {};
    }
    if (clear_of_corners(longest)) {
        return {original(longest)};
    }
    std::vector<Spot> spots;
    for (const Spot& side : {edge(a, b), edge(b, c), edge(a, c)}) {
        if (segments_.contains(original(side)) && middle(side) != nullptr &&
            length(side) > size / 4) {
            spots.push_back(original(side));
        }
    }
    if (spots.empty() && clear_of_corners(triangle.corners)) {
        spots.push_back(triangle.corners);
    }
    return spots;
}

void Mesher::divide(Spot spot) {
    const Sample* found = middle(spot);
    if (found == nullptr || length(spot) < shortest_edge) {
        return;
    }
    if (auto segment = segments_.extract(spot)) {
        const Curve curve = segment.mapped();
        const std::uint32_t node =
            curve == Curve::saturation ? add_saturated(*found) : add(*found, true);
        segments_[edge(spot[0], node)] = segments_[edge(node, spot[1])] = curve;
    } else {
        add(*found, false);
    }
    middles_[spot].reset();
}

}  // namespace fluidtab::plane
