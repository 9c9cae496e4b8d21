// Bilinear interpolation between evenly spaced nodes (Praneeth, section 3.1).
#include "research/grid/fit/grid_methods.hpp"
#include "research/grid/fit/lattice.hpp"

namespace fluidtab::plane {
namespace {

LatticeAxis bilinear_axis(const std::vector<double>& nodes) { return {nodes, nodes}; }

void write_uniform(DomainSampler& domain, const std::array<LatticeAxis, 2>& axes,
                   std::vector<Layer>& layers, const std::vector<Sample>& /*boundary*/) {
    const std::size_t height = axes[1].sites.size();
    std::vector<std::array<std::uint32_t, 2>> origins(axes[0].sites.size());
    std::vector<Zones> cells(layers[0].cells.size());
    std::vector<Channels> nodes;
    for (std::size_t run = 0; run < layers.size(); ++run) {
        const Layer& layer = layers[run];
        std::ranges::transform(cells, layer.cells, cells.begin(), std::bit_or<Zones>());
        for (std::size_t i = 0; i < origins.size(); ++i) {
            std::size_t first = i * height;
            std::size_t last = first + height;
            while (first < last && layer.needed[first] == 0) {
                ++first;
            }
            while (first < last && layer.needed[last - 1] == 0) {
                --last;
            }
            std::fill(origins[i].begin() + run, origins[i].end(),
                      static_cast<std::uint32_t>(nodes.size() - (first - i * height)));
            nodes.insert(nodes.end(), layer.values.data() + first, layer.values.data() + last);
        }
    }
    ArchiveWriter& archive = domain.job().archive;
    archive.put("uniform.origins", origins);
    archive.put("uniform.cells", cells);
    archive.put("uniform.nodes", nodes);
}

}  // namespace

void fit_uniform_table(Job& job) {
    using enum Property;
    const Settings settings(job.request.options);
    const auto counts = node_counts(settings);
    const auto [across, up] = counts.value_or(std::array<std::size_t, 2>{9, 9});
    DomainSampler domain(
        job, choose_plane(job.request.pairs, {{p, T}, {rho, u}, {p, h}}, job.info.method),
        {.logarithmic = settings.logarithmic(true)});
    fit_lattice(domain, {2, 0.5, bilinear_axis, write_uniform},
                {{{{1, across - 1}}, {{1, up - 1}}}}, counts.has_value());
}

}  // namespace fluidtab::plane
