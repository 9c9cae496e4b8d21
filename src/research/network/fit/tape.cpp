#include "research/network/fit/tape.hpp"

#include <algorithm>

namespace fluidtab::entropy {
namespace {

// The chain rule of activate_vector() backwards, to second order. Each stream has `size` numbers.
void pull_through_jets(std::size_t size, const double* __restrict sums,
                       const double* __restrict slopes, double* __restrict by_value,
                       double* __restrict by_x, double* __restrict by_y, double* __restrict by_xx,
                       double* __restrict by_xy, double* __restrict by_yy) {
    for (std::size_t n = 0; n < size; ++n) {
        const double f1 = slopes[n];
        const double f2 = slopes[size + n];
        const double f3 = slopes[2 * size + n];
        const double x = sums[size + n];
        const double y = sums[2 * size + n];
        const double along_x = 2 * x * by_xx[n] + y * by_xy[n];
        const double along_y = 2 * y * by_yy[n] + x * by_xy[n];
        by_value[n] = f1 * by_value[n] +
                      f2 * (x * by_x[n] + y * by_y[n] + sums[3 * size + n] * by_xx[n] +
                            sums[4 * size + n] * by_xy[n] + sums[5 * size + n] * by_yy[n]) +
                      f3 * (x * along_x + y * along_y) / 2;
        by_x[n] = f1 * by_x[n] + f2 * along_x;
        by_y[n] = f1 * by_y[n] + f2 * along_y;
        by_xx[n] *= f1;
        by_xy[n] *= f1;
        by_yy[n] *= f1;
    }
}

}  // namespace

Tape::Tape(const Network& network)
    : network_(network), streams_(stream_count(network.order())), inputs_(2 * streams_ * capacity) {
    for (const Layer& layer : network.layers) {
        const Numbers zeros(streams_ * capacity * layer.step);
        records_.push_back({zeros, zeros, zeros, zeros, Numbers(layer.width * layer.input_step)});
    }
    refresh();
}

void Tape::refresh() {
    for (std::size_t n = 1; n < records_.size(); ++n) {
        const Layer layer = network_.layers[n];
        const double* weights = &network_.weights[layer.offset];
        double* transposed = records_[n].transposed.data();
        for (std::size_t input = 0; input < layer.inputs; ++input) {
            for (std::size_t neuron = 0; neuron < layer.width; ++neuron) {
                transposed[neuron * layer.input_step + input] =
                    weights[input * layer.step + neuron];
            }
        }
    }
}

void Tape::forward(std::span<const Point> points) {
    points_ = points.size();
    network_.seed(points, network_.order(), inputs_.data());
    for (std::size_t n = 0; n < records_.size(); ++n) {
        Record& record = records_[n];
        network_.pass(network_.layers[n], inputs_of(n), network_.order(), points_,
                      record.sums.data(), record.outputs.data(), record.slopes.data());
    }
}

std::size_t Tape::place_of(std::size_t point, std::size_t member) const {
    return point * spline::row_size +
           member * (network_.consistent() ? points_ * spline::row_size : 1);
}

Six Tape::outputs(std::size_t point) const {
    Six six;
    for (std::size_t member = 0; member < jet_size; ++member) {
        six[member] = records_.back().outputs[place_of(point, member)];
    }
    return six;
}

void Tape::backward(std::span<const Six> seeds) {
    Numbers& last = records_.back().pulls;
    std::fill_n(last.begin(), streams_ * points_ * spline::row_size, 0.0);
    for (std::size_t point = 0; point < points_; ++point) {
        for (std::size_t member = 0; member < jet_size; ++member) {
            last[place_of(point, member)] = seeds[point][member];
        }
    }
    for (std::size_t n = records_.size(); n-- > 0;) {
        const Layer& layer = network_.layers[n];
        Record& record = records_[n];
        double* pulls = record.pulls.data();
        const std::size_t size = points_ * layer.step;
        if (layer.activation != Activation::linear && network_.consistent()) {
            pull_through_jets(size, record.sums.data(), record.slopes.data(), pulls, pulls + size,
                              pulls + 2 * size, pulls + 3 * size, pulls + 4 * size,
                              pulls + 5 * size);
        } else if (layer.activation != Activation::linear) {
            std::transform(pulls, pulls + size, record.slopes.data(), pulls, std::multiplies());
        }
        if (n > 0) {
            network_.kernels->multiply({pulls, layer.step, 1, record.transposed.data(),
                                        layer.input_step, records_[n - 1].pulls.data(),
                                        layer.input_step, streams_ * points_, layer.width,
                                        layer.input_step});
        }
    }
}

void Tape::add_gradients(double* gradient) const {
    const double one = 1;
    for (std::size_t n = 0; n < records_.size(); ++n) {
        const Layer& layer = network_.layers[n];
        const double* pulls = records_[n].pulls.data();
        double* own = gradient + layer.offset;
        network_.kernels->multiply({inputs_of(n), 1, layer.input_step, pulls, layer.step, own,
                                    layer.step, layer.inputs, streams_ * points_, layer.step,
                                    true});
        network_.kernels->multiply({&one, 0, 0, pulls, layer.step, own + layer.inputs * layer.step,
                                    layer.step, 1, points_, layer.step, true});
    }
}

void Tape::write_gradient(std::size_t point, double* gradient) const {
    for (std::size_t n = 0; n < records_.size(); ++n) {
        const Layer& layer = network_.layers[n];
        const double* pulls = &records_[n].pulls[point * layer.step];
        double* own = gradient + layer.offset;
        network_.kernels->multiply({inputs_of(n) + point * layer.input_step, 1,
                                    points_ * layer.input_step, pulls, points_ * layer.step, own,
                                    layer.step, layer.inputs, streams_, layer.step});
        std::copy_n(pulls, layer.step, own + layer.inputs * layer.step);
    }
}

}  // namespace fluidtab::entropy
