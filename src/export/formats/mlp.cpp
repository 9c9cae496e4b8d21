// A table's own network in the text format of SU2's data-driven fluid (MLPCpp). Its reader trims
// nothing, and needs each empty line where it is.
#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "export/format.hpp"
#include "research/entropy/outline.hpp"
#include "research/network/network.hpp"
#include "table/model.hpp"

namespace fluidtab::exporting {
namespace {

using entropy::Layer;
using entropy::Network;

[[noreturn]] void refuse_network(const std::string& reason, const std::string& remedy) {
    throw RequestError("SU2's format cannot hold this network exactly: " + reason + "; " + remedy);
}

void check_network(const Network& network, const entropy::Frame& frame) {
    if (frame.R != 0) {
        refuse_network("its entropy has a term in ln(rho), and the format has no logarithm",
                       "build it with the option log=no");
    }
    if (std::ranges::any_of(network.labels, [](const auto& label) { return label.sign != 0; })) {
        refuse_network("it gives the logarithms of ds/drho or d2s/drho2, which SU2 cannot undo",
                       "build it with the option log=no");
    }
    if (network.consistent() &&
        std::ranges::count(network.layers, entropy::Activation::gelu, &Layer::activation) > 0) {
        refuse_network("SU2 8.3 differentiates gelu wrongly", "build it with another activation");
    }
}

std::string mlp_row(const double* numbers, const std::vector<std::size_t>& neurons) {
    std::string line;
    for (const std::size_t n : neurons) {
        line.append(line.empty() ? "" : " ").append(exact_text(numbers[n]));
    }
    return line + "\n";
}

// The output ds/du is written twice, once under each of its names.
std::vector<std::size_t> written_neurons(const Network& network, const Layer& layer) {
    std::vector<std::size_t> neurons(layer.width);
    std::iota(neurons.begin(), neurons.end(), 0);
    if (&layer == &network.layers.back() && !network.consistent()) {
        neurons.push_back(entropy::by_energy);
    }
    return neurons;
}

std::string mlp_text(const Network& network) {
    const auto range = [](Interval ends) {
        return exact_text(ends.min) + " " + exact_text(ends.max) + "\n";
    };
    std::string widths = "2\n";
    std::string activations = "linear\n";
    std::string weights;
    std::string biases = "0 0\n";
    for (const Layer& layer : network.layers) {
        const std::vector<std::size_t> neurons = written_neurons(network, layer);
        widths += std::to_string(neurons.size()) + "\n";
        activations.append(entropy::name_of(layer.activation)).append("\n");
        const double* row = &network.weights[layer.offset];
        weights += "<layer>\n";
        for (std::size_t input = 0; input < layer.inputs; ++input, row += layer.step) {
            weights += mlp_row(row, neurons);
        }
        weights += "</layer>\n";
        biases += mlp_row(row, neurons);
    }
    std::string names;
    std::string ranges;
    for (std::size_t n = 0; n < network.labels.size(); ++n) {
        names.append(entropy::jet_names[n]).append("\n");
        ranges += range(network.labels[n].range);
    }
    if (!network.consistent()) {
        names.append(entropy::newer_by_energy_name).append("\n");
        ranges += range(network.labels[entropy::by_energy].range);
    }

    std::string text = "<header>\n";
    const auto add = [&](const char* key, const std::string& lines) {
        text.append("\n[").append(key).append("]\n").append(lines);
    };
    add("number of layers", std::to_string(network.layers.size() + 1) + "\n");
    add("neurons per layer", widths);
    add("activation function", activations);
    add("input names", "Density\nEnergy\n");
    add("input regularization method", "minmax\n");
    add("input normalization", range(network.box.rho) + range(network.box.u));
    add("output names", names);
    add("output regularization method", "minmax\n");
    add("output normalization", ranges);
    text += "\n</header>\n";
    add("weights per layer", weights);
    add("biases per layer", biases);
    return text;
}

Export write_mlp(const Task& task) {
    if (task.info().method != "mlp") {
        throw RequestError("the format 'mlp' holds a network, and this table's method is " +
                           task.info().method + "; build it with the method mlp, or export to su2");
    }
    if (task.request.p || task.request.T || task.request.tolerance) {
        throw RequestError("a network is exported as it is; leave the range and the tolerance out");
    }
    const Archive& archive = task.table.model().archive();
    const std::vector<Network> networks = entropy::read_networks(archive);
    for (const Network& network : networks) {
        check_network(network, entropy::Outline(archive).frame());
    }
    if (networks.size() > 1 && !task.request.options.contains("network")) {
        refuse_network("it is two networks, which meet at " + short_text(networks[0].box.rho.max) +
                           " kg/m3, and a file holds one",
                       "export each with the option network=1 or 2, or build it with split=none");
    }
    std::vector<std::string> numbers{"1", "2"};
    numbers.resize(networks.size());
    const Network& network = networks[task.choice("network", numbers) == "1" ? 0 : 1];

    const auto [rho, u] = network.box;
    Export result{mlp_text(network),
                  {},
                  {{"layers", network.description()},
                   {"density", short_text(rho.min) + " to " + short_text(rho.max) + " kg/m3"},
                   {"energy", short_text(u.min) + " to " + short_text(u.max) + " J/kg"},
                   {"SU2 option", network.consistent() ? "USE_PINN= YES" : "USE_PINN= NO"}}};
    result.accuracy.notes.emplace_back(
        "SU2 answers all over these densities and energies, but the network holds only for the "
        "table's single-phase states");
    result.accuracy.notes.emplace_back(
        "SU2 must be built with MLPCpp; whether its iterations converge on the network is not "
        "checked, so compare the solution's inlet state with the table");
    return result;
}

}  // namespace

Format mlp_format() {
    return {{"mlp", ".mlp", "A table's network, for SU2's data-driven fluid model", {"network"}},
            write_mlp};
}

}  // namespace fluidtab::exporting
