// Bilinear or bicubic Bezier patches on a quadtree (Praneeth, sections 3.2 and 3.3). A cell is
// split in four while its patch misses the tolerance at any of 25 points, or on the boundary.
#include "research/grid/fit/grid_methods.hpp"
#include "research/grid/fit/quadtree.hpp"
#include "research/plane/fit/draft.hpp"
#include "research/plane/fit/error_estimator.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t max_patches = 2'000'000;
constexpr double patch_share = 0.8;  // of the limits; the rest is for peaks between the points
// A traced state belongs to the cells within this share of their size. The next is no further.
constexpr double cell_margin = 0.25;

class PatchFitter {
public:
    // With `by_density`, a patch is judged as in the paper: by the error of rho at even points.
    PatchFitter(DomainSampler& domain, std::size_t order, bool by_density)
        : domain_(domain), order_(order), by_density_(by_density) {}

    // With a `budget` the worst cells are split until it is spent, whatever the tolerance.
    void refine(std::optional<std::size_t> budget, std::size_t limit, unsigned depth) {
        const std::size_t most = budget.value_or(limit);
        const double share = by_density_ ? 1 : patch_share;
        const double allowed = budget ? 0 : share;
        for (int round = 1;; ++round) {
            domain_.job().workers.stage("round " + std::to_string(round) + ": " +
                                        std::to_string(tree_.size() - leaves_.size()) +
                                        " new cells");
            fit_new_cells();
            std::vector<std::size_t> failing;
            for (std::size_t cell = 0; cell < tree_.size(); ++cell) {
                if (leaves_[cell].error_ratio > allowed && tree_[cell].level < depth) {
                    failing.push_back(cell);
                }
            }
            const auto error_ratio = [&](std::size_t cell) { return leaves_[cell].error_ratio; };
            std::ranges::stable_sort(failing, std::greater(), error_ratio);
            const std::size_t room = (most - std::min(most, patch_count())) / 3;
            if (failing.empty() || room == 0) {
                if (!failing.empty() && !budget) {
                    note_limit(domain_.job(), limit, "patches");
                }
                return;
            }
            // Once the end is in sight, cells wait for the worse ones and for their children.
            if (budget || failing.size() > room / 4) {
                const double bar =
                    error_ratio(failing[0]) / std::ldexp(1.0, static_cast<int>(order_));
                std::erase_if(failing, [&](std::size_t cell) { return error_ratio(cell) < bar; });
            }
            for (const std::size_t cell :
                 std::span(failing).first(std::min(room, failing.size()))) {
                tree_.split(cell);
                leaves_[cell] = {};
            }
        }
    }

    void write() {
        std::vector<Channels> points;
        unsigned depth = 0;
        for (std::size_t cell = 0; cell < tree_.size(); ++cell) {
            const Leaf& leaf = leaves_[cell];
            if (!leaf.points.empty()) {
                tree_[cell].entry = QuadtreeIndex::leaf(
                    tree_[cell].level, leaf.sides,
                    static_cast<std::uint32_t>(points.size() / (order_ * order_)));
                points.insert(points.end(), leaf.points.begin(), leaf.points.end());
                depth = std::max(depth, tree_[cell].level);
            }
        }
        const Quadtree::Index index = tree_.index();
        Job& job = domain_.job();
        job.archive.put("quadtree.index", index.entries);
        job.archive.put("quadtree.top_level", std::array{index.top_level});
        job.archive.put("quadtree.patches", points);
        job.info.details.emplace_back("patches", std::to_string(patch_count()));
        job.info.details.emplace_back("depth", std::to_string(depth));
        job.info.details.emplace_back("index bytes",
                                      std::to_string(index.entries.size() * sizeof(std::uint32_t)));
    }

private:
    struct Leaf {
        std::vector<Channels> points;  // control points; none if the range misses the cell
        QuadtreeIndex::Sides sides = QuadtreeIndex::one_for_all;
        double error_ratio = 0;
    };

