// A symmetric positive definite matrix whose rows start at different columns, and its Cholesky
// factor. The normal equations of a spline on a curved domain have this shape: the factor fills
// the envelope and nothing else, so no sparse bookkeeping is needed.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace fluidtab {

class EnvelopeMatrix {
public:
    /// One row of several right-hand sides.
    using Sides = std::array<double, 8>;

    /// All zeros. Row i holds the columns first_columns[i] to i.
    explicit EnvelopeMatrix(std::vector<std::size_t> first_columns);

    std::size_t size() const { return first_.size(); }
    /// `column` must lie in the row's envelope.
    double& at(std::size_t row, std::size_t column) {
        return entries_[start_[row] + column - first_[row]];
    }

    /// Replaces the matrix by its factor. A diagonal shift near round-off keeps that possible for
    /// a singular matrix; solving again for the residual removes its effect. `poll` is called now
    /// and then, and may throw.
    void factorise(const std::function<void()>& poll);

    /// Solves in place.
    void solve(std::span<Sides> sides) const;

private:
    void factorise_panel(std::size_t top);
    const double* row_from(std::size_t row, std::size_t column) const {
        return &entries_[start_[row] + column - first_[row]];
    }

    std::vector<std::size_t> first_;
    std::vector<std::size_t> start_;
    std::vector<double> entries_;
};

}  // namespace fluidtab
