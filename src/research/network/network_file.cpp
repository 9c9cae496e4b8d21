// Networks as sections of a table file.
#include <algorithm>

#include "research/network/network.hpp"

namespace fluidtab::entropy {
namespace {

struct StoredShape {
    std::uint32_t width;
    std::uint32_t activation;
};

std::string section_of(std::size_t network, const std::string& part) {
    return "network." + std::to_string(network + 1) + "." + part;
}

bool is_finite_range(Interval range) {
    return range.min < range.max && std::isfinite(range.max - range.min);
}

Network read_network(const Archive& archive, std::size_t index) {
    const auto section = [&](const char* part) { return section_of(index, part); };
    std::vector<LayerShape> shapes;
    for (const StoredShape& shape : archive.array<StoredShape>(section("layers"))) {
        if (shape.width == 0 || shape.width > max_layer_width ||
            shape.activation >= activation_names.size() || shapes.size() > max_hidden_layers) {
            throw_malformed(section("layers"), "passes the limits on a network's size or kind");
        }
        shapes.push_back({shape.width, static_cast<Activation>(shape.activation)});
    }
    if (shapes.empty() || (shapes.back().width != 1 && shapes.back().width != jet_size)) {
        throw_malformed(section("layers"), "does not end in 1 or 6 outputs");
    }
    const Box box = archive.array<Box>(section("box"), 1)[0];
    if (!is_finite_range(box.rho) || !is_finite_range(box.u)) {
        throw_malformed(section("box"), "is not two ranges");
    }
    const auto labels = archive.array<Label>(section("labels"), shapes.back().width);
    if (labels.size() == 1 && labels[0].sign != 0) {
        throw_malformed(section("labels"), "takes the logarithm of s");
    }

    Network network(box, shapes, {labels.begin(), labels.end()});
    const std::vector<std::size_t> places = network.places();
    const auto weights = archive.array<double>(section("weights"), places.size());
    for (std::size_t n = 0; n < places.size(); ++n) {
        network.weights[places[n]] = weights[n];
    }
    return network;
}

}  // namespace

void write_networks(ArchiveWriter& archive, std::span<const Network> networks) {
    for (std::size_t index = 0; index < networks.size(); ++index) {
        const Network& network = networks[index];
        std::vector<StoredShape> shapes;
        shapes.reserve(network.layers.size());
        for (const Layer& layer : network.layers) {
            shapes.push_back({static_cast<std::uint32_t>(layer.width),
                              static_cast<std::uint32_t>(layer.activation)});
        }
        std::vector<double> weights;
        for (const std::size_t place : network.places()) {
            weights.push_back(network.weights[place]);
        }
        archive.put(section_of(index, "layers"), shapes);
        archive.put(section_of(index, "box"), std::array{network.box});
        archive.put(section_of(index, "labels"), network.labels);
        archive.put(section_of(index, "weights"), weights);
    }
}

std::vector<Network> read_networks(const Archive& archive) {
    std::vector<Network> networks{read_network(archive, 0)};
    if (archive.has(section_of(1, "layers"))) {
        networks.push_back(read_network(archive, 1));
    }
    return networks;
}

}  // namespace fluidtab::entropy
