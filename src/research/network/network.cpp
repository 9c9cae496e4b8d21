#include "research/network/network.hpp"

#include <algorithm>
#include <utility>

namespace fluidtab::entropy {
namespace {

// Each holds a layer's streams for a few states, and both stay in the first-level cache.
struct alignas(64) Scratch {
    static constexpr std::size_t size = 2048;
    static_assert(size >= max_streams * whole_lines(max_layer_width));

    double from[size];
    double to[size];

    // The last layer's streams: [stream][state][spline::row_size].
    const double* run(const Network& network, std::span<const Point> points, std::size_t order) {
        double* inputs = from;
        double* outputs = to;
        network.seed(points, order, inputs);
        for (const Layer& layer : network.layers) {
            if (layer.activation == Activation::linear) {
                sum(network, layer, inputs, order, points.size(), outputs);
            } else {
                network.pass(layer, inputs, order, points.size(), outputs, outputs);
            }
            std::swap(inputs, outputs);
        }
        return inputs;
    }

    // As Network::pass(), but it spends nothing on the padding, which is most of an output layer.
    static void sum(const Network& network, const Layer& layer, const double* inputs,
                    std::size_t order, std::size_t states, double* out) {
        const double* weights = &network.weights[layer.offset];
        network.kernels->multiply({inputs, layer.input_step, 1, weights, layer.step, out,
                                   layer.step, stream_count(order) * states, layer.inputs,
                                   layer.width});
        const double* biases = weights + layer.inputs * layer.step;
        for (std::size_t neuron = 0; neuron < layer.width; ++neuron) {
            for (std::size_t state = 0; state < states; ++state) {
                out[state * layer.step + neuron] += biases[neuron];
            }
        }
    }
};

// What turns each stream by the scaled inputs into one by rho and u.
Streams stream_scales(const Box& box) {
    const double x = 1 / (box.rho.max - box.rho.min);
    const double y = 1 / (box.u.max - box.u.min);
    return {1, x, y, x * x, x * y, y * y, x * x * x, x * x * y, x * y * y, y * y * y};
}

}  // namespace

Network::Network(Box input_box, std::span<const LayerShape> shapes,
                 std::vector<Label> output_labels)
    : box(input_box), labels(std::move(output_labels)) {
    std::size_t size = 0;
    for (const LayerShape& shape : shapes) {
        const std::size_t inputs = layers.empty() ? 2 : layers.back().width;
        const std::size_t input_step = layers.empty() ? 2 : layers.back().step;
        layers.push_back({shape, inputs, input_step, whole_lines(shape.width), size});
        size += (inputs + 1) * layers.back().step;
    }
    weights.resize(size);
}

std::string Network::description() const {
    std::string widths = "2";
    std::string activations;
    for (const Layer& layer : layers) {
        widths += "-" + std::to_string(layer.width);
        const std::string word = " " + std::string(name_of(layer.activation));
        if (layer.activation != Activation::linear && !activations.ends_with(word)) {
            activations += word;
        }
    }
    return widths + activations;
}

std::vector<std::size_t> Network::places() const {
    std::vector<std::size_t> all;
    for (const Layer& layer : layers) {
        for (std::size_t row = 0; row <= layer.inputs; ++row) {
            for (std::size_t column = 0; column < layer.width; ++column) {
                all.push_back(layer.offset + row * layer.step + column);
            }
        }
    }
    return all;
}

void Network::seed(std::span<const Point> points, std::size_t order,
                   double* inputs) const noexcept {
    const std::size_t step = 2 * points.size();
    const Streams scales = stream_scales(box);
    std::fill_n(inputs, stream_count(order) * step, 0.0);
    for (const Point& point : points) {
        inputs[0] = (point.rho - box.rho.min) * scales[1];
        inputs[1] = (point.u - box.u.min) * scales[2];
        if (order > 0) {
            inputs[step] = inputs[2 * step + 1] = 1;
        }
        inputs += 2;
    }
}

void Network::pass(const Layer& layer, const double* inputs, std::size_t order, std::size_t states,
                   double* sums, double* out, double* slopes) const noexcept {
    const double* own = &weights[layer.offset];
    kernels->multiply({inputs, layer.input_step, 1, own, layer.step, sums, layer.step,
                       stream_count(order) * states, layer.inputs, layer.step});
    kernels->activate({layer.activation, order, states, layer.step, own + layer.inputs * layer.step,
                       sums, out, slopes});
}

double Network::jet_member(std::size_t member, double output) const noexcept {
    if (!consistent() || member == 0) {
        return labels[member].decode({output}).value;
    }
    return (labels[0].range.max - labels[0].range.min) * stream_scales(box)[member] * output;
}

void Network::jets(std::span<const Point> points, double* jets, std::size_t step) const noexcept {
    const std::size_t widest = std::ranges::max(layers, {}, &Layer::step).step;
    // A multiple of six states fills the product's tiles, whatever the order.
    const std::size_t room = Scratch::size / (stream_count(order()) * widest);
    const std::size_t together = room < 6 ? room : std::min<std::size_t>(room / 6 * 6, 24);
    Scratch scratch;
    for (std::size_t first = 0; first < points.size(); first += together) {
        const std::size_t count = std::min(together, points.size() - first);
        const double* outputs = scratch.run(*this, points.subspan(first, count), order());
        for (std::size_t member = 0; member < jet_size; ++member) {
            const double* own =
                outputs + (consistent() ? member * count * spline::row_size : member);
            double* row = jets + member * step + first;
            const bool scaled_only = consistent() && member > 0;
            const double scale = scaled_only ? jet_member(member, 1) : 0;
            for (std::size_t n = 0; n < count; ++n) {
                const double output = own[n * spline::row_size];
                row[n] = scaled_only ? scale * output : jet_member(member, output);
            }
        }
    }
}

std::array<Streams, jet_size> Network::streams(Point point, std::size_t order) const noexcept {
    Scratch scratch;
    const double* outputs = scratch.run(*this, {&point, 1}, order);
    const Streams scales = stream_scales(box);
    std::array<Streams, jet_size> result{};
    for (std::size_t output = 0; output < labels.size(); ++output) {
        for (std::size_t stream = 0; stream < stream_count(order); ++stream) {
            result[output][stream] = scales[stream] * outputs[stream * spline::row_size + output];
        }
    }
    return result;
}

}  // namespace fluidtab::entropy
