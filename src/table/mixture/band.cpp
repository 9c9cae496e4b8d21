#include "table/mixture/band.hpp"

#include <utility>

namespace fluidtab::mixtures {
namespace {

Basis read_basis(const Archive& archive, const std::string& name, Form form) {
    const auto breaks = archive.array<double>(name);
    if (!spline::Axis::valid(breaks)) {
        throw_malformed(name, "is not a rising list of breaks");
    }
    return {form, breaks};
}

Patch read_patch(const Archive& archive, const std::string& name, const Basis& x, Form form,
                 std::size_t channels) {
    Basis y = read_basis(archive, name + ".y", form);
    const std::size_t size = x.nodes() * y.nodes() * channels;
    std::array<Patch::Coefficients, 2> corrections;
    for (const Trace trace : traces) {
        if (const std::string section = correction_name(name, trace); archive.has(section)) {
            corrections[index(trace)] = archive.array<double>(section, size);
        }
    }
    return {std::move(y), channels, archive.array<double>(name, size), corrections};
}

// A state that a neighbour gave for the shared edge comes back within round-off of it.
Interval widened(Interval edges) {
    const double round_off = 1e-13 * (std::abs(edges.min) + std::abs(edges.max));
    return {edges.min - round_off, edges.max + round_off};
}

}  // namespace

Band::Band(const Archive& archive, std::size_t number, BandOutline outline, Form form,
           std::size_t components, double pc)
    : outline_(outline), pc_(pc) {
    for (const Layer layer : {Layer::state, Layer::transport}) {
        const std::string name = section_name(number, layer);
        if (layer == Layer::transport && !archive.has(name + ".x")) {
            continue;
        }
        Patches patches{read_basis(archive, name + ".x", form), {}};
        for (const Region region : regions) {
            if (outline.has(region)) {
                patches.of_region[index(region)] =
                    read_patch(archive, name + "." + region_name(region), patches.x, form,
                               channel::count(layer, region, components));
            }
        }
        layers_[index(layer)] = std::move(patches);
    }
}

// NOLINTBEGIN(bugprone-unchecked-optional-access): the outline says which patches there are.
bool Band::locate(double p, std::size_t channel, double value,
                  LocatedState& location) const noexcept {
    const Patches& patches = *layers_[index(Layer::state)];
    const double x = pressure_coordinate(p, pc_);
    const Row row{patches.x.at(x), p / pc_};
    const auto search = [&](Region region, Interval edges) {
        location = {this, region, p, x,
                    patches.of_region[index(region)]->find(row, channel, value, edges)};
        return true;
    };

    const bool by_quality = channel == channel::Q || channel == channel::Q_mole;
    Region region = Region::vapour;
    if (outline_.has(Region::dome)) {
        const Interval dome = patches.of_region[index(Region::dome)]->edges(row, channel);
        if (widened(dome).contains(value)) {
            return search(Region::dome, dome);
        }
        region = value < dome.min ? Region::liquid : Region::vapour;
    }
    if (by_quality || !outline_.has(region)) {
        return false;
    }
    const Interval edges = patches.of_region[index(region)]->edges(row, channel);
    return widened(edges).contains(value) && search(region, edges);
}

Patch::Point Band::point(Layer layer, Region region, double x, double Pr,
                         double fraction) const noexcept {
    const Patches& patches = *layers_[index(layer)];
    return {*patches.of_region[index(region)], {patches.x.at(x), Pr}, fraction};
}
// NOLINTEND(bugprone-unchecked-optional-access)

}  // namespace fluidtab::mixtures
