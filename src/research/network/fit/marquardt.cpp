// Levenberg-Marquardt. A network's loss lies in long, curved valleys, so each step also bends with
// the residuals' second derivative along it: geodesic acceleration.
#include <algorithm>
#include <numeric>

#include "base/envelope_matrix.hpp"
#include "research/network/fit/optimiser.hpp"

namespace fluidtab::entropy {
namespace {

using Step = std::vector<double>;  // one number for each weight, in units of its scale

class Marquardt final : public Optimiser {
public:
    Marquardt(Network& network, Workers& workers)
        : network_(network),
          workers_(workers),
          places_(network.places()),
          row_step_(whole_lines(places_.size())) {
        for (const std::size_t place : places_) {
            scales_.push_back(step_scale(network.weights[place]));
        }
    }

    bool epoch(const Examples& examples, double /*progress*/, const Proceed& proceed) override {
        outputs_ = examples.outputs(network_);
        residuals_.resize(examples.size());
        for (std::size_t n = 0; n < examples.size(); ++n) {
            residuals_[n] = examples.residuals(n, outputs_[n]);
        }
        if (!form_normal_matrix(examples, proceed)) {
            return false;
        }
        const double loss = examples.loss(outputs_);
        const Step gradient = pulled_back(examples, residuals_);
        for (int tries = 0; tries < max_tries && proceed(); ++tries, damping_ *= 3) {
            const EnvelopeMatrix factor = damped_factor();
            const Step velocity = descent(factor, gradient);
            Step step = descent(factor, pulled_back(examples, bends(examples, velocity)));
            if (!(length(step) < max_bend * length(velocity))) {
                continue;
            }
            for (std::size_t n = 0; n < step.size(); ++n) {
                step[n] = velocity[n] + step[n] / 2;
            }
            Network trial = moved(step, 1);
            if (examples.loss(examples.outputs(trial)) < loss) {
                network_.weights = std::move(trial.weights);
                damping_ = std::max(damping_ / 4, 1e-16);
                return true;
            }
        }
        damping_ = first_damping;
        return false;
    }

private:
    // The sums are kept apart in this many parts, whatever the number of threads.
    static constexpr std::size_t parts = 4;
    static constexpr std::size_t panel_examples = 16;
    static constexpr std::size_t panels_per_task = 8;
    static constexpr std::size_t band_columns = 24;
    static constexpr int max_tries = 24;
    static constexpr double max_bend = 1.5;
    static constexpr double first_damping = 1e-2;
    static_assert(Tape::capacity % jet_size == 0);

    static double length(const Step& step) {
        return std::sqrt(std::inner_product(step.begin(), step.end(), step.begin(), 0.0));
    }

    Network moved(const Step& step, double share) const {
        Network network = network_;
        for (std::size_t n = 0; n < step.size(); ++n) {
            network.weights[places_[n]] += share * scales_[n] * step[n];
        }
        return network;
    }

    // Adds J^T J for some examples to the lower triangle of `sum`.
    void add_examples(const Examples& examples, std::size_t first, std::size_t end,
                      Numbers& sum) const {
        Tape tape(network_);
        Numbers panel(panel_examples * jet_size * row_step_);
        Numbers gradient(network_.weights.size());
        std::array<Point, Tape::capacity> points;
        std::array<Six, Tape::capacity> seeds;
        for (; first < end; first += panel_examples) {
            const std::size_t rows = std::min(panel_examples, end - first) * jet_size;
            for (std::size_t top = 0; top < rows; top += Tape::capacity) {
                const std::size_t count = std::min(Tape::capacity, rows - top);
                for (std::size_t n = 0; n < count; ++n) {
                    const std::size_t example = first + (top + n) / jet_size;
                    points[n] = examples.points()[example];
                    seeds[n] = examples.slopes(example, residuals_[example])[n % jet_size];
                }
                tape.forward(std::span(points).first(count));
                tape.backward(seeds);
                for (std::size_t n = 0; n < count; ++n) {
                    tape.write_gradient(n, gradient.data());
                    std::ranges::transform(places_, &panel[(top + n) * row_step_],
                                           [&](std::size_t place) { return gradient[place]; });
                }
            }
            for (std::size_t column = 0; column < row_step_; column += band_columns) {
                network_.kernels->multiply({&panel[column], 1, row_step_, &panel[column], row_step_,
                                            &sum[column * row_step_ + column], row_step_,
                                            places_.size() - column, rows,
                                            std::min(band_columns, row_step_ - column), true});
            }
        }
    }

