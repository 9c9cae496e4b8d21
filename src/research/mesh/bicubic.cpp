#include "research/mesh/bicubic.hpp"

#include <cstring>

#include "fluidtab/table.hpp"
#include "research/plane/interpolant.hpp"

namespace fluidtab::plane {
namespace {

// One step of Horner's rule, for a polynomial and its slope.
template <class Vector>
[[gnu::always_inline]] inline void horner(bool second, double t, const Vector& coefficient,
                                          Vector& value, Vector& slope) {
    slope = second ? value : slope * t + value;
    value = value * t + coefficient;
}

template <class Vector>
[[gnu::always_inline]] inline void read_bicubic(const Channels* patch, double x, double y,
                                                std::size_t channels, Reading& reading) {
    for (std::size_t n = 0; n < channels; n += sizeof(Vector) / sizeof(double)) {
        Vector value{};
        Vector dx{};
        Vector dy{};
#pragma GCC unroll 4
        for (int i = 3; i >= 0; --i) {
            Vector row;
            Vector row_dy{};
            std::memcpy(&row, &patch[4 * i + 3][n], sizeof row);
#pragma GCC unroll 3
            for (int j = 2; j >= 0; --j) {
                Vector coefficient;
                std::memcpy(&coefficient, &patch[4 * i + j][n], sizeof coefficient);
                horner(j == 2, y, coefficient, row, row_dy);
            }
            if (i == 3) {
                value = row;
                dy = row_dy;
            } else {
                horner(i == 2, x, row, value, dx);
                dy = dy * x + row_dy;
            }
        }
        put_channels(n, value, dx, dy, reading);
    }
}

void read_by_twos(const Channels* patch, double x, double y, std::size_t channels,
                  Reading& reading) {
    read_bicubic<Two>(patch, x, y, channels, reading);
}

#if defined(__x86_64__)
[[gnu::target("avx2,fma")]] void read_by_fours(const Channels* patch, double x, double y,
                                               std::size_t channels, Reading& reading) {
    read_bicubic<core::Native<4>::Vector>(patch, x, y, channels, reading);
}
#endif

}  // namespace

BicubicReader bicubic_reader() noexcept {
#if defined(__x86_64__)
    if (kernel_name() != "portable") {
        return read_by_fours;
    }
#endif
    return read_by_twos;
}

double bicubic_root(const Channels* patch, std::size_t channel, double value, double x,
                    double start) noexcept {
    std::array<double, 4> c{};  // of the powers of y
    for (std::size_t j = 0; j < 4; ++j) {
        c[j] = patch[j][channel] + x * (patch[4 + j][channel] +
                                        x * (patch[8 + j][channel] + x * patch[12 + j][channel]));
    }
    // One step of Halley's method, whose error is of the third order.
    const double y = start;
    const double miss = c[0] - value + y * (c[1] + y * (c[2] + y * c[3]));
    const double slope = c[1] + y * (2 * c[2] + 3 * y * c[3]);
    return y - miss * slope / (slope * slope - miss * (c[2] + 3 * y * c[3]));
}

}  // namespace fluidtab::plane