    std::size_t patch_count() const {
        return static_cast<std::size_t>(
            std::ranges::count_if(leaves_, [](const Leaf& leaf) { return !leaf.points.empty(); }));
    }

    void fit_new_cells() {
        const std::size_t first = leaves_.size();
        const auto steps = [&](const Sample& a, const Sample& b) {
            double smallest = HUGE_VAL;
            for (const Coordinates place : {a.place, b.place}) {
                tree_.visit_near(place, 2 * cell_margin, [&](std::size_t cell) {
                    smallest = cell < first ? smallest : std::min(smallest, tree_[cell].size());
                });
            }
            return cell_distance(a.place, b.place) / (cell_margin * smallest);
        };
        const std::vector<Chain> chains = domain_.trace(steps);
        std::vector<std::vector<const Sample*>> traced(tree_.size() - first);
        for (const Chain& chain : chains) {
            for (const Sample& sample : chain.samples) {
                tree_.visit_near(sample.place, cell_margin, [&](std::size_t cell) {
                    if (cell >= first) {
                        traced[cell - first].push_back(&sample);
                    }
                });
            }
        }
        leaves_.resize(tree_.size());
        domain_.job().workers.for_each(traced.size(), [&](std::size_t n, Sampler& sampler) {
            leaves_[first + n] = fit_cell(sampler, tree_[first + n], traced[n]);
        });
    }

    std::vector<Sample> probe_cell(Sampler& sampler, const Quadtree::Cell& cell) const {
        // A cubic through evenly spaced points is worst at 0.127 from either end.
        const double inset = order_ == 2 || by_density_ ? 0.25 : 0.127;
        const std::array fractions{0.0, inset, 0.5, 1 - inset, 1.0};
        std::vector<Sample> samples;
        for (std::size_t i = 0; i < fractions.size(); ++i) {
            for (std::size_t j = 0; j < fractions.size(); ++j) {
                const Coordinates place{
                    cell.corner.x + cell.size() * fractions[i],
                    cell.corner.y + cell.size() * fractions[i % 2 == 0 ? j : 4 - j]};
                if (const auto sample = domain_.probe(
                        sampler, place, samples.empty() ? nullptr : &samples.back().state,
                        i == 2 && j == 2)) {
                    samples.push_back(*sample);
                }
            }
        }
        return samples;
    }

    Leaf fit_cell(Sampler& sampler, const Quadtree::Cell& cell,
                  const std::vector<const Sample*>& traced) const {
        std::vector<Sample> samples = probe_cell(sampler, cell);
        for (const Sample* sample : traced) {
            samples.push_back(*sample);
        }
        const Query corner = domain_.layout().query(cell.corner);
        const FluidConstants& fluid = domain_.job().info.constants;
        const bool sided =
            domain_.two_sided() && corner.first < fluid.pc && corner.second < fluid.Tc;
        Leaf leaf;
        for (const Zones side : {sided ? zone::liquid : zone::single_phase, zone::vapour}) {
            std::vector<Sample> own = samples;
            std::erase_if(own, [&](const Sample& sample) {
                return (domain_.side_of(sample.state) & side) == 0;
            });
            if (own.empty() || (!sided && side == zone::vapour)) {
                continue;
            }
            const std::vector<Channels> points = control_points(sampler, cell, side, own);
            for (const Sample& sample : own) {
                leaf.error_ratio = std::max(leaf.error_ratio,
                                            order_ == 2 ? error_ratio_at<2>(cell, points, sample)
                                                        : error_ratio_at<4>(cell, points, sample));
            }
            leaf.points.insert(leaf.points.end(), points.begin(), points.end());
            leaf.sides = QuadtreeIndex::Sides{sided ? leaf.sides | side : 0};
        }
        return leaf;
    }

