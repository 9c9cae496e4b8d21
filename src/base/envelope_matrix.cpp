#include "base/envelope_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/vector_products.hpp"

namespace fluidtab {
namespace {

static_assert(std::tuple_size_v<EnvelopeMatrix::Sides> == VectorProducts::short_size);

constexpr double diagonal_shift = 1e-13;
// Rows factorised together, so that each earlier row is fetched from memory once for them all.
constexpr std::size_t panel_rows = VectorProducts::long_size;
constexpr std::size_t columns_together = VectorProducts::group;
constexpr std::size_t panels_per_poll = 64;

struct alignas(64) PanelColumn {
    std::array<double, panel_rows> rows;
};

template <std::size_t Size>
void scale(std::array<double, Size>& values, double factor) {
    for (double& value : values) {
        value *= factor;
    }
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

// Left-looking Cholesky on the rows from `top`, which are held by columns meanwhile. The diagonal
// takes the reciprocal of the factor's own.
void EnvelopeMatrix::factorise_panel(std::size_t top) {
    const std::size_t end = std::min(top + panel_rows, size());
    const std::size_t left = *std::min_element(&first_[top], &first_[end - 1] + 1);
    const VectorProducts& products = vector_products();
    std::vector<PanelColumn> storage(end - left);
    const auto panel = [&](std::size_t column) { return &storage[column - left]; };
    for (std::size_t row = top; row < end; ++row) {
        for (std::size_t column = first_[row]; column <= row; ++column) {
            panel(column)->rows[row - top] = at(row, column);
        }
    }
    const auto reduce = [&](std::size_t column, std::size_t from, std::size_t to) {
        from = std::max({from, first_[column], left});
        if (from < to) {
            const double* factors = row_from(column, from);
            products.reduce_long(panel(column)->rows.data(), &factors, panel(from)->rows.data(),
                                 to - from);
        }
    };

    for (std::size_t group = left; group < top; group += columns_together) {
        const std::size_t group_end = std::min(group + columns_together, top);
        std::size_t shared =
            std::clamp(*std::max_element(&first_[group], &first_[group_end]), left, group);
        if (group_end - group == columns_together && shared < group) {
            std::array<const double*, columns_together> factors{};
            for (std::size_t n = 0; n < columns_together; ++n) {
                factors[n] = row_from(group + n, shared);
            }
            products.reduce_group(panel(group)->rows.data(), factors.data(),
                                  panel(shared)->rows.data(), group - shared);
        } else {
            shared = group;
        }
        for (std::size_t column = group; column < group_end; ++column) {
            reduce(column, left, shared);
            reduce(column, group, column);
            scale(panel(column)->rows, at(column, column));
        }
    }

    for (std::size_t row = top; row < end; ++row) {
        for (std::size_t column = first_[row]; column < row; ++column) {
            at(row, column) = panel(column)->rows[row - top];
        }
        reduce(row, left, row);
        const double rest = std::max(panel(row)->rows[row - top], 0.0);
        at(row, row) = 1 / std::sqrt(rest + diagonal_shift * at(row, row) + 1e-300);
        scale(panel(row)->rows, at(row, row));
    }
}

void EnvelopeMatrix::factorise(const std::function<void()>& poll) {
    for (std::size_t top = 0; top < size(); top += panel_rows) {
        if (top % (panel_rows * panels_per_poll) == 0) {
            poll();
        }
        factorise_panel(top);
    }
}

void EnvelopeMatrix::solve(std::span<Sides> sides) const {
    const VectorProducts& products = vector_products();
    for (std::size_t row = 0; row < size(); ++row) {
        const std::size_t first = first_[row];
        const double* factors = row_from(row, first);
        products.reduce_short(sides[row].data(), &factors, sides[first].data(), row - first);
        scale(sides[row], *row_from(row, row));
    }
    for (std::size_t row = size(); row-- > 0;) {
        const std::size_t first = first_[row];
        scale(sides[row], *row_from(row, row));
        products.spread_short(sides[first].data(), row_from(row, first), sides[row].data(),
                              row - first);
    }
}

}  // namespace fluidtab
