#include "research/mesh/fit/mesh_method.hpp"

#include <numeric>

#include "research/mesh/fit/mesh_writer.hpp"
#include "research/mesh/fit/mesher.hpp"
#include "research/plane/fit/draft.hpp"
#include "research/plane/fit/error_estimator.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t fewest_mesh_nodes = 50;
constexpr std::size_t most_mesh_nodes = 1'000'000;
constexpr std::size_t default_mesh_limit = 50'000;
constexpr std::size_t starting_mesh_nodes = 200;
constexpr int max_mesh_rounds = 60;
// Of the limits. All but the linear interpolant are worst where stencils change, which no sample
// hits.
constexpr std::array<double, 4> mesh_shares{0.3, 0.5, 0.4, 0.4};
constexpr std::array<double, 4> mesh_orders{1, 2, 4, 3};

// The option `refine`.
class RefinedBoxes {
public:
    explicit RefinedBoxes(const Settings& settings) {
        const std::string expected =
            "P1:P2:T1:T2:FACTOR for each box, in Pa and K, with a factor from 1 to 100";
        const std::vector<double> all = settings.numbers("refine", expected);
        for (std::size_t n = 0; n < all.size(); n += 5) {
            if (n + 5 > all.size() || !(all[n] < all[n + 1] && all[n + 2] < all[n + 3]) ||
                !Interval{1, 100}.contains(all[n + 4])) {
                settings.refuse("refine", expected);
            }
            boxes_.push_back({{{all[n], all[n + 1]}, {all[n + 2], all[n + 3]}}, all[n + 4]});
        }
    }

    double factor(const SourceState& state) const {
        double most = 1;
        for (const auto& [range, own] : boxes_) {
            most =
                range.p.contains(state.p) && range.T.contains(state.T) ? std::max(most, own) : most;
        }
        return most;
    }

private:
    std::vector<std::pair<Range, double>> boxes_;
};

// Nodes draw three times closer towards the critical point.
double critical_crowding(const SourceState& state, const FluidConstants& fluid) {
    const double distance = std::max(std::abs(state.rho / fluid.rhoc - 1) / 0.8,
                                     std::abs(state.T / fluid.Tc - 1) / 0.03);
    return fluid.condenses ? 1 + 2 * std::max(1 - distance, 0.0) : 1;
}

struct Wish {
    double urgency;
    Mesher::Spot spot;
};

// Grants the most urgent wishes above `bar` while there is room. False if it added no node.
bool grant(Mesher& mesher, std::vector<Wish> wishes, double bar, std::size_t most) {
    std::ranges::stable_sort(wishes, std::greater(), &Wish::urgency);
    const std::size_t before = mesher.nodes().size();
    for (const Wish& wish : wishes) {
        if (wish.urgency > bar && mesher.nodes().size() < most) {
            mesher.divide(wish.spot);
        }
    }
    return mesher.nodes().size() > before;
}

// The spacing at which a hexagonal lattice, crowded as asked, has about `count` nodes.
double even_spacing(const DomainSampler& domain, const Mesher::Crowding& crowding,
                    std::size_t count) {
    constexpr std::size_t lines = 32;
    std::vector<double> areas(lines);
    domain.job().workers.for_each(lines, [&](std::size_t i, Sampler& sampler) {
        for (std::size_t j = 0; j < lines; ++j) {
            const Coordinates place{(static_cast<double>(i) + 0.5) / lines,
                                    (static_cast<double>(j) + 0.5) / lines};
            if (const auto sample = Mesher::sample_at(domain, sampler, place, zone::any)) {
                areas[i] += std::pow(crowding(sample->state) / lines, 2);
            }
        }
    });
    const double area = std::max(std::accumulate(areas.begin(), areas.end(), 0.0), 0.01);
    // count = area / (0.866 h^2) + perimeter / (2 h), for a perimeter of about 4.
    const auto nodes = static_cast<double>(count);
    return (1 + std::sqrt(1 + nodes * area / std::sqrt(0.75))) / nodes;
}

// A lattice with nodes to spare, which then go to the edges that are longest for their place.
Mesher mesh_of_size(DomainSampler& domain, const Mesher::Crowding& crowding, std::size_t count) {
    domain.job().workers.stage("laying out " + std::to_string(count) + " nodes");
    double spacing = even_spacing(domain, crowding, count);
    Mesher mesher(domain, spacing, crowding);
    while (mesher.nodes().size() > count && spacing < 1) {
        spacing *= 1.005 * std::sqrt(static_cast<double>(mesher.nodes().size()) /
                                     static_cast<double>(count));
        mesher = Mesher(domain, spacing, crowding);
    }
    for (bool grew = true; grew && mesher.nodes().size() < count;) {
        std::vector<Wish> wishes;
        double highest = 0;
        for (const Triangle& triangle : mesher.survey(false)) {
            for (const Mesher::Spot& spot : mesher.divisions(triangle)) {
                const double urgency = mesher.length(spot) * crowding(mesher.middle(spot)->state);
                wishes.push_back({urgency, spot});
                highest = std::max(highest, urgency);
            }
        }
        grew = grant(mesher, std::move(wishes), 0.75 * highest, count);
    }
    return mesher;
}

