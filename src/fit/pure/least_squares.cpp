#include "fit/pure/least_squares.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/envelope_matrix.hpp"

namespace fluidtab {
namespace {

using spline::order;

constexpr std::size_t stencil_size = order * order;
constexpr std::size_t none = static_cast<std::size_t>(-1);
constexpr int solution_passes = 2;  // the second solves for the residual

// The unknowns' numbers, and the shape of their normal equations.
struct Numbering {
    std::vector<std::size_t> of_node;
    std::vector<std::size_t> first_columns;
    double work = 0;

    Numbering(const TensorSpline& spline, bool by_columns) : of_node(spline.nodes.size(), none) {
        const std::size_t outer = by_columns ? spline.x_nodes() : spline.y_nodes();
        const std::size_t inner = by_columns ? spline.y_nodes() : spline.x_nodes();
        const auto node = [&](std::size_t a, std::size_t b) {
            return by_columns ? spline.node(a, b) : spline.node(b, a);
        };
        const auto back = [](std::size_t n) {
            return std::max(n, spline::degree) - spline::degree;
        };
        for (std::size_t a = 0; a < outer; ++a) {
            for (std::size_t b = 0; b < inner; ++b) {
                if (spline.nodes[node(a, b)] != Node::free) {
                    continue;
                }
                const std::size_t number = of_node[node(a, b)] = first_columns.size();
                std::size_t first = number;
                for (std::size_t near_a = back(a); near_a <= a; ++near_a) {
                    for (std::size_t near_b = back(b); near_b < std::min(b + order, inner);
                         ++near_b) {
                        first = std::min(first, of_node[node(near_a, near_b)]);
                    }
                }
                first_columns.push_back(first);
                work += static_cast<double>((number - first) * (number - first));
            }
        }
    }
};

// A weighted third difference of four nodes in a line.
struct Penalty {
    std::array<std::size_t, 4> nodes;
    std::array<double, 4> weights;
};

// The weight of the data around each node.
std::vector<double> local_weights(const TensorSpline& spline, std::span<const Datum> data) {
    std::vector<double> weights(spline.nodes.size());
    double least = HUGE_VAL;
    for (const Datum& datum : data) {
        const std::size_t i = spline.x.locate(datum.x).interval;
        const std::size_t j = spline.y.locate(datum.y).interval;
        for (std::size_t n = 0; n < stencil_size; ++n) {
            double& weight = weights[spline.node(i + n / order, j + n % order)];
            weight = std::max(weight, datum.weight);
        }
        least = std::min(least, datum.weight);
    }
    std::replace(weights.begin(), weights.end(), 0.0, least);
    return weights;
}

std::vector<Penalty> penalties(const TensorSpline& spline, std::span<const Datum> data,
                               double smoothing) {
    const std::vector<double> local = local_weights(spline, data);
    std::vector<Penalty> result;
    const auto add = [&](std::size_t first, std::size_t stride, std::array<double, 4> weights) {
        Penalty penalty{{first, first + stride, first + 2 * stride, first + 3 * stride}, weights};
        double scale = HUGE_VAL;
        for (const std::size_t node : penalty.nodes) {
            if (spline.nodes[node] == Node::unused) {
                return;
            }
            scale = std::min(scale, local[node]);
        }
        const bool raised = stride != 1 && !spline.x_smoothing.empty();
        scale *= std::max(smoothing, raised ? spline.x_smoothing[first] : 0);
        for (double& weight : penalty.weights) {
            weight *= scale;
        }
        result.push_back(penalty);
    };
    for (std::size_t i = 0; i + 3 < spline.x_nodes(); ++i) {
        const auto weights = third_difference(spline.x, i);
        for (std::size_t j = 0; j < spline.y_nodes(); ++j) {
            add(spline.node(i, j), spline.y_nodes(), weights);
        }
    }
    for (std::size_t j = 0; j + 3 < spline.y_nodes(); ++j) {
        const auto weights = third_difference(spline.y, j);
        for (std::size_t i = 0; i < spline.x_nodes(); ++i) {
            add(spline.node(i, j), 1, weights);
        }
    }
    return result;
}

class NormalEquations {
public:
    NormalEquations(TensorSpline& spline, std::span<const Datum> data, double smoothing)
        : spline_(spline),
          data_(data),
          penalties_(penalties(spline, data, smoothing)),
          numbering_(
              std::min(Numbering(spline, true), Numbering(spline, false),
                       [](const Numbering& a, const Numbering& b) { return a.work < b.work; })),
          matrix_(numbering_.first_columns) {
        add_data();
        for (const Penalty& penalty : penalties_) {
            add_block(penalty.nodes, [&](std::size_t a, std::size_t b) {
                return penalty.weights[a] * penalty.weights[b];
            });
        }
    }

