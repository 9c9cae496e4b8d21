#include "fit/mixture/interpolation.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace fluidtab::mixtures {
namespace {

// A square system with a right-hand side per channel. The matrices here are banded, and either
// totally positive or nearly diagonally dominant, so elimination skips zeros and needs no pivoting.
class BandedSystem {
public:
    BandedSystem(std::size_t size, std::vector<double> right)
        : size_(size),
          channels_(right.size() / size),
          matrix_(size * size),
          right_(std::move(right)) {}

    double& at(std::size_t row, std::size_t column) { return matrix_[row * size_ + column]; }

    std::vector<double> solve() && {
        for (std::size_t pivot = 0; pivot < size_; ++pivot) {
            const double diagonal = at(pivot, pivot);
            for (std::size_t column = pivot; column < size_; ++column) {
                at(pivot, column) /= diagonal;
            }
            for (std::size_t channel = 0; channel < channels_; ++channel) {
                right_[pivot * channels_ + channel] /= diagonal;
            }
            for (std::size_t row = pivot + 1; row < size_; ++row) {
                eliminate(row, pivot);
            }
        }
        for (std::size_t pivot = size_; pivot-- > 0;) {
            for (std::size_t row = 0; row < pivot; ++row) {
                eliminate(row, pivot);
            }
        }
        return std::move(right_);
    }

private:
    void eliminate(std::size_t row, std::size_t pivot) {
        const double factor = at(row, pivot);
        if (factor == 0) {
            return;
        }
        for (std::size_t column = pivot; column < size_; ++column) {
            at(row, column) -= factor * at(pivot, column);
        }
        for (std::size_t channel = 0; channel < channels_; ++channel) {
            right_[row * channels_ + channel] -= factor * right_[pivot * channels_ + channel];
        }
    }

    std::size_t size_;
    std::size_t channels_;
    std::vector<double> matrix_;
    std::vector<double> right_;
};

// The slopes of the chords, as [interval][channel].
std::vector<double> chord_slopes(std::span<const double> x, std::span<const double> values) {
    const std::size_t channels = values.size() / x.size();
    std::vector<double> chords(values.size() - channels);
    for (std::size_t n = 0; n < chords.size(); ++n) {
        chords[n] = (values[n + channels] - values[n]) / (x[n / channels + 1] - x[n / channels]);
    }
    return chords;
}

// Second derivatives are continuous, and so is the third at the second and the last but one site.
std::vector<double> not_a_knot_slopes(std::span<const double> x, std::span<const double> chords) {
    const std::size_t last = x.size() - 1;
    const std::size_t channels = chords.size() / last;
    // Row n of the system, whose right-hand side weighs the chords `left` and `left` + 1.
    struct Equation {
        std::size_t left;
        std::array<double, 2> on_chords;
        std::array<double, 3> on_slopes;  // n - 1, n and n + 1
    };
    const auto equation = [&](std::size_t n) -> Equation {
        const std::size_t left = std::clamp<std::size_t>(n, 1, last - 1) - 1;
        const double a = x[left + 1] - x[left];
        const double b = x[left + 2] - x[left + 1];
        if (n == 0) {
            return {left, {(3 * a + 2 * b) * b / (a + b), a * a / (a + b)}, {0, b, a + b}};
        }
        if (n == last) {
            return {left, {b * b / (a + b), (3 * b + 2 * a) * a / (a + b)}, {a + b, a, 0}};
        }
        return {left, {3 * b, 3 * a}, {b, 2 * (a + b), a}};
    };
    std::vector<double> right(x.size() * channels);
    for (std::size_t n = 0; n < right.size(); ++n) {
        const Equation row = equation(n / channels);
        const std::size_t chord = row.left * channels + n % channels;
        right[n] = row.on_chords[0] * chords[chord] + row.on_chords[1] * chords[chord + channels];
    }
    BandedSystem system(x.size(), std::move(right));
    for (std::size_t n = 0; n <= last; ++n) {
        for (std::size_t column = n == 0 ? 0 : n - 1; column <= std::min(n + 1, last); ++column) {
            system.at(n, column) = equation(n).on_slopes[column + 1 - n];
        }
    }
    return std::move(system).solve();
}

// Akima's mean of the chords on each side, with |sum|/2 added to each weight against overshoot.
std::vector<double> makima_slopes(std::size_t sites, std::span<const double> chords) {
    const std::size_t channels = chords.size() / (sites - 1);
    const auto weight = [](double a, double b) { return std::abs(a - b) + std::abs(a + b) / 2; };
    std::vector<double> slopes(sites * channels);
    std::vector<double> d(sites + 3);  // with two chords extrapolated beyond each end
    for (std::size_t channel = 0; channel < channels; ++channel) {
        for (std::size_t n = 0; n + 1 < sites; ++n) {
            d[n + 2] = chords[n * channels + channel];
        }
        for (std::size_t n = 0; n < 2; ++n) {
            d[1 - n] = 2 * d[2 - n] - d[3 - n];
            d[sites + 1 + n] = 2 * d[sites + n] - d[sites - 1 + n];
        }
        for (std::size_t n = 0; n < sites; ++n) {
            const double of_left = weight(d[n + 3], d[n + 2]);
            const double of_right = weight(d[n + 1], d[n]);
            const double sum = of_left + of_right;
            slopes[n * channels + channel] =
                sum == 0 ? 0 : (of_left * d[n + 1] + of_right * d[n + 2]) / sum;
        }
    }
    return slopes;
}

// A quintic has five more coefficients than intervals, so two sites at each end are no breaks.
std::vector<double> breaks_for(Interpolant interpolant, std::vector<double> sites) {
    if (interpolant == Interpolant::quintic) {
        sites.erase(sites.end() - 3, sites.end() - 1);
        sites.erase(sites.begin() + 1, sites.begin() + 3);
    }
    return sites;
}

}  // namespace

Interpolator::Interpolator(Interpolant interpolant, std::vector<double> sites)
    : interpolant_(interpolant),
      sites_(std::move(sites)),
      basis_(form_of(interpolant), breaks_for(interpolant, sites_)) {}

std::vector<double> Interpolator::coefficients(std::span<const double> places,
                                               std::vector<double> values) const {
    if (interpolant_ == Interpolant::quintic) {
        BandedSystem system(sites_.size(), std::move(values));
        for (std::size_t n = 0; n < places.size(); ++n) {
            const Stencil stencil = basis_.at(places[n]);
            std::copy(stencil.value.begin(), stencil.value.end(), &system.at(n, stencil.first));
        }
        return std::move(system).solve();
    }

    const std::vector<double> chords = chord_slopes(sites_, values);
    const std::vector<double> slopes = interpolant_ == Interpolant::makima
                                           ? makima_slopes(sites_.size(), chords)
                                           : not_a_knot_slopes(sites_, chords);
    const std::size_t channels = values.size() / sites_.size();
    std::vector<double> result(basis_.nodes() * channels);
    for (std::size_t n = 0; n < sites_.size(); ++n) {
        std::copy_n(&values[n * channels], channels, &result[2 * n * channels]);
        std::copy_n(&slopes[n * channels], channels, &result[(2 * n + 1) * channels]);
    }
    return result;
}

}  // namespace fluidtab::mixtures
