// The interpolant on scattered nodes. Its nodes are the table's seed points.
#pragma once

#include "research/mesh/rings.hpp"
#include "research/plane/plane_model.hpp"

namespace fluidtab::plane {

/// The section "mesh.scheme".
struct Scheme {
    enum Kind : std::uint32_t { shepard, linear, bicubic, rbf };

    std::uint32_t kind;
    std::uint32_t neighbours;  ///< of Shepard's average
    double power;              ///< its weights are distance^-power
};

/// A node's patch holds for the places nearest to it, and is written in their offset (x, y).
/// The bicubic one has the coefficients of x^i y^j at 4 i + j. The radial one has those of r^3 for
/// each node of its stencil, then those of 1, x, y, x^2, x y and y^2.
inline constexpr std::size_t stencil_size = 16;
inline constexpr std::size_t quadratic_terms = 6;
using Stencil = std::array<std::uint32_t, stencil_size>;

constexpr std::size_t patch_size(std::uint32_t kind) {
    return kind == Scheme::bicubic ? stencil_size
           : kind == Scheme::rbf   ? stencil_size + quadratic_terms
                                   : 0;
}

/// The functions that a radial patch's coefficients multiply, with slopes by x and y.
std::array<Dual, patch_size(Scheme::rbf)> radial_terms(std::span<const Coordinates> places,
                                                       const Stencil& stencil,
                                                       Coordinates place) noexcept;

/// For Shepard's average it is the linear interpolant, which gives that its slopes and its range.
std::unique_ptr<const Interpolant> open_mesh_interpolant(const Archive& archive, const Info& info,
                                                         const SeedPoints& seed_points);

/// Throws FileError.
std::shared_ptr<const PlaneModel> open_mesh(Archive archive, Info info);

}  // namespace fluidtab::plane