    bool form_normal_matrix(const Examples& examples, const Proceed& proceed) {
        constexpr std::size_t per_task = panel_examples * panels_per_task;
        for (Numbers& sum : sums_) {
            sum.assign(places_.size() * row_step_, 0.0);
        }
        for (std::size_t wave = 0; wave < examples.size(); wave += parts * per_task) {
            if (!proceed()) {
                return false;
            }
            workers_.for_each(parts, [&](std::size_t part, Sampler& /*sampler*/) {
                const std::size_t first = wave + part * per_task;
                add_examples(examples, first, std::min(first + per_task, examples.size()),
                             sums_[part]);
            });
        }
        for (std::size_t part = 1; part < parts; ++part) {
            std::ranges::transform(sums_[0], sums_[part], sums_[0].begin(), std::plus());
        }
        return true;
    }

    EnvelopeMatrix damped_factor() const {
        const std::size_t size = places_.size();
        EnvelopeMatrix matrix{std::vector<std::size_t>(size, 0)};
        double trace = 0;
        for (std::size_t row = 0; row < size; ++row) {
            double* entries = &matrix.at(row, 0);
            for (std::size_t column = 0; column <= row; ++column) {
                entries[column] =
                    scales_[row] * scales_[column] * sums_[0][row * row_step_ + column];
            }
            trace += entries[row];
        }
        for (std::size_t row = 0; row < size; ++row) {
            matrix.at(row, row) += damping_ * trace / static_cast<double>(size);
        }
        matrix.factorise([] {});
        return matrix;
    }

    static Step descent(const EnvelopeMatrix& factor, Step gradient) {
        std::vector<EnvelopeMatrix::Sides> sides(gradient.size());
        for (std::size_t n = 0; n < sides.size(); ++n) {
            sides[n][0] = -gradient[n];
        }
        factor.solve(sides);
        std::ranges::transform(sides, gradient.begin(), [](const auto& row) { return row[0]; });
        return gradient;
    }

    // J^T times `pulls`, which has six numbers for each example.
    Step pulled_back(const Examples& examples, std::span<const Six> pulls) const {
        Tape tape(network_);
        Numbers gradient(network_.weights.size());
        std::array<Six, Tape::capacity> seeds;
        for (std::size_t first = 0; first < examples.size(); first += Tape::capacity) {
            const std::size_t count = std::min(Tape::capacity, examples.size() - first);
            for (std::size_t n = 0; n < count; ++n) {
                seeds[n] = examples.seed(first + n, residuals_[first + n], pulls[first + n]);
            }
            tape.forward(examples.points().subspan(first, count));
            tape.backward(seeds);
            tape.add_gradients(gradient.data());
        }
        Step own(places_.size());
        for (std::size_t n = 0; n < own.size(); ++n) {
            own[n] = scales_[n] * gradient[places_[n]];
        }
        return own;
    }

    // The residuals' second derivative along `velocity`, as a central difference.
    std::vector<Six> bends(const Examples& examples, const Step& velocity) const {
        constexpr double h = 0.1;
        std::vector<Six> all = examples.outputs(moved(velocity, h));
        const std::vector<Six> behind = examples.outputs(moved(velocity, -h));
        for (std::size_t n = 0; n < all.size(); ++n) {
            Six curvature;
            for (std::size_t k = 0; k < jet_size; ++k) {
                curvature[k] = (all[n][k] - 2 * outputs_[n][k] + behind[n][k]) / (h * h);
            }
            std::ranges::transform(examples.slopes(n, residuals_[n]), all[n].begin(),
                                   [&](const Six& row) { return dot(row, curvature); });
        }
        return all;
    }

    Network& network_;
    Workers& workers_;
    std::vector<std::size_t> places_;
    std::size_t row_step_;
    std::vector<double> scales_;
    double damping_ = first_damping;  // over the mean of the normal matrix's diagonal
    std::vector<Six> outputs_;
    std::vector<Six> residuals_;
    std::array<Numbers, parts> sums_;
};

}  // namespace

std::unique_ptr<Optimiser> make_marquardt(Network& network, Workers& workers) {
    return std::make_unique<Marquardt>(network, workers);
}

}  // namespace fluidtab::entropy