    // Of the patch through the source's values at evenly spaced points.
    std::vector<Channels> control_points(Sampler& sampler, const Quadtree::Cell& cell, Zones side,
                                         const std::vector<Sample>& samples) const {
        const double step = cell.size() / static_cast<double>(order_ - 1);
        std::vector<Channels> points;
        for (std::size_t i = 0; i < order_; ++i) {
            for (std::size_t j = 0; j < order_; ++j) {
                const Coordinates place{cell.corner.x + step * static_cast<double>(i),
                                        cell.corner.y + step * static_cast<double>(j)};
                const Sample& near = *std::ranges::min_element(samples, {}, [&](const Sample& at) {
                    return distance_squared(at.place, place);
                });
                const auto values = domain_.continued(sampler, place, side, &near.state);
                points.push_back(values ? *values : domain_.extrapolated(place, side));
            }
        }
        for (std::size_t line = 0; order_ == 4 && line < 8; ++line) {
            const std::size_t stride = line < 4 ? 1 : 4;
            Channels* f = &points[line < 4 ? 4 * line : line - 4];
            for (std::size_t n = 0; n < all_channels; ++n) {
                const std::array at{f[0][n], f[stride][n], f[2 * stride][n], f[3 * stride][n]};
                f[stride][n] = (-5 * at[0] + 18 * at[1] - 9 * at[2] + 2 * at[3]) / 6;
                f[2 * stride][n] = (2 * at[0] - 9 * at[1] + 18 * at[2] - 5 * at[3]) / 6;
            }
        }
        return points;
    }

    template <std::size_t Order>
    double error_ratio_at(const Quadtree::Cell& cell, const std::vector<Channels>& points,
                          const Sample& sample) const {
        const double rate = 1 / cell.size();
        const Coordinates at{(sample.place.x - cell.corner.x) * rate,
                             (sample.place.y - cell.corner.y) * rate};
        Reading reading;
        blend([&](std::size_t i) { return &points[i * Order]; }, bernstein<Order>(at.x, rate),
              bernstein<Order>(at.y, rate), all_channels, reading);
        const Layout& layout = domain_.layout();
        LocalState found;
        layout.decode(layout.query(sample.place), reading, all_channels, found);
        if (by_density_) {
            const double error = std::abs(found.rho.value / sample.state.rho - 1);
            return cell_distance(at, {0.5, 0.5}) > 0.5 + 1e-6
                       ? 0
                       : error / domain_.job().info.tolerance;
        }
        // A traced state may lie beyond the cell, where a cubic's error grows quickly.
        const double beyond = Order == 4 ? std::max(cell_distance(at, {0.5, 0.5}) - 0.5, 0.0) : 0;
        return error_over_limit(found, sample, domain_) / (1 + 30 * beyond);
    }

    DomainSampler& domain_;
    std::size_t order_;
    bool by_density_;
    Quadtree tree_;
    std::vector<Leaf> leaves_;  // per cell that has been fitted
};

void fit_patches(Job& job, std::size_t order, std::size_t default_limit) {
    using enum Property;
    const Settings settings(job.request.options);
    const auto budget = settings.count("patches", 1, max_patches);
    settings.refuse_unless(!budget, "limit", "a tree that is refined to a tolerance");
    const std::size_t limit = settings.count("limit", 1, max_patches).value_or(default_limit);
    const std::size_t depth =
        settings.count("depth", 0, QuadtreeIndex::max_depth).value_or(QuadtreeIndex::max_depth);
    const Pair pair = choose_plane(job.request.pairs, {{p, T}, {rho, u}, {p, h}}, job.info.method);
    const bool by_density = settings.choice("criterion", {"limits", "density"}) == 1U;
    settings.refuse_unless(!by_density || pair.first != rho, "criterion",
                           "a plane in which density is no input");
    DomainSampler domain(job, pair, {.logarithmic = settings.logarithmic(true)});
    PatchFitter fitter(domain, order, by_density);
    fitter.refine(budget, limit, static_cast<unsigned>(depth));
    fitter.write();
    write_grid_seed_points(domain);
    finish_frame(domain);
}

}  // namespace

void fit_quadtree_table(Job& job) { fit_patches(job, 2, 200'000); }

void fit_bezier_table(Job& job) { fit_patches(job, 4, 50'000); }

}  // namespace fluidtab::plane
