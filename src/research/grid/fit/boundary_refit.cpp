#include "research/grid/fit/boundary_refit.hpp"

#include "base/envelope_matrix.hpp"
#include "research/grid/grid_interpolants.hpp"

namespace fluidtab::plane {
namespace {

// In sites. An interpolating spline forgets a value by a factor of 5.8 per site.
constexpr std::size_t rim_width = 3;
// Holds the coefficients that hardly reach the range. A state's own weight is 1.
constexpr double inertia = 1e-5;
constexpr std::array<double, 3> cell_fractions{0.17, 0.5, 0.83};

class BoundaryRefit {
public:
    BoundaryRefit(const std::array<LatticeAxis, 2>& axes, Layer& layer)
        : x_(axes[0].breaks),
          y_(axes[1].breaks),
          height_(axes[1].sites.size()),
          layer_(layer),
          unknowns_(layer.values.size(), no_index) {
        for (std::size_t site = 0; site < unknowns_.size(); ++site) {
            bool free = false;
            if (layer.needed[site] != 0) {
                for_square(site, rim_width,
                           [&](std::size_t other) { free = free || layer.invented[other] != 0; });
            }
            if (free) {
                unknowns_[site] = static_cast<std::uint32_t>(sites_.size());
                sites_.push_back(site);
            }
        }
    }

    // States in the cells of one column that depend on an unknown.
    std::vector<Node> probe_column(const DomainSampler& domain, Sampler& sampler,
                                   std::size_t i) const {
        std::vector<Node> nodes;
        for (const double across : cell_fractions) {
            std::optional<Sample> last;
            for (std::size_t j = 0; j < y_.intervals(); ++j) {
                if (!on_rim(i, j)) {
                    last.reset();
                    continue;
                }
                for (const double up : cell_fractions) {
                    const Coordinates place{x_.start(i) + across * x_.width(i),
                                            y_.start(j) + up * y_.width(j)};
                    last = domain.probe(sampler, place, last ? &last->state : nullptr, true);
                    if (last) {
                        nodes.push_back({place, last->values, last->zones});
                    }
                }
            }
        }
        return nodes;
    }

    void solve(const std::vector<std::vector<Node>>& groups, const std::function<void()>& poll) {
        if (sites_.empty()) {
            return;
        }
        std::vector<std::size_t> firsts;
        for (const std::size_t site : sites_) {
            std::uint32_t first = no_index;
            for_square(site, 2,
                       [&](std::size_t other) { first = std::min(first, unknowns_[other]); });
            firsts.push_back(first);
        }
        EnvelopeMatrix normal(std::move(firsts));
        std::vector<Channels> changes(sites_.size());
        for (std::size_t n = 0; n < sites_.size(); ++n) {
            normal.at(n, n) = inertia;
        }
        for (const std::vector<Node>& group : groups) {
            for (const Node& node : group) {
                add_equation(node, normal, changes);
            }
        }
        normal.factorise(poll);
        normal.solve(changes);
        for (std::size_t n = 0; n < sites_.size(); ++n) {
            Channels& values = layer_.values[sites_[n]];
            std::ranges::transform(values, changes[n], values.begin(), std::plus());
        }
    }

private:
    template <class Visit>
    void for_square(std::size_t centre, std::size_t reach, Visit visit) const {
        const std::size_t i = centre / height_;
        const std::size_t j = centre % height_;
        for (std::size_t a = i - std::min(i, reach); a <= i + reach && a < x_.intervals() + 2;
             ++a) {
            for (std::size_t b = j - std::min(j, reach); b <= j + reach && b < height_; ++b) {
                visit(a * height_ + b);
            }
        }
    }

    bool on_rim(std::size_t i, std::size_t j) const {
        bool found = false;
        for_square((i + 1) * height_ + j + 1, 1,
                   [&](std::size_t site) { found = found || unknowns_[site] != no_index; });
        return found && layer_.cells[i * y_.intervals() + j] != 0;
    }

    void add_equation(const Node& node, EnvelopeMatrix& normal,
                      std::vector<Channels>& sides) const {
        const core::Coordinate<double> x = x_.locate(node.place.x);
        const core::Coordinate<double> y = y_.locate(node.place.y);
        const Weights<3> across = quadratic_weights(x_, x);
        const Weights<3> up = quadratic_weights(y_, y);
        const std::size_t corner = x.interval * height_ + y.interval;
        Reading fitted;
        blend([&](std::size_t i) { return &layer_.values[corner + i * height_]; }, across, up,
              all_channels, fitted);

        const auto unknown = [&](std::size_t term) {
            return unknowns_[corner + term / 3 * height_ + term % 3];
        };
        const auto weight = [&](std::size_t term) {
            return across.value[term / 3] * up.value[term % 3];
        };
        for (std::size_t term = 0; term < 9; ++term) {
            if (unknown(term) == no_index) {
                continue;
            }
            for (std::size_t other = 0; other <= term; ++other) {
                if (unknown(other) != no_index) {
                    normal.at(unknown(term), unknown(other)) += weight(term) * weight(other);
                }
            }
            for (std::size_t n = 0; n < all_channels; ++n) {
                const double miss = node.values[n] - fitted.value[n];
                sides[unknown(term)][n] += std::isfinite(miss) ? weight(term) * miss : 0;
            }
        }
    }

    spline::Axis x_;
    spline::Axis y_;
    std::size_t height_;
    Layer& layer_;
    std::vector<std::uint32_t> unknowns_;  // per site, or no_index if its coefficient stays
    std::vector<std::size_t> sites_;       // per unknown
};

}  // namespace

void refit_boundary(const DomainSampler& domain, const std::array<LatticeAxis, 2>& axes,
                    const std::vector<Sample>& boundary, Layer& layer) {
    Workers& workers = domain.job().workers;
    BoundaryRefit fit(axes, layer);
    std::vector<std::vector<Node>> groups(axes[0].breaks.size() - 1);
    workers.for_each(groups.size(), [&](std::size_t i, Sampler& sampler) {
        groups[i] = fit.probe_column(domain, sampler, i);
    });
    groups.emplace_back(boundary.begin(), boundary.end());
    fit.solve(groups, [&] { workers.poll(); });
}

}  // namespace fluidtab::plane
