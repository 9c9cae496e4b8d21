#include "research/grid/fit/lattice.hpp"

#include "research/grid/fit/layers.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t max_lattice_lines = 8000;
constexpr std::size_t max_lattice_nodes = 4'000'000;
constexpr std::size_t default_lattice_limit = 250'000;
constexpr double axis_share = 0.4;  // of the limits, for the error along each axis
constexpr double boundary_share = 0.85;
constexpr double fastest_growth = 3;
constexpr int max_lattice_rounds = 16;

using AxisErrorRatios = std::array<std::vector<double>, 2>;  // per stretch

std::size_t line_count(const std::vector<Stretch>& stretches) {
    std::size_t count = 1;
    for (const Stretch& stretch : stretches) {
        count += stretch.intervals;
    }
    return count;
}

std::size_t node_total(const Ruling& ruling) {
    return line_count(ruling[0]) * line_count(ruling[1]);
}

AxisErrorRatios no_error_ratios(const Ruling& ruling) {
    return {std::vector<double>(ruling[0].size()), std::vector<double>(ruling[1].size())};
}

void raise_error_ratio(AxisErrorRatios& error_ratios, const Ruling& ruling, std::size_t axis,
                       Coordinates place, double error_ratio) {
    std::size_t n = 0;
    while (n + 1 < ruling[axis].size() && (axis == 0 ? place.x : place.y) > ruling[axis][n].end) {
        ++n;
    }
    error_ratios[axis][n] = std::max(error_ratios[axis][n], error_ratio);
}

// Between two nodes on a line of the lattice, the error is that of one axis alone.
AxisErrorRatios inner_error_ratios(const DomainSampler& domain, const PlaneModel& model,
                                   const Ruling& ruling, double fraction) {
    const std::vector<double> xs = nodes_of(ruling[0]);
    const std::vector<double> ys = nodes_of(ruling[1]);
    std::vector<AxisErrorRatios> lines(xs.size(), no_error_ratios(ruling));
    domain.job().workers.for_each(xs.size(), [&](std::size_t i, Sampler& sampler) {
        for (std::size_t axis = i + 1 < xs.size() ? 0 : 1; axis < 2; ++axis) {
            std::optional<Sample> last;
            for (std::size_t j = 0; j + axis < ys.size(); ++j) {
                const Coordinates place =
                    axis == 0 ? Coordinates{std::lerp(xs[i], xs[i + 1], fraction), ys[j]}
                              : Coordinates{xs[i], std::lerp(ys[j], ys[j + 1], fraction)};
                last = domain.probe(sampler, place, last ? &last->state : nullptr, false);
                if (last) {
                    raise_error_ratio(lines[i], ruling, axis, place,
                                      error_over_limit(model, *last, domain) / axis_share);
                }
            }
        }
    });
    AxisErrorRatios error_ratios = no_error_ratios(ruling);
    for (const AxisErrorRatios& line : lines) {
        for (std::size_t axis = 0; axis < 2; ++axis) {
            std::ranges::transform(error_ratios[axis], line[axis], error_ratios[axis].begin(),
                                   std::ranges::max);
        }
    }
    return error_ratios;
}

double heaviest(const AxisErrorRatios& error_ratios) {
    return std::max(std::ranges::max(error_ratios[0]), std::ranges::max(error_ratios[1]));
}

// `eagerness`, from 0 to 1, is the power of the growth that the error ratios ask for.
Ruling grown(Ruling ruling, const AxisErrorRatios& error_ratios, std::size_t order,
             double eagerness) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
        for (std::size_t n = 0; n < ruling[axis].size(); ++n) {
            if (error_ratios[axis][n] > 1) {
                const double growth =
                    1.05 * std::pow(error_ratios[axis][n], 1 / static_cast<double>(order));
                std::size_t& intervals = ruling[axis][n].intervals;
                intervals = static_cast<std::size_t>(
                    std::ceil(static_cast<double>(intervals) *
                              std::pow(std::min(growth, fastest_growth), eagerness)));
            }
        }
    }
    return ruling;
}

}  // namespace