    void factorise(const std::function<void()>& poll) { matrix_.factorise(poll); }

    // Solves for the change that the present residuals call for, and makes it.
    void improve() {
        const std::size_t channels = spline_.channels;
        std::vector<EnvelopeMatrix::Sides> step(matrix_.size());
        for (const Datum& datum : data_) {
            const TensorSpline::Stencil stencil = stencil_of(datum);
            const double weight = squared_weight(datum);
            ChannelValues pull = spline_.values(stencil);
            for (std::size_t channel = 0; channel < channels; ++channel) {
                pull[channel] = weight * (datum.values[channel] - pull[channel]);
            }
            spread(stencil, pull, step);
        }
        for (const Penalty& penalty : penalties_) {
            ChannelValues pull{};
            for (std::size_t n = 0; n < penalty.nodes.size(); ++n) {
                for (std::size_t channel = 0; channel < channels; ++channel) {
                    pull[channel] -= penalty.weights[n] *
                                     spline_.coefficients[penalty.nodes[n] * channels + channel];
                }
            }
            spread(penalty, pull, step);
        }
        matrix_.solve(step);
        for (std::size_t node = 0; node < spline_.nodes.size(); ++node) {
            const std::size_t number = numbering_.of_node[node];
            for (std::size_t channel = 0; number != none && channel < channels; ++channel) {
                spline_.coefficients[node * channels + channel] += step[number][channel];
            }
        }
    }

private:
    TensorSpline::Stencil stencil_of(const Datum& datum) const {
        using enum TensorSpline::Of;
        return spline_.stencil(datum.x, datum.y, datum.slope_length > 0 ? x_slope : value);
    }

    // A slope that counts over very many cells would swamp the values in round-off.
    double squared_weight(const Datum& datum) const {
        double weight = datum.weight;
        if (datum.slope_length > 0) {
            weight *= std::min(datum.slope_length,
                               10 * spline_.x.width(spline_.x.locate(datum.x).interval));
        }
        return weight * weight;
    }

    template <class Row>
    void spread(const Row& row, const ChannelValues& pull,
                std::span<EnvelopeMatrix::Sides> step) const {
        for (std::size_t n = 0; n < row.nodes.size(); ++n) {
            const std::size_t number = numbering_.of_node[row.nodes[n]];
            for (std::size_t channel = 0; number != none && channel < max_channels; ++channel) {
                step[number][channel] += row.weights[n] * pull[channel];
            }
        }
    }

    // `entry` is asked only for a >= b.
    template <std::size_t Size, class Entry>
    void add_block(const std::array<std::size_t, Size>& nodes, Entry entry) {
        for (std::size_t a = 0; a < Size; ++a) {
            const std::size_t row = numbering_.of_node[nodes[a]];
            for (std::size_t b = 0; row != none && b <= a; ++b) {
                if (const std::size_t column = numbering_.of_node[nodes[b]]; column != none) {
                    matrix_.at(std::max(row, column), std::min(row, column)) += entry(a, b);
                }
            }
        }
    }

