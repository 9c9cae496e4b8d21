#include "research/grid/fit/layers.hpp"

#include <utility>

namespace fluidtab::plane {
namespace {

// A state claims the cells within this many of itself. Traced states are no further apart.
constexpr double claimed_cells = 0.3;
// A spline forgets a site by a factor of 5.8 per site, so values further out hardly matter.
constexpr std::ptrdiff_t longest_extrapolation = 8;
constexpr std::ptrdiff_t extrapolation_points = 5;

// The cell's number plus the fraction of it that lies below `at`.
double cell_position(const std::vector<double>& breaks, double at) {
    const auto above = std::upper_bound(breaks.begin() + 1, breaks.end() - 1, at);
    return static_cast<double>(above - breaks.begin() - 1) +
           (at - above[-1]) / (above[0] - above[-1]);
}

Coordinates cell_position(const std::array<LatticeAxis, 2>& axes, Coordinates place) {
    return {cell_position(axes[0].breaks, place.x), cell_position(axes[1].breaks, place.y)};
}

bool within_frame(Coordinates place) { return cell_distance(place, {0.5, 0.5}) <= 0.5 + 1e-9; }

class LayerMaker {
public:
    LayerMaker(const DomainSampler& domain, const std::array<LatticeAxis, 2>& axes, Zones side)
        : domain_(domain), axes_(axes), side_(side), height_(axes[1].sites.size()) {
        const std::size_t sites = axes[0].sites.size() * height_;
        layer_.cells.resize((axes[0].breaks.size() - 1) * (axes[1].breaks.size() - 1));
        layer_.needed.resize(sites);
        layer_.values.resize(sites);
        layer_.invented.assign(sites, 1);
    }

    Zones side() const { return side_; }

    void set(std::size_t site, const Channels& values) {
        layer_.values[site] = values;
        layer_.invented[site] = 0;
    }

    Layer finish(const std::vector<Sample>& boundary) {
        // A bilinear interpolant has its sites on the corners of cells, and reads no others. A
        // spline's lie within cells. Either way a site claims all up to the next, where the source
        // may fail.
        const bool local = axes_[0].sites.size() == axes_[0].breaks.size();
        for (std::size_t site = 0; site < layer_.values.size(); ++site) {
            if (known(site)) {
                claim(place_of(site), local ? claimed_cells : 0.9);
            }
        }
        for (const Sample& sample : boundary) {
            if (domain_.side_of(sample.state) == side_) {
                claim(sample.place, claimed_cells);
            }
        }
        for_sites([&](std::size_t site, Sampler& sampler) {
            if (!known(site) && layer_.needed[site] != 0) {
                const auto values = domain_.continued(sampler, place_of(site), side_, nullptr);
                if (values && (local || !too_hot(*values))) {
                    set(site, *values);
                }
            }
        });
        for_sites([&](std::size_t site, Sampler& /*sampler*/) {
            if (!known(site) && (!local || layer_.needed[site] != 0)) {
                layer_.values[site] = extrapolated(site);
            }
        });
        return std::move(layer_);
    }

private:
    bool known(std::size_t site) const { return layer_.invented[site] == 0; }

    Coordinates place_of(std::size_t site) const {
        return {axes_[0].sites[site / height_], axes_[1].sites[site % height_]};
    }

    // Above its own range a source may jump, as IF97 does, and a spline would carry that inwards.
    bool too_hot(const Channels& values) const {
        const Job& job = domain_.job();
        return values.at(domain_.layout().plain_channel(Property::T)) >
               std::max(job.info.T.max, job.workers.source().T.max);
    }

    void for_sites(const std::function<void(std::size_t, Sampler&)>& task) const {
        domain_.job().workers.for_each(axes_[0].sites.size(), [&](std::size_t i, Sampler& own) {
            for (std::size_t j = 0; j < height_; ++j) {
                task(i * height_ + j, own);
            }
        });
    }