Mesh write_survey(DomainSampler& domain, Mesher& mesher, Scheme scheme, bool for_refining) {
    Job& job = domain.job();
    Mesh mesh{domain.layout(), domain.frame().logarithmic != 0, scheme, mesher.nodes(),
              mesher.survey(for_refining)};
    write_mesh(job.archive, mesh,
               for_refining ? job.info.native_pairs : std::span<const Pair>(state_pairs),
               [&] { job.workers.poll(); });
    return mesh;
}

void refine_mesh(DomainSampler& domain, Mesher& mesher, Scheme scheme, const RefinedBoxes& boxes,
                 std::size_t limit) {
    Job& job = domain.job();
    const double order = mesh_orders.at(scheme.kind);
    for (int round = 1; round <= max_mesh_rounds; ++round) {
        job.workers.stage("round " + std::to_string(round) + ": " +
                          std::to_string(mesher.nodes().size()) + " nodes");
        const std::vector<Triangle> triangles =
            write_survey(domain, mesher, scheme, true).triangles;
        const std::shared_ptr<const PlaneModel> model = open_draft(domain);
        const auto error_ratio = [&](const Mesher::Spot& spot) {
            const Sample* sample = mesher.middle(spot);
            return sample == nullptr ? 0
                                     : error_over_limit(*model, *sample, domain) *
                                           std::pow(boxes.factor(sample->state), order);
        };
        std::vector<double> error_ratios(triangles.size());
        job.workers.for_each(triangles.size(), [&](std::size_t n, Sampler& /*sampler*/) {
            const auto [a, b, c] = triangles[n].corners;
            error_ratios[n] =
                std::max({error_ratio({a, b, c}), error_ratio(Mesher::edge(a, b)),
                          error_ratio(Mesher::edge(b, c)), error_ratio(Mesher::edge(a, c))});
        });

        const double bar = mesh_shares.at(scheme.kind);
        std::vector<Wish> wishes;
        for (std::size_t n = 0; n < triangles.size(); ++n) {
            for (const Mesher::Spot& spot : error_ratios[n] > bar ? mesher.divisions(triangles[n])
                                                                  : std::vector<Mesher::Spot>()) {
                wishes.push_back({error_ratios[n], spot});
            }
        }
        for (const Mesher::Spot& spot : mesher.segments()) {
            wishes.push_back({error_ratio(spot), spot});
        }
        bool grew = grant(mesher, std::move(wishes), bar, limit);
        for (const Sample& sample : grew ? std::span<const Sample>() : domain.ridge()) {
            if (error_over_limit(*model, sample, domain) > bar) {
                mesher.add(sample, false);
                grew = true;
            }
        }
        if (!grew) {
            return;
        }
        if (mesher.nodes().size() >= limit) {
            note_limit(job, limit, "nodes");
            return;
        }
    }
}

}  // namespace

void fit_mesh_table(Job& job) {
    using enum Property;
    const Settings settings(job.request.options);
    const Scheme scheme = read_scheme(settings, Scheme::bicubic);
    const auto count = settings.count("nodes", fewest_mesh_nodes, most_mesh_nodes);
    settings.refuse_unless(!count, "limit", "a mesh that is refined to a tolerance");
    const std::size_t limit =
        settings.count("limit", starting_mesh_nodes, most_mesh_nodes).value_or(default_mesh_limit);
    const RefinedBoxes boxes(settings);
    DomainSampler domain(
        job, choose_plane(job.request.pairs, {{p, h}, {T, s}, {h, s}, {rho, u}}, job.info.method),
        {.logarithmic = settings.logarithmic(true),
         .meshed_dome = settings.choice("dome", {"lever", "mesh"}).value_or(count ? 1 : 0) == 1});

    Mesher mesher = mesh_of_size(
        domain,
        [&](const SourceState& state) {
            return std::max(boxes.factor(state), critical_crowding(state, job.info.constants));
        },
        count.value_or(starting_mesh_nodes));
    if (!count) {
        refine_mesh(domain, mesher, scheme, boxes, limit);
    }
    describe_mesh(job.info, write_survey(domain, mesher, scheme, false));
    finish_frame(domain);
}

}  // namespace fluidtab::plane