    // Sums each run of data in one cell in a small dense block first.
    void add_data() {
        std::array<std::array<double, stencil_size>, stencil_size> block{};
        TensorSpline::Stencil cell{};
        const auto flush = [&] {
            add_block(cell.nodes, [&](std::size_t a, std::size_t b) { return block[a][b]; });
            block = {};
        };
        for (const Datum& datum : data_) {
            const TensorSpline::Stencil stencil = stencil_of(datum);
            const double weight = squared_weight(datum);
            if (&datum != data_.data() && stencil.nodes[0] != cell.nodes[0]) {
                flush();
            }
            cell = stencil;
            for (std::size_t a = 0; a < stencil_size; ++a) {
                const double factor = weight * stencil.weights[a];
                for (std::size_t b = 0; b <= a; ++b) {
                    block[a][b] += factor * stencil.weights[b];
                }
            }
        }
        flush();
    }

    TensorSpline& spline_;
    std::span<const Datum> data_;
    std::vector<Penalty> penalties_;
    Numbering numbering_;
    EnvelopeMatrix matrix_;
};

}  // namespace

std::array<double, 4> third_difference(const spline::Axis& axis, std::size_t first_node) {
    std::array<double, 4> at{};
    for (std::size_t n = 0; n < 4; ++n) {
        at[n] = spline::node_position(axis.breaks(), first_node + n);
    }
    std::array<double, 4> weights{1, 1, 1, 1};
    for (std::size_t n = 0; n < 4; ++n) {
        for (std::size_t other = 0; other < 4; ++other) {
            weights[n] *= n == other ? 1 : (at[3] - at[0]) / (at[n] - at[other]);
        }
    }
    const double length =
        std::sqrt(std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0));
    for (double& weight : weights) {
        weight /= length;
    }
    return weights;
}

TensorSpline::TensorSpline(std::span<const double> x_breaks, std::span<const double> y_breaks,
                           std::size_t channel_count)
    : x(x_breaks),
      y(y_breaks),
      x_basis(spline::basis_matrices(x_breaks)),
      y_basis(spline::basis_matrices(y_breaks)),
      channels(channel_count),
      nodes(x_nodes() * y_nodes(), Node::unused),
      coefficients(nodes.size() * channels) {}

TensorSpline::Stencil TensorSpline::stencil(double at_x, double at_y, Of what) const {
    const core::Coordinate<double> along_x = x.locate(at_x);
    const core::Coordinate<double> along_y = y.locate(at_y);
    const auto x_weights = (what == Of::x_slope ? spline::basis_slopes : spline::basis_values)(
        x_basis, along_x.interval, along_x.offset);
    const auto y_weights = (what == Of::y_slope ? spline::basis_slopes : spline::basis_values)(
        y_basis, along_y.interval, along_y.offset);
    Stencil result;
    for (std::size_t i = 0; i < order; ++i) {
        const std::size_t first = node(along_x.interval + i, along_y.interval);
        for (std::size_t j = 0; j < order; ++j) {
            result.nodes[i * order + j] = first + j;
            result.weights[i * order + j] = x_weights[i] * y_weights[j];
        }
    }
    return result;
}

ChannelValues TensorSpline::values(const Stencil& stencil) const {
    ChannelValues sums{};
    for (std::size_t channel = 0; channel < channels; ++channel) {
        double sum = 0;
        for (std::size_t n = 0; n < stencil_size; ++n) {
            sum += stencil.weights[n] * coefficients[stencil.nodes[n] * channels + channel];
        }
        sums[channel] = sum;
    }
    return sums;
}

void TensorSpline::use_cell(std::size_t i, std::size_t j) {
    for (std::size_t n = 0; n < stencil_size; ++n) {
        nodes[node(i + n / order, j + n % order)] = Node::free;
    }
}

void fit_least_squares(TensorSpline& spline, std::span<const Datum> data, double smoothing,
                       const std::function<void()>& poll) {
    if (data.empty()) {
        return;
    }
    NormalEquations equations(spline, data, smoothing);
    equations.factorise(poll);
    for (int pass = 0; pass < solution_passes; ++pass) {
        equations.improve();
    }
}

}  // namespace fluidtab