std::vector<double> nodes_of(const std::vector<Stretch>& stretches) {
    std::vector<double> nodes{0};
    for (const Stretch& stretch : stretches) {
        const double start = nodes.back();
        for (std::size_t n = 1; n <= stretch.intervals; ++n) {
            nodes.push_back(
                std::lerp(start, stretch.end,
                          static_cast<double>(n) / static_cast<double>(stretch.intervals)));
        }
    }
    return nodes;
}

void check_lattice_size(std::array<std::size_t, 2> nodes) {
    if (std::min(nodes[0], nodes[1]) < 3 || std::max(nodes[0], nodes[1]) > max_lattice_lines ||
        nodes[0] * nodes[1] > max_lattice_nodes) {
        throw RequestError("a grid of " + std::to_string(nodes[0]) + " x " +
                           std::to_string(nodes[1]) + " nodes is not possible; take 3 to " +
                           std::to_string(max_lattice_lines) + " along each axis, and at most " +
                           std::to_string(max_lattice_nodes) + " in all");
    }
}

std::optional<std::array<std::size_t, 2>> node_counts(const Settings& settings) {
    const std::string expected = "the number of nodes along each axis, such as 200x100";
    const std::vector<double> counts = settings.numbers("nodes", expected);
    if (counts.empty()) {
        return std::nullopt;
    }
    if (counts.size() != 2 || !is_count(counts[0], 0, 1U << 30) ||
        !is_count(counts[1], 0, 1U << 30)) {
        settings.refuse("nodes", expected);
    }
    const std::array nodes{static_cast<std::size_t>(counts[0]),
                           static_cast<std::size_t>(counts[1])};
    check_lattice_size(nodes);
    return nodes;
}

void fit_lattice(DomainSampler& domain, const LatticeMethod& method, Ruling ruling, bool fixed) {
    Job& job = domain.job();
    const Settings settings(job.request.options);
    settings.refuse_unless(!fixed, "limit", "a grid that is refined to a tolerance");
    const std::size_t limit =
        settings.count("limit", 100, max_lattice_nodes).value_or(default_lattice_limit);
    write_grid_seed_points(domain);
    const auto shape = [&] {
        return std::to_string(line_count(ruling[0])) + " x " +
               std::to_string(line_count(ruling[1]));
    };
    for (int round = 1;; ++round) {
        job.workers.stage("round " + std::to_string(round) + ": " + shape() + " nodes");
        const std::array axes{method.axis_of(nodes_of(ruling[0])),
                              method.axis_of(nodes_of(ruling[1]))};
        const std::vector<Sample> boundary = trace_lattice(domain, axes);
        std::vector<Layer> layers = sample_layers(domain, axes, boundary);
        method.write(domain, axes, layers, boundary);
        if (fixed || round == max_lattice_rounds) {
            break;
        }

        const std::shared_ptr<const PlaneModel> model = open_draft(domain);
        AxisErrorRatios error_ratios =
            inner_error_ratios(domain, *model, ruling, method.worst_place);
        // The boundary cannot tell which axis is at fault, so it has a say only near the end.
        if (heaviest(error_ratios) < 2) {
            for (const Sample& sample : boundary) {
                const double error_ratio =
                    error_over_limit(*model, sample, domain) / boundary_share;
                raise_error_ratio(error_ratios, ruling, 0, sample.place, error_ratio);
                raise_error_ratio(error_ratios, ruling, 1, sample.place, error_ratio);
            }
        }
        if (heaviest(error_ratios) <= 1) {
            break;
        }
        Ruling next = grown(ruling, error_ratios, method.order, 1);
        const auto too_large = [&] {
            return node_total(next) > limit ||
                   std::max(line_count(next[0]), line_count(next[1])) > max_lattice_lines;
        };
        if (too_large()) {
            note_limit(job, limit, "nodes");
            fixed = true;
            for (int step = 49; step >= 0 && too_large(); --step) {
                next = grown(ruling, error_ratios, method.order, step / 50.0);
            }
        }
        ruling = next;
    }
    job.info.details.emplace_back("nodes", shape());
    finish_frame(domain);
}

}  // namespace fluidtab::plane
