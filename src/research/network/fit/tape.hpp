// Back-propagation: the gradient of a network's six numbers by its weights. Those numbers are its
// six outputs, or its one output with the first and second derivatives by the scaled inputs.
#pragma once

#include "research/entropy/fit/targets.hpp"
#include "research/network/network.hpp"

namespace fluidtab::entropy {

class Tape {
public:
    static constexpr std::size_t capacity = 24;  ///< points at a time

    /// The network must outlive the tape.
    explicit Tape(const Network& network);
    /// To call after the network's weights change, before backward().
    void refresh();

    void forward(std::span<const Point> points);
    Six outputs(std::size_t point) const;

    /// Prepares the gradients of dot(seeds[n], outputs(n)), for the points of the last forward().
    void backward(std::span<const Six> seeds);
    /// Adds their sum to `gradient`, which is laid out like the network's weights.
    void add_gradients(double* gradient) const;
    /// Writes one of them in that layout.
    void write_gradient(std::size_t point, double* gradient) const;

private:
    // Arrays are [stream][point][neuron].
    struct Record {
        Numbers sums;
        Numbers outputs;
        Numbers slopes;      // of the activation
        Numbers pulls;       // the gradient by the outputs, and then by the sums
        Numbers transposed;  // the weights, [neuron][input]
    };

    const double* inputs_of(std::size_t layer) const {
        return layer == 0 ? inputs_.data() : records_[layer - 1].outputs.data();
    }
    std::size_t place_of(std::size_t point, std::size_t member) const;

    const Network& network_;
    std::size_t streams_;
    std::size_t points_ = 0;
    Numbers inputs_;
    std::vector<Record> records_;
};

}  // namespace fluidtab::entropy
