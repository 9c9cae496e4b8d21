#include "research/grid/grid_interpolants.hpp"
#include "table/saturation.hpp"

namespace fluidtab::plane {
namespace {

// On a piece, with t from 0 to 1, the outer B-splines are before (1 - t)^2 and after t^2.
struct QuadraticPiece {
    QuadraticPiece(const spline::Axis& knots, std::size_t piece)
        : width(knots.width(piece)),
          before(piece == 0 ? 1 : width / (width + knots.width(piece - 1))),
          after(piece + 1 == knots.intervals() ? 1 : width / (width + knots.width(piece + 1))) {}

    double width;
    double before;
    double after;
};

class BiquadraticInterpolant final : public Interpolant {
public:
    explicit BiquadraticInterpolant(const Archive& archive)
        : x_(read_axis(archive, "biquadratic.x")),
          y_(read_axis(archive, "biquadratic.y")),
          cells_(archive.array<Zones>("biquadratic.cells", x_.intervals() * y_.intervals())),
          net_(archive.array<Channels>("biquadratic.net",
                                       (x_.intervals() + 2) * (y_.intervals() + 2))) {}

    bool read(const Coordinates& place, std::size_t channels, Cursor& /*cursor*/,
              Reading& reading) const noexcept override {
        const core::Coordinate<double> x = locate(x_, place.x);
        const core::Coordinate<double> y = locate(y_, place.y);
        if (cells_[x.interval * y_.intervals() + y.interval] == 0) {
            return false;
        }
        blend([&](std::size_t i) { return row(x.interval + i) + y.interval; },
              quadratic_weights(x_, x), quadratic_weights(y_, y), channels, reading);
        return true;
    }

    // Along y a piece is a parabola. Its root names the next piece to try, until it lies within.
    bool solve_for_y(Coordinates& place, std::size_t channel, double value,
                     Cursor& /*cursor*/) const noexcept override {
        const core::Coordinate<double> x = locate(x_, place.x);
        const Weights<3> across = quadratic_weights(x_, x);
        std::size_t piece = locate(y_, place.y).interval;
        for (int tries = 0; tries < 8; ++tries) {
            std::array<double, 3> c{};
            for (std::size_t i = 0; i < 3; ++i) {
                for (std::size_t j = 0; j < 3; ++j) {
                    c[j] += across.value[i] * row(x.interval + i)[piece + j][channel];
                }
            }
            // 0 = A t^2 + B t + C, solved in the form that does not cancel.
            const QuadraticPiece shape(y_, piece);
            const double low = shape.before * (c[0] - c[1]);
            const double A = low + shape.after * (c[2] - c[1]);
            const double B = -2 * low;
            const double C = low + (c[1] - value);
            const double root = std::sqrt(std::max(B * B - 4 * A * C, 0.0));
            const double y = y_.start(piece) - shape.width * 2 * C / (B + std::copysign(root, B));
            const std::size_t next = y_.locate(y).interval;
            if (next == piece) {
                place.y = (y - y_.min()) / (y_.max() - y_.min());
                return true;
            }
            piece = next;
        }
        return false;
    }

private:
    static core::Coordinate<double> locate(const spline::Axis& knots, double at) {
        return knots.locate(knots.min() + at * (knots.max() - knots.min()));
    }
    const Channels* row(std::size_t i) const { return &net_[i * (y_.intervals() + 2)]; }

    spline::Axis x_;
    spline::Axis y_;
    std::span<const Zones> cells_;
    std::span<const Channels> net_;  // the coefficients of the B-splines
};

}  // namespace

Weights<3> quadratic_weights(const spline::Axis& knots, core::Coordinate<double> place) noexcept {
    const QuadraticPiece shape(knots, place.interval);
    const double t = place.offset / shape.width;
    const double rate = 2 * (knots.max() - knots.min()) / shape.width;
    const double low = shape.before * (1 - t);
    const double high = shape.after * t;
    return {{low * (1 - t), 1 - low * (1 - t) - high * t, high * t},
            {-rate * low, rate * (low - high), rate * high}};
}

std::unique_ptr<const Interpolant> open_biquadratic(const Archive& archive, const Info& /*info*/,
                                                    const SeedPoints& /*seed_points*/) {
    return std::make_unique<BiquadraticInterpolant>(archive);
}

}  // namespace fluidtab::plane
