#include "fit/envelope_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

namespace fluidtab {
namespace {

constexpr double diagonal_shift = 1e-13;
// Rows factorised together, so that each earlier row is fetched from memory once for them all.
constexpr std::size_t panel_rows = 8;
constexpr std::size_t panels_per_poll = 128;

// Four running sums in a fixed order: vectorised, and the same on every processor.
double dot(const double* a, const double* b, std::size_t count) {
    using Double2 = double __attribute__((vector_size(16)));
    const auto load = [](const double* from) {
        Double2 pair;
        std::memcpy(&pair, from, sizeof pair);
        return pair;
    };
    Double2 sums[4] = {};
    std::size_t n = 0;
    for (; n + 8 <= count; n += 8) {
        for (std::size_t part = 0; part < 4; ++part) {
            sums[part] += load(a + n + 2 * part) * load(b + n + 2 * part);
        }
    }
    const Double2 both = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    double sum = both[0] + both[1];
    for (; n < count; ++n) {
        sum += a[n] * b[n];
    }
    return sum;
}

}  // namespace

EnvelopeMatrix::EnvelopeMatrix(std::vector<std::size_t> first_columns)
    : first_(std::move(first_columns)), start_(first_.size()) {
    std::size_t total = 0;
    for (std::size_t row = 0; row < size(); ++row) {
        start_[row] = total;
        total += row - first_[row] + 1;
    }
    entries_.resize(total);
}

void EnvelopeMatrix::factorise(const std::function<void()>& poll) {
    for (std::size_t top = 0; top < size(); top += panel_rows) {
        if (top % (panel_rows * panels_per_poll) == 0) {
            poll();
        }
        const std::size_t end = std::min(top + panel_rows, size());
        const std::size_t leftmost = *std::min_element(&first_[top], &first_[end - 1] + 1);
        for (std::size_t column = leftmost; column < end; ++column) {
            for (std::size_t row = std::max(top, column); row < end; ++row) {
                if (column < first_[row]) {
                    continue;
                }
                const std::size_t from = std::max(first_[row], first_[column]);
                double& entry = at(row, column);
                const double rest =
                    entry - dot(row_from(row, from), row_from(column, from), column - from);
                // The diagonal holds the reciprocal of the factor's own.
                entry = row == column
                            ? 1 / std::sqrt(std::max(rest, 0.0) + diagonal_shift * entry + 1e-300)
                            : rest * at(column, column);
            }
        }
    }
}

void EnvelopeMatrix::solve(std::span<double> sides, std::size_t count) const {
    const auto subtract = [&](std::size_t to, double factor, std::size_t from) {
        for (std::size_t side = 0; side < count; ++side) {
            sides[to * count + side] -= factor * sides[from * count + side];
        }
    };
    const auto divide = [&](std::size_t row) {
        for (std::size_t side = 0; side < count; ++side) {
            sides[row * count + side] *= *row_from(row, row);
        }
    };
    for (std::size_t row = 0; row < size(); ++row) {
        for (std::size_t column = first_[row]; column < row; ++column) {
            subtract(row, *row_from(row, column), column);
        }
        divide(row);
    }
    for (std::size_t row = size(); row-- > 0;) {
        divide(row);
        for (std::size_t column = first_[row]; column < row; ++column) {
            subtract(column, *row_from(row, column), row);
        }
    }
}

}  // namespace fluidtab
