// Splines of several channels over the pressure coordinate and a fraction.
#pragma once

#include <array>
#include <span>

#include "fluidtab/info.hpp"
#include "table/local_state.hpp"
#include "table/mixture/basis.hpp"

namespace fluidtab::mixtures {

/// Traces of a light or a heavy component act within about Pr of the bubble or the dew line.
enum class Trace : std::uint8_t { light, heavy };
inline constexpr std::array traces{Trace::light, Trace::heavy};

/// The fraction f, stretched at one end: f / (f + (1 - f) Pr), or the same with 1/Pr.
Dual stretched(Trace trace, Dual fraction, Dual Pr) noexcept;
/// The inverse of stretched().
double unstretched(Trace trace, double stretched_fraction, double Pr) noexcept;

/// A pressure's place in a layer.
struct Row {
    Stencil x;
    double Pr;
};

class Patch {
public:
    /// Coefficients as [x node][y node][channel].
    using Coefficients = std::span<const double>;

    /// A place in a patch, which must outlive it. Derivatives are by x and by the fraction.
    class Point {
    public:
        Point() = default;
        Point(const Patch& patch, const Row& row, double fraction) noexcept
            : patch_(&patch), row_(row), y_(patch.y_.at(fraction)), fraction_(fraction) {}

        const Row& row() const noexcept { return row_; }
        double fraction() const noexcept { return fraction_; }

        template <std::size_t Count>
        std::array<Dual, Count> values(std::size_t first) const noexcept {
            std::array<Dual, Count> result = patch_->sum<Count>(patch_->plain_, row_.x, y_, first);
            if (patch_->corrected_) [[unlikely]] {
                correct(first, result);
            }
            return result;
        }
        Dual value(std::size_t channel) const noexcept { return values<1>(channel)[0]; }

    private:
        void correct(std::size_t first, std::span<Dual> values) const noexcept;

        const Patch* patch_;
        Row row_;
        Stencil y_;
        double fraction_;
    };

    /// A correction lies over the stretched fraction, holds what `plain` misses, and fades away
    /// from its end. Either may be empty. The coefficients must outlive the patch.
    Patch(Basis y, std::size_t channels, Coefficients plain,
          std::array<Coefficients, 2> corrections = {});

    /// A channel's values at the fractions 0 and 1.
    Interval edges(const Row& row, std::size_t channel) const noexcept;
    /// Where a channel, which rises between those `edges`, has `value`; or else the nearer edge.
    Point find(const Row& row, std::size_t channel, double value, Interval edges) const noexcept;

private:
    template <std::size_t Count>
    std::array<Dual, Count> sum(Coefficients grid, const Stencil& x, const Stencil& y,
                                std::size_t first) const noexcept {
        using Sums = std::array<double, Count>;
        Sums value{};
        Sums by_x{};
        Sums by_y{};
        for (std::size_t i = 0; i < spline::order; ++i) {
            const double* node = &grid[(x.first + i) * row_size_ + y.first * channels_ + first];
            Sums row{};
            Sums row_slope{};
            for (std::size_t j = 0; j < spline::order; ++j) {
                for (std::size_t n = 0; n < Count; ++n) {
                    row[n] += y.value[j] * node[j * channels_ + n];
                    row_slope[n] += y.slope[j] * node[j * channels_ + n];
                }
            }
            for (std::size_t n = 0; n < Count; ++n) {
                value[n] += x.value[i] * row[n];
                by_x[n] += x.slope[i] * row[n];
                by_y[n] += x.value[i] * row_slope[n];
            }
        }
        std::array<Dual, Count> result;
        for (std::size_t n = 0; n < Count; ++n) {
            result[n] = {value[n], by_x[n], by_y[n]};
        }
        return result;
    }

    Basis y_;
    std::size_t channels_;
    std::size_t row_size_;
    Coefficients plain_;
    std::array<Coefficients, 2> corrections_;
    bool corrected_;
};

}  // namespace fluidtab::mixtures
