#include "fit/mesh/patches.hpp"

#include <Eigen/LU>

namespace fluidtab::plane {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;

// The stencil as seen from its first node, in units of its radius.
struct LocalStencil {
    LocalStencil(std::span<const Node> nodes, const Stencil& stencil, std::size_t count)
        : rises(MatrixXd::Zero(patch_size(Scheme::rbf), all_channels)) {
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
                rises(static_cast<Index>(n), static_cast<Index>(channel)) =
                    node.values[channel] - centre.values[channel];
            }
        }
    }

    double radius = 1e-300;
    std::vector<Place> places;
    MatrixXd rises;  // of the values, over the first node's
};

int bicubic_degree(std::size_t term) { return static_cast<int>(term / 4 + term % 4); }

int radial_degree(std::size_t term) {
    return term < stencil_size ? 3 : term == stencil_size ? 0 : term < stencil_size + 3 ? 1 : 2;
}

double power_of(double base, int exponent) {
    double product = 1;
    for (int n = 0; n < exponent; ++n) {
        product *= base;
    }
    return product;
}

// Sixteen scattered nodes may leave a bicubic open, so each term is drawn towards zero. The pull
// on those up to the third degree fades with the radius, which keeps the fourth order.
MatrixXd solve_bicubic(const LocalStencil& local) {
    constexpr auto terms = static_cast<Index>(stencil_size);
    const double cubic = std::min(0.2 * local.radius, 0.01);
    const std::array<double, 7> pulls{1, 1e-8, 0.03 * cubic, cubic, 0.05, 0.2, 0.5};
    MatrixXd normal = MatrixXd::Zero(terms, terms);
    MatrixXd sides = MatrixXd::Zero(terms, all_channels);
    for (std::size_t n = 1; n < local.places.size(); ++n) {
        const Place at = local.places[n];
        const double weight = 1 / (0.1 + distance_squared(at, {0, 0}));
        std::array<double, stencil_size> row{};  // the constant is the first node's own value
        for (int term = 1; term < terms; ++term) {
            row[term] = weight * power_of(at.x, term / 4) * power_of(at.y, term % 4);
        }
        for (Index i = 0; i < terms; ++i) {
            for (Index j = 0; j < terms; ++j) {
                normal(j, i) += row[i] * row[j];
            }
            for (Index channel = 0; channel < sides.cols(); ++channel) {
                sides(i, channel) += row[i] * weight * local.rises(static_cast<Index>(n), channel);
            }
        }
    }
    for (Index term = 0; term < terms; ++term) {
        normal(term, term) += power_of(pulls[bicubic_degree(term)], 2);
    }
    return normal.partialPivLu().solve(sides);
}

// The polyharmonic spline r^3 with a quadratic tail. It has no shape parameter to choose.
MatrixXd solve_radial(const LocalStencil& local) {
    constexpr auto terms = static_cast<Index>(patch_size(Scheme::rbf));
    const auto count = static_cast<Index>(local.places.size());
    MatrixXd system = MatrixXd::Zero(terms, terms);
    for (Index i = 0; i < terms; ++i) {
        // Absent nodes get no weight, and nodes on two lines or a conic no quadratic across them.
        system(i, i) = i < static_cast<Index>(stencil_size) ? (i < count ? 0 : 1)
                       : radial_degree(i) == 2 ? -std::min(local.radius * 1e-2, 1e-3) * local.radius
                                               : -1e-14;
    }
    for (Index i = 0; i < count; ++i) {
        const auto [x, y] = local.places[i];
        for (Index j = 0; j < count; ++j) {
            system(i, j) = power_of(std::sqrt(distance_squared({x, y}, local.places[j])), 3);
        }
        Index column = stencil_size;
        for (const double term : {1.0, x, y, x * x, x * y, y * y}) {
            system(i, column) = system(column, i) = term;
            ++column;
        }
    }
    return system.partialPivLu().solve(local.rises);
}

}  // namespace

void solve_patch(Scheme::Kind kind, std::span<const Node> nodes, const Stencil& stencil,
                 std::size_t count, Channels* patch) {
    const LocalStencil local(nodes, stencil, count);
    const bool bicubic = kind == Scheme::bicubic;
    const MatrixXd solution = bicubic ? solve_bicubic(local) : solve_radial(local);
    for (std::size_t term = 0; term < patch_size(kind); ++term) {
        const int degree = bicubic ? bicubic_degree(term) : radial_degree(term);
        const double scale = count > 1 ? power_of(1 / local.radius, degree) : 0;
        for (std::size_t channel = 0; channel < all_channels; ++channel) {
            patch[term][channel] =
                scale * solution(static_cast<Index>(term), static_cast<Index>(channel)) +
                (degree == 0 ? nodes[stencil[0]].values[channel] : 0);
        }
    }
}

}  // namespace fluidtab::plane
