#include "fit/envelope_matrix.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

// These loops are most of a build's arithmetic, so they get the widest vectors there are.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define FLUIDTAB_WIDE_VECTORS __attribute__((target_clones("avx512f", "fma", "default")))
#else
#define FLUIDTAB_WIDE_VECTORS
#endif

namespace fluidtab {
namespace {

using Sides = EnvelopeMatrix::Sides;

constexpr double diagonal_shift = 1e-13;
// Rows factorised together, so that each earlier row is fetched from memory once for them all.
constexpr std::size_t panel_rows = 16;
constexpr std::size_t columns_together = 4;
constexpr std::size_t panels_per_poll = 64;

struct alignas(64) PanelColumn {
    std::array<double, panel_rows> rows;
};

// targets[n] -= the sum over k of factors[n][k] vectors[k], for vectors of `Width` doubles.
template <std::size_t Targets, std::size_t Width>
[[gnu::always_inline]] inline void subtract_sums(double* targets, const double* const* factors,
                                                 const double* vectors, std::size_t count) {
    std::array<double, Targets * Width> sums{};
    for (std::size_t k = 0; k < count; ++k) {
#pragma GCC unroll 64
        for (std::size_t n = 0; n < Targets * Width; ++n) {
            sums[n] += factors[n / Width][k] * vectors[k * Width + n % Width];
        }
    }
    for (std::size_t n = 0; n < Targets * Width; ++n) {
        targets[n] -= sums[n];
    }
}

FLUIDTAB_WIDE_VECTORS void reduce_column(PanelColumn& target, const double* factors,
                                         const PanelColumn* columns, std::size_t count) {
    subtract_sums<1, panel_rows>(target.rows.data(), &factors, columns->rows.data(), count);
}

FLUIDTAB_WIDE_VECTORS void reduce_columns(PanelColumn* targets, const double* const* factors,
                                          const PanelColumn* columns, std::size_t count) {
    subtract_sums<columns_together, panel_rows>(targets->rows.data(), factors, columns->rows.data(),
                                                count);
}

FLUIDTAB_WIDE_VECTORS void reduce_sides(Sides& target, const double* factors, const Sides* sides,
                                        std::size_t count) {
    subtract_sums<1, std::tuple_size_v<Sides>>(target.data(), &factors, sides->data(), count);
}

FLUIDTAB_WIDE_VECTORS void subtract_multiples(Sides* __restrict targets, const double* factors,
                                              Sides source, std::size_t count) {
    for (std::size_t k = 0; k < count; ++k) {
        for (std::size_t side = 0; side < source.size(); ++side) {
            targets[k][side] -= factors[k] * source[side];
        }
    }
}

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
            reduce_column(*panel(column), row_from(column, from), panel(from), to - from);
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
            reduce_columns(panel(group), factors.data(), panel(shared), group - shared);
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
    for (std::size_t row = 0; row < size(); ++row) {
        const std::size_t first = first_[row];
        reduce_sides(sides[row], row_from(row, first), &sides[first], row - first);
        scale(sides[row], *row_from(row, row));
    }
    for (std::size_t row = size(); row-- > 0;) {
        const std::size_t first = first_[row];
        scale(sides[row], *row_from(row, row));
        subtract_multiples(&sides[first], row_from(row, first), sides[row], row - first);
    }
}

}  // namespace fluidtab
