#include "research/mesh/fit/patches.hpp"

#include <utility>

namespace fluidtab::plane {
namespace {

constexpr std::size_t most_terms = patch_size(Scheme::rbf);
using Matrix = std::array<std::array<double, most_terms>, most_terms>;
using Sides = std::array<Channels, most_terms>;

// Gaussian elimination with partial pivoting, on the first `size` rows and columns.
Sides solve_dense(Matrix& matrix, Sides sides, std::size_t size) {
    const auto subtract = [&](std::size_t row, double factor, std::size_t other) {
        for (std::size_t channel = 0; channel < all_channels; ++channel) {
            sides[row][channel] -= factor * sides[other][channel];
        }
    };
    for (std::size_t i = 0; i < size; ++i) {
        std::size_t pivot = i;
        for (std::size_t row = i + 1; row < size; ++row) {
            pivot = std::abs(matrix[row][i]) > std::abs(matrix[pivot][i]) ? row : pivot;
        }
        std::swap(matrix[i], matrix[pivot]);
        std::swap(sides[i], sides[pivot]);
        for (std::size_t row = i + 1; row < size; ++row) {
            const double factor = matrix[row][i] / matrix[i][i];
            for (std::size_t column = i + 1; column < size; ++column) {
                matrix[row][column] -= factor * matrix[i][column];
            }
            subtract(row, factor, i);
        }
    }
    for (std::size_t i = size; i-- > 0;) {
        for (std::size_t column = i + 1; column < size; ++column) {
            subtract(i, matrix[i][column], column);
        }
        for (double& value : sides[i]) {
            value /= matrix[i][i];
        }
    }
    return sides;
}

// The stencil as seen from its first node, in units of its radius.
struct LocalStencil {
    LocalStencil(std::span<const Node> nodes, const Stencil& stencil, std::size_t count) {
        const Node& centre = nodes[stencil[0]];
        for (std::size_t n = 0; n < count; ++n) {
            radius = std::max(radius,
                              std::sqrt(distance_squared(nodes[stencil[n]].place, centre.place)));
        }
        for (std::size_t n = 0; n < count; ++n) {
            const Node& node = nodes[stencil[n]];
            places.push_back({(node.place.x - centre.place.x) / radius,
                              (node.place.y - centre.place.y) / radius});
            for (std::size_t channel = 0; channel < all_channels; ++channel) {
                rises[n][channel] = node.values[channel] - centre.values[channel];
            }
        }
    }

    double radius = 1e-300;
    std::vector<Coordinates> places;
    Sides rises{};  // of the values, over the first node's
};

std::size_t bicubic_degree(std::size_t term) { return term / 4 + term % 4; }

std::size_t radial_degree(std::size_t term) {
    return term < stencil_size ? 3 : term == stencil_size ? 0 : term < stencil_size + 3 ? 1 : 2;
}

double power_of(double base, std::size_t exponent) {
    double product = 1;
    for (std::size_t n = 0; n < exponent; ++n) {
        product *= base;
    }
    return product;
}

// Sixteen scattered nodes may leave a bicubic open, so each term is drawn towards zero. The pull
// on those up to the third degree fades with the radius, which keeps the fourth order.
Sides solve_bicubic(const LocalStencil& local) {
    constexpr std::size_t terms = stencil_size;
    const double cubic = std::min(0.2 * local.radius, 0.01);
    const std::array<double, 7> pulls{1, 1e-8, 0.03 * cubic, cubic, 0.05, 0.2, 0.5};
    Matrix normal{};
    Sides sides{};
    for (std::size_t n = 1; n < local.places.size(); ++n) {
        const Coordinates at = local.places[n];
        const double weight = 1 / (0.1 + distance_squared(at, {0, 0}));
        std::array<double, stencil_size> row{};  // the constant is the first node's own value
        for (std::size_t term = 1; term < terms; ++term) {
            row[term] = weight * power_of(at.x, term / 4) * power_of(at.y, term % 4);
        }
        for (std::size_t i = 0; i < terms; ++i) {
            for (std::size_t j = 0; j < terms; ++j) {
                normal[i][j] += row[i] * row[j];
            }
            for (std::size_t channel = 0; channel < all_channels; ++channel) {
                sides[i][channel] += row[i] * weight * local.rises[n][channel];
            }
        }
    }
    for (std::size_t term = 0; term < terms; ++term) {
        normal[term][term] += power_of(pulls[bicubic_degree(term)], 2);
    }
    return solve_dense(normal, sides, terms);
}

// The polyharmonic spline r^3 with a quadratic tail. It has no shape parameter to choose.
Sides solve_radial(const LocalStencil& local) {
    const std::size_t count = local.places.size();
    Matrix system{};
    for (std::size_t i = 0; i < most_terms; ++i) {
        // Absent nodes get no weight, and nodes on two lines or a conic no quadratic across them.
        system[i][i] = i < stencil_size        ? (i < count ? 0 : 1)
                       : radial_degree(i) == 2 ? -std::min(local.radius * 1e-2, 1e-3) * local.radius
                                               : -1e-14;
    }
    for (std::size_t i = 0; i < count; ++i) {
        const auto [x, y] = local.places[i];
        for (std::size_t j = 0; j < count; ++j) {
            system[i][j] = power_of(std::sqrt(distance_squared({x, y}, local.places[j])), 3);
        }
        std::size_t column = stencil_size;
        for (const double term : {1.0, x, y, x * x, x * y, y * y}) {
            system[i][column] = system[column][i] = term;
            ++column;
        }
    }
    return solve_dense(system, local.rises, most_terms);
}

}  // namespace

void solve_patch(Scheme::Kind kind, std::span<const Node> nodes, const Stencil& stencil,
                 std::size_t count, Channels* patch) {
    const LocalStencil local(nodes, stencil, count);
    const bool bicubic = kind == Scheme::bicubic;
    const Sides solution = bicubic ? solve_bicubic(local) : solve_radial(local);
    for (std::size_t term = 0; term < patch_size(kind); ++term) {
        const std::size_t degree = bicubic ? bicubic_degree(term) : radial_degree(term);
        const double scale = count > 1 ? power_of(1 / local.radius, degree) : 0;
        for (std::size_t channel = 0; channel < all_channels; ++channel) {
            patch[term][channel] = scale * solution[term][channel] +
                                   (degree == 0 ? nodes[stencil[0]].values[channel] : 0);
        }
    }
}

}  // namespace fluidtab::plane
