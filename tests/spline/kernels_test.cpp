// Each instruction set's kernels against de Boor's algorithm.
#include "spline/kernels.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "base/spline_axis.hpp"
#include "base/spline_basis.hpp"
#include "spline/de_boor.hpp"

namespace fluidtab::test {
namespace {

using spline::block_size;
using spline::BlockRow;
using spline::Slot;

constexpr double kernel_round_off = 1e-12;  // on coefficients of size 1
constexpr double untouched = -777;

enum class Slope : std::uint8_t { none, by_x, by_y };

// Random coefficients on uneven knots, and a block of points that include the corners and knots.
struct RandomNet {
    explicit RandomNet(std::size_t channel_count) : channels(channel_count) {
        coefficients.resize(x_nodes * y_nodes * channels);
        for (double& coefficient : coefficients) {
            coefficient = random.uniform(-1, 1);
        }
        for (std::size_t n = 0; n < block_size; ++n) {
            x[n] = n < 16 ? x_axis.breaks()[n % 8] : random.uniform(x_axis.min(), x_axis.max());
            y[n] = n < 16 ? y_axis.breaks()[n % 10] : random.uniform(y_axis.min(), y_axis.max());
        }
        x[1] = x_axis.max();
        y[1] = y_axis.max();
        for (std::size_t n = 0; n < block_size; ++n) {
            const spline::Place in_x = x_axis.locate(x[n]);
            const spline::Place in_y = y_axis.locate(y[n]);
            spots[n] = {
                .dx = in_x.offset, .dy = in_y.offset, .ix = in_x.interval, .iy = in_y.interval};
            slots[n] = static_cast<Slot>(n * 37 % block_size);
        }
    }

    spline::Net net() const {
        return {.coefficients = coefficients.data(),
                .x_basis = x_basis.data(),
                .y_basis = y_basis.data(),
                .y_nodes = y_nodes};
    }

    double expected(std::size_t channel, double at_x, double at_y, Slope slope) const {
        Numbers rows(x_nodes);
        for (std::size_t i = 0; i < x_nodes; ++i) {
            Numbers row(y_nodes);
            for (std::size_t j = 0; j < y_nodes; ++j) {
                row[j] = coefficients[(i * y_nodes + j) * channels + channel];
            }
            rows[i] = de_boor(y_breaks, row, at_y, slope == Slope::by_y);
        }
        return static_cast<double>(de_boor(x_breaks, rows, at_x, slope == Slope::by_x));
    }

    std::size_t channels;
    Random random{6};
    std::vector<double> x_breaks = uneven_breaks(random, 7, 1e5, 1e6);
    std::vector<double> y_breaks = uneven_breaks(random, 9, -2, 0.3);
    spline::Axis x_axis{x_breaks};
    spline::Axis y_axis{y_breaks};
    std::size_t x_nodes = spline::node_count(x_axis.intervals());
    std::size_t y_nodes = spline::node_count(y_axis.intervals());
    std::vector<double> x_basis = spline::basis_matrices(x_breaks);
    std::vector<double> y_basis = spline::basis_matrices(y_breaks);
    std::vector<double> coefficients;
    std::array<double, block_size> x{};
    std::array<double, block_size> y{};
    std::array<spline::Spot, block_size> spots{};
    std::array<Slot, block_size> slots{};  // every slot once, shuffled
};

// Checks the values, or with `groups` = 3 the gradients too, and that no other slot is written.
void check_surface_kernel(spline::SurfaceKernel kernel, std::size_t channels, std::size_t groups) {
    const RandomNet data(channels);
    for (const std::size_t count : {0UL, 1UL, 7UL, 33UL, block_size}) {
        std::vector<std::vector<double>> out(groups * channels,
                                             std::vector<double>(block_size, untouched));
        std::vector<double*> columns(out.size());
        for (std::size_t column = 0; column < out.size(); ++column) {
            columns[column] = out[column].data();
        }
        kernel(data.net(), data.spots.data(), data.slots.data(), count, columns.data());

        for (std::size_t n = 0; n < block_size; ++n) {
            const Slot slot = data.slots[n];
            const std::array unit{1.0, data.x_axis.width(data.spots[slot].ix),
                                  data.y_axis.width(data.spots[slot].iy)};
            for (std::size_t column = 0; column < out.size(); ++column) {
                const std::size_t group = column / channels;
                const double expected = n < count
                                            ? data.expected(column % channels, data.x[slot],
                                                            data.y[slot], static_cast<Slope>(group))
                                            : untouched;
                ASSERT_NEAR(out[column][slot], expected, kernel_round_off / unit[group])
                    << "column " << column << ", state " << n << " of " << count;
            }
        }
    }
}

// The value and slope of the polynomial whose coefficients are `stride` apart.
std::array<double, 2> polynomial_at(const double* coefficients, std::size_t stride, double t) {
    std::array<double, 2> sum{};
    for (std::size_t power = 0; power < spline::order; ++power) {
        const auto exponent = static_cast<double>(power);
        sum[0] += coefficients[power * stride] * std::pow(t, exponent);
        sum[1] +=
            power > 0 ? exponent * coefficients[power * stride] * std::pow(t, exponent - 1) : 0;
    }
    return sum;
}

class Kernel : public testing::TestWithParam<const char*> {
protected:
    void SetUp() override {
        if (kernels == nullptr) {
            GTEST_SKIP() << "this processor cannot run " << GetParam();
        }
        ASSERT_STREQ(kernels->name, GetParam());
    }

