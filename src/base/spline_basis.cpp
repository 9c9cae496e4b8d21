#include "base/spline_basis.hpp"

#include <algorithm>

namespace fluidtab::spline {
namespace {

using Polynomial = std::array<double, order>;

// sum += (constant + slope t) factor
void add_product(Polynomial& sum, double constant, double slope, const Polynomial& factor) {
    for (std::size_t power = 0; power < order; ++power) {
        sum[power] += constant * factor[power] + (power > 0 ? slope * factor[power - 1] : 0);
    }
}

// The Cox-de Boor recurrence on polynomials in t = x - breaks[interval].
std::array<Polynomial, order> interval_basis(std::span<const double> breaks, std::size_t interval) {
    const double start = breaks[interval];
    std::array<Polynomial, order> lower{};
    lower[0][0] = 1;
    for (std::size_t level = 1; level <= degree; ++level) {
        std::array<Polynomial, order> higher{};
        for (std::size_t n = 0; n < level; ++n) {
            const double left = knot(breaks, interval + order + n - level);
            const double right = knot(breaks, interval + order + n);
            const double scale = 1 / (right - left);
            add_product(higher[n], (right - start) * scale, -scale, lower[n]);
            add_product(higher[n + 1], (start - left) * scale, scale, lower[n]);
        }
        lower = higher;
    }
    return lower;
}

}  // namespace

double knot(std::span<const double> breaks, std::size_t index) {
    return breaks[std::min(std::max(index, degree) - degree, breaks.size() - 1)];
}

double node_position(std::span<const double> breaks, std::size_t node) {
    double sum = 0;
    for (std::size_t n = 1; n <= degree; ++n) {
        sum += knot(breaks, node + n);
    }
    return sum / degree;
}

std::vector<double> basis_matrices(std::span<const double> breaks) {
    const std::size_t intervals = breaks.size() - 1;
    std::vector<double> matrices(intervals * basis_size);
    for (std::size_t interval = 0; interval < intervals; ++interval) {
        const auto functions = interval_basis(breaks, interval);
        for (std::size_t power = 0; power < order; ++power) {
            for (std::size_t n = 0; n < order; ++n) {
                matrices[interval * basis_size + power * row_size + n] = functions[n][power];
            }
        }
    }
    return matrices;
}

CompactBasis::CompactBasis(std::span<const double> matrices) {
    for (std::size_t row = 0; row < matrices.size() / row_size; ++row) {
        const double* functions = &matrices[row * row_size];
        middle.insert(middle.end(), functions + 1, functions + degree);
        if (row % order == degree) {
            outer.insert(outer.end(), {functions[0], functions[degree]});
        }
    }
}

std::array<double, order> basis_values(std::span<const double> matrices, std::size_t interval,
                                       double offset) {
    const double* matrix = &matrices[interval * basis_size];
    std::array<double, order> values{};
    for (std::size_t power = order; power-- > 0;) {
        for (std::size_t n = 0; n < order; ++n) {
            values[n] = values[n] * offset + matrix[power * row_size + n];
        }
    }
    return values;
}

std::array<double, order> basis_slopes(std::span<const double> matrices, std::size_t interval,
                                       double offset) {
    std::array<double, order> slopes{};
    for (std::size_t power = degree; power > 0; --power) {
        const double* row = &matrices[interval * basis_size + power * row_size];
        for (std::size_t n = 0; n < order; ++n) {
            slopes[n] = slopes[n] * offset + static_cast<double>(power) * row[n];
        }
    }
    return slopes;
}

double blossom(std::array<double, order> bezier, double from, double to,
               std::span<const double> breaks, std::size_t node) {
    // De Casteljau's algorithm with a different argument at each level.
    for (std::size_t level = 1; level <= degree; ++level) {
        const double t = (knot(breaks, node + level) - from) / (to - from);
        for (std::size_t n = 0; n + level < order; ++n) {
            bezier[n] += t * (bezier[n + 1] - bezier[n]);
        }
    }
    return bezier[0];
}

}  // namespace fluidtab::spline