    void claim(Coordinates place, double reach) {
        const std::size_t columns = axes_[0].breaks.size() - 1;
        const std::size_t rows = axes_[1].breaks.size() - 1;
        const std::size_t order = height_ - rows + 1;
        const Coordinates at = cell_position(axes_, place);
        for (const double dx : {-reach, 0.0, reach}) {
            for (const double dy : {-reach, 0.0, reach}) {
                const std::size_t i = index_below(at.x + dx, columns);
                const std::size_t j = index_below(at.y + dy, rows);
                if (std::exchange(layer_.cells[i * rows + j], side_) == 0) {
                    for (std::size_t n = 0; n < order * order; ++n) {
                        layer_.needed[(i + n / order) * height_ + j + n % order] = 1;
                    }
                }
            }
        }
    }

    // The quartic through the nearest known sites on one of the four rays from `site`.
    Channels extrapolated(std::size_t site) const {
        for (std::ptrdiff_t gap = 1; gap <= longest_extrapolation; ++gap) {
            for (const std::size_t axis : {1U, 0U}) {
                for (const std::ptrdiff_t direction : {1, -1}) {
                    if (const auto values = along_ray(site, axis, direction * gap)) {
                        return *values;
                    }
                }
            }
        }
        return domain_.extrapolated(place_of(site), side_);
    }

    std::optional<Channels> along_ray(std::size_t site, std::size_t axis,
                                      std::ptrdiff_t gap) const {
        const std::vector<double>& sites = axes_[axis].sites;
        const std::size_t stride = axis == 0 ? height_ : 1;
        const std::size_t own = axis == 0 ? site / height_ : site % height_;
        std::array<std::size_t, extrapolation_points> used{};
        for (std::ptrdiff_t n = 0; n < extrapolation_points; ++n) {
            used[n] = own + (gap > 0 ? gap + n : gap - n);  // wraps round below zero
            if (used[n] >= sites.size() || !known(site + (used[n] - own) * stride)) {
                return std::nullopt;
            }
        }
        Channels sum{};
        for (const std::size_t one : used) {
            double weight = 1;
            for (const std::size_t other : used) {
                weight *=
                    one == other ? 1 : (sites[own] - sites[other]) / (sites[one] - sites[other]);
            }
            for (std::size_t n = 0; n < all_channels; ++n) {
                sum[n] += weight * layer_.values[site + (one - own) * stride][n];
            }
        }
        return sum;
    }

    const DomainSampler& domain_;
    const std::array<LatticeAxis, 2>& axes_;
    Zones side_;
    std::size_t height_;
    Layer layer_;
};

}  // namespace

std::vector<Sample> trace_lattice(DomainSampler& domain, const std::array<LatticeAxis, 2>& axes) {
    std::vector<Sample> samples;
    for (const Chain& chain : domain.trace([&](const Sample&a, const Sample&b) {
             return cell_distance(cell_position(axes, a.place), cell_position(axes, b.place)) /
                    claimed_cells;
         })) {
        std::ranges::copy_if(chain.samples, std::back_inserter(samples),
                             [](const Sample& sample) { return within_frame(sample.place); });
    }
    return samples;
}

std::vector<Layer> sample_layers(const DomainSampler& domain,
                                 const std::array<LatticeAxis, 2>& axes,
                                 const std::vector<Sample>& boundary) {
    std::vector<LayerMaker> makers;
    makers.emplace_back(domain, axes, domain.two_sided() ? zone::liquid : zone::single_phase);
    if (domain.two_sided()) {
        makers.emplace_back(domain, axes, zone::vapour);
    }
    const std::vector<double>& ys = axes[1].sites;
    domain.job().workers.for_each(axes[0].sites.size(), [&](std::size_t i, Sampler& sampler) {
        std::optional<Sample> last;
        for (std::size_t j = 0; j < ys.size(); ++j) {
            last = domain.probe(sampler, {axes[0].sites[i], ys[j]}, last ? &last->state : nullptr,
                                true);
            for (LayerMaker& maker : makers) {
                if (last && maker.side() == domain.side_of(last->state)) {
                    maker.set(i * ys.size() + j, domain.completed(*last));
                }
            }
        }
    });
    std::vector<Layer> layers;
    layers.reserve(makers.size());
    for (LayerMaker& maker : makers) {
        layers.push_back(maker.finish(boundary));
    }
    return layers;
}

}  // namespace fluidtab::plane