    const spline::Kernels* kernels = spline::find_kernels(GetParam());
};

TEST_P(Kernel, Values) {
    check_surface_kernel(kernels->values4, 4, 1);
    check_surface_kernel(kernels->values2, 2, 1);
}

TEST_P(Kernel, Gradients) {
    check_surface_kernel(kernels->gradients4, 4, 3);
    check_surface_kernel(kernels->gradients2, 2, 3);
}

TEST_P(Kernel, SweepLocatesAndEvaluatesOddCells) {
    RandomNet data(4);
    data.x[20] = data.x_axis.min() - 1;
    data.y[21] = data.y_axis.max() + 1;
    data.x[22] = std::nan("");
    const std::size_t y_intervals = data.y_axis.intervals();
    std::vector<std::uint8_t> bytes(data.x_axis.intervals() * y_intervals);
    std::iota(bytes.begin(), bytes.end(), 1);
    const spline::Plane plane{data.x_axis.ruler(), data.y_axis.ruler(), bytes.data(), y_intervals};

    for (const std::size_t count : {0UL, 1UL, 5UL, block_size}) {
        std::vector<std::vector<double>> out(4, std::vector<double>(block_size, untouched));
        const std::array columns{out[0].data(), out[1].data(), out[2].data(), out[3].data()};
        std::array<spline::Spot, block_size> spots{};
        std::array<std::uint8_t, block_size> cells{};
        std::vector<Slot> unusual(block_size);
        unusual.resize(kernels->locate(plane, data.x.data(), data.y.data(), count, spots.data(),
                                       cells.data(), unusual.data()));
        kernels->sweep4(data.net(), spots.data(), cells.data(), count, columns.data());

        for (std::size_t n = 0; n < block_size; ++n) {
            const bool inside = n < count && (n < 20 || n > 22);
            const int byte = inside ? bytes[data.spots[n].ix * y_intervals + data.spots[n].iy] : 0;
            ASSERT_EQ(cells[n], byte) << n;
            ASSERT_EQ(std::count(unusual.begin(), unusual.end(), n), n < count && byte != 1) << n;
            const double skipped = n < count ? 0 : untouched;
            for (std::size_t channel = 0; channel < out.size(); ++channel) {
                const double expected =
                    byte % 2 == 1 ? data.expected(channel, data.x[n], data.y[n], Slope::none)
                                  : skipped;
                ASSERT_NEAR(out[channel][n], expected, kernel_round_off) << n << " of " << count;
            }
        }
    }
}

TEST_P(Kernel, OnePoint) {
    const RandomNet data(4);
    for (std::size_t n = 0; n < block_size; ++n) {
        std::array<double, 4> out{};
        kernels->point4(data.net(), data.spots[n], out.data());
        for (std::size_t channel = 0; channel < out.size(); ++channel) {
            ASSERT_NEAR(out[channel], data.expected(channel, data.x[n], data.y[n], Slope::none),
                        kernel_round_off);
        }
    }
}

TEST_P(Kernel, RestrictsASurfaceToALine) {
    const RandomNet data(4);
    std::vector<double> out(spline::order * block_size);
    for (std::size_t trial = 0; trial < 8; ++trial) {
        const std::size_t channel = trial / 2;
        const bool along_y = trial % 2 == 0;
        kernels->line(data.net(), channel, along_y, data.spots.data(), data.slots.data(),
                      block_size, reinterpret_cast<BlockRow*>(out.data()));
        for (std::size_t n = 0; n < block_size; ++n) {
            const Slot slot = data.slots[n];
            const spline::Axis& axis = along_y ? data.y_axis : data.x_axis;
            const std::size_t interval = along_y ? data.spots[slot].iy : data.spots[slot].ix;
            const double moved = axis.start(interval) + 0.625 * axis.width(interval);
            ASSERT_NEAR(polynomial_at(&out[n], block_size, moved - axis.start(interval))[0],
                        data.expected(channel, along_y ? data.x[slot] : moved,
                                      along_y ? moved : data.y[slot], Slope::none),
                        kernel_round_off);
        }
    }
}

TEST_P(Kernel, Curves) {
    Random random(7);
    constexpr std::size_t intervals = 5;
    constexpr std::size_t count = 77;
    std::vector<double> pieces(intervals * spline::basis_size);
    for (double& coefficient : pieces) {
        coefficient = random.uniform(-1, 1);
    }
    std::array<std::uint32_t, count> chosen{};
    std::array<double, count> offsets{};
    for (std::size_t n = 0; n < count; ++n) {
        chosen[n] = static_cast<std::uint32_t>(random.below(intervals));
        offsets[n] = random.uniform();
    }
    BlockRow out[2 * spline::lanes];
    kernels->curve(pieces.data(), chosen.data(), offsets.data(), count, out);
    for (std::size_t n = 0; n < count; ++n) {
        for (std::size_t channel = 0; channel < spline::lanes; ++channel) {
            const auto [value, slope] = polynomial_at(
                &pieces[chosen[n] * spline::basis_size + channel], spline::lanes, offsets[n]);
            ASSERT_NEAR(out[channel][n], value, kernel_round_off);
            ASSERT_NEAR(out[spline::lanes + channel][n], slope, kernel_round_off);
        }
    }
}

TEST_P(Kernel, Roots) {
    Random random(8);
    constexpr std::size_t count = 77;
    std::vector<double> polynomials(spline::order * block_size);
    BlockRow roots{};
    BlockRow offsets{};
    BlockRow steps{};
    BlockRow slopes{};
    for (std::size_t n = 0; n < count; ++n) {
        for (std::size_t power = 1; power < spline::order; ++power) {
            polynomials[power * block_size + n] = random.uniform(0.5, 1);
        }
        roots[n] = random.uniform();
        polynomials[n] = -polynomial_at(&polynomials[n], block_size, roots[n])[0];
        offsets[n] = roots[n] + random.uniform(-0.01, 0.01);
    }
    kernels->roots(reinterpret_cast<const BlockRow*>(polynomials.data()), count, offsets, steps,
                   slopes);
    for (std::size_t n = 0; n < count; ++n) {
        ASSERT_NEAR(offsets[n], roots[n], 1e-14);
        ASSERT_NEAR(steps[n], 0, 1e-12);
        ASSERT_NEAR(slopes[n], polynomial_at(&polynomials[n], block_size, roots[n])[1], 1e-10);
    }
}

INSTANTIATE_TEST_SUITE_P(Each, Kernel, testing::Values("avx512", "avx2", "portable"),
                         [](const auto& test) { return std::string(test.param); });

TEST(KernelChoice, KnowsOnlyItsOwnNames) {
    EXPECT_EQ(spline::find_kernels("neon"), nullptr);
    EXPECT_EQ(spline::find_kernels(spline::best_kernels().name), &spline::best_kernels());
}

}  // namespace
}  // namespace fluidtab::test
