#include <algorithm>
#include <numbers>
#include <numeric>

#include "research/network/fit/optimiser.hpp"

namespace fluidtab::entropy {
namespace {

class Adam final : public Optimiser {
public:
    Adam(Network& network, double rate, std::size_t batch, const Draws& draws)
        : network_(network),
          rate_(rate),
          batch_(batch),
          draws_(draws),
          tape_(network),
          gradient_(network.weights.size()),
          means_(gradient_.size()),
          squares_(gradient_.size()) {
        for (const double weight : network.weights) {
            scales_.push_back(static_cast<float>(step_scale(weight)));
        }
    }

    bool epoch(const Examples& examples, double progress, const Proceed& proceed) override {
        constexpr std::size_t guards_per_batch = 4;
        constexpr std::size_t examples_per_poll = 2048;
        const double rate = rate_ * (0.505 + 0.495 * std::cos(std::numbers::pi * progress));
        std::vector<std::size_t> order(examples.states());
        std::iota(order.begin(), order.end(), 0);
        draws_.shuffle(order);
        const std::size_t guards = examples.size() - examples.states();
        std::vector<std::size_t> batch;
        for (std::size_t first = 0; first < order.size(); first += batch_) {
            if (first % examples_per_poll < batch_ && !proceed()) {
                return false;
            }
            const auto own =
                std::span(order).subspan(first, std::min(batch_, order.size() - first));
            batch.assign(own.begin(), own.end());
            for (std::size_t n = 0; n < guards_per_batch && guards > 0; ++n) {
                batch.push_back(examples.states() + draws_.below(guards));
            }
            sum_gradients(examples, batch);
            descend(rate);
        }
        return true;
    }

private:
    void sum_gradients(const Examples& examples, std::span<const std::size_t> batch) {
        std::ranges::fill(gradient_, 0.0);
        tape_.refresh();
        std::array<Point, Tape::capacity> points;
        std::array<Six, Tape::capacity> seeds;
        for (std::size_t first = 0; first < batch.size(); first += Tape::capacity) {
            const std::size_t count = std::min(Tape::capacity, batch.size() - first);
            for (std::size_t n = 0; n < count; ++n) {
                points[n] = examples.points()[batch[first + n]];
            }
            tape_.forward(std::span(points).first(count));
            for (std::size_t n = 0; n < count; ++n) {
                const Six residuals = examples.residuals(batch[first + n], tape_.outputs(n));
                seeds[n] = examples.seed(batch[first + n], residuals, residuals);
            }
            tape_.backward(seeds);
            tape_.add_gradients(gradient_.data());
        }
    }

    // Single precision is enough for a step, and its roots and quotients are much quicker.
    void descend(double rate) {
        constexpr float mean_memory = 0.9F;
        constexpr float square_memory = 0.999F;
        constexpr float tiny = 1e-17F;  // keeps the moments of a dead neuron clear of underflow
        mean_bias_ *= mean_memory;
        square_bias_ *= square_memory;
        const auto size = static_cast<float>(rate * std::sqrt(1 - square_bias_) / (1 - mean_bias_));
        for (std::size_t n = 0; n < gradient_.size(); ++n) {
            const float slope = static_cast<float>(gradient_[n]) + tiny;
            means_[n] = mean_memory * means_[n] + (1 - mean_memory) * slope;
            squares_[n] = square_memory * squares_[n] + (1 - square_memory) * slope * slope;
            network_.weights[n] -= size * scales_[n] * means_[n] / (std::sqrt(squares_[n]) + 1e-9F);
        }
    }

    Network& network_;
    double rate_;
    std::size_t batch_;
    Draws draws_;
    Tape tape_;
    Numbers gradient_;
    std::vector<float> means_;
    std::vector<float> squares_;
    std::vector<float> scales_;
    double mean_bias_ = 1;
    double square_bias_ = 1;
};

}  // namespace

std::unique_ptr<Optimiser> make_adam(Network& network, double rate, std::size_t batch,
                                     Draws draws) {
    return std::make_unique<Adam>(network, rate, batch, draws);
}

}  // namespace fluidtab::entropy
