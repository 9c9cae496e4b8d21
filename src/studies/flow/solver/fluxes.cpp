#include "studies/flow/solver/fluxes.hpp"

#include "studies/flow/solver/face.hpp"
#include "studies/flow/solver/loop.hpp"

namespace fluidtab::flow {
namespace {

using Index = std::ptrdiff_t;

// Bare pointers, which a loop keeps in registers.
struct FieldView {
    explicit FieldView(const Field& field)
        : rho(field.rho.data()),
          vx(field.vx.data()),
          vy(field.vy.data()),
          u(field.u.data()),
          p(field.p.data()),
          c(field.c.data()) {}

    Primitive operator[](Index n) const { return {rho[n], vx[n], vy[n], u[n], p[n], c[n]}; }

    const double* rho;
    const double* vx;
    const double* vy;
    const double* u;
    const double* p;
    const double* c;
};

template <std::size_t Count>
std::array<double*, Count> pointers(std::array<std::vector<double>, Count>& arrays) {
    std::array<double*, Count> result{};
    for (std::size_t k = 0; k < Count; ++k) {
        result[k] = arrays[k].data();
    }
    return result;
}

// Stores flux(n, normal) times the area, for every face of one direction.
template <class Flux>
void fill_faces(const LoopPartition& partition, const Grid& grid, int direction, Conserved& fluxes,
                Flux flux) {
    const Grid::Faces& faces = grid.faces(direction);
    const auto store = [flux, out = pointers(fluxes), nx = faces.nx.data(), ny = faces.ny.data(),
                        area = faces.area.data()](Index n) {
        const Quartet through = flux(n, Normal{nx[n], ny[n]});
        const double size = area[n];
        out[0][n] = through[0] * size;
        out[1][n] = through[1] * size;
        out[2][n] = through[2] * size;
        out[3][n] = through[3] * size;
    };
    partition.for_each(grid.cells().grown(direction, 0, 1),
                       [&](const Strip& strip) { for_cells(strip, store); });
}

}  // namespace

Fluxes::Fluxes(const Grid& grid, const Field& field, const LoopPartition& partition)
    : grid_(grid), field_(field), partition_(partition) {
    const std::vector<double> zeros(grid.size());
    at_cells_.fill(zeros);
    for (int direction = 0; direction < grid.dimensions(); ++direction) {
        fluxes_[direction].fill(zeros);
    }
}

void Fluxes::compute(Scheme scheme) {
    for (int direction = 0; direction < grid_.dimensions(); ++direction) {
        if (scheme == Scheme::jst) {
            central_with_dissipation(direction);
        } else if (scheme != Scheme::fourth) {
            upwind(direction, scheme == Scheme::roe);
        }
        if (scheme == Scheme::fourth || !field_.mu.empty()) {
            fourth_order(direction, scheme == Scheme::fourth);
        }
    }
    if (grid_.dimensions() == 2 && !grid_.is_straight()) {
        press_on_wall();
    }
}

// p and u are both carried to the faces, so the fluid is not asked again there.
void Fluxes::upwind(int direction, bool second_order) {
    const FieldView cell(field_);
    const Index step = grid_.stride(direction);
    // The relative jump of p along the face, on both of its sides. It is about 1 within a shock.
    const auto shock_along = [=, side = sideways(direction)](Index n) {
        const double above = cell.p[n + side] + cell.p[n - step + side];
        const double below = cell.p[n - side] + cell.p[n - step - side];
        return std::min(2 * std::abs(above - below) / (above + below), 1.0);
    };
    if (!second_order) {
        fill_faces(partition_, grid_, direction, fluxes_[direction], [=](Index n, Normal normal) {
            return roe_flux(cell[n - step], cell[n], normal, shock_along(n));
        });
        return;
    }
    const std::array<double*, 5> half = pointers(at_cells_);
    partition_.for_each(grid_.cells().grown(direction, 1, 1), [&](const Strip& strip) {
        for_cells(strip, [=](Index n) {
            const auto limited = [&](const double* of, double scale) {
                return van_albada(of[n] - of[n - step], of[n + step] - of[n], scale);
            };
            half[0][n] = limited(cell.rho, cell.rho[n]);
            half[1][n] = limited(cell.vx, cell.c[n]);
            half[2][n] = limited(cell.vy, cell.c[n]);
            half[3][n] = limited(cell.u, cell.c[n] * cell.c[n]);
            half[4][n] = limited(cell.p, cell.p[n]);
        });
    });
    fill_faces(partition_, grid_, direction, fluxes_[direction], [=](Index n, Normal normal) {
        const auto edge = [&](Index m, double side) {
            return Primitive{cell.rho[m] + side * half[0][m], cell.vx[m] + side * half[1][m],
                             cell.vy[m] + side * half[2][m],  cell.u[m] + side * half[3][m],
                             cell.p[m] + side * half[4][m],   cell.c[m]};
        };
        return roe_flux(edge(n - step, 1), edge(n, -1), normal, shock_along(n));
    });
}

void Fluxes::central_with_dissipation(int direction) {
    const FieldView cell(field_);
    const Index step = grid_.stride(direction);
    double* sensor = at_cells_[0].data();
    partition_.for_each(grid_.cells().grown(direction, 1, 1), [&](const Strip& strip) {
        for_cells(strip, [=](Index n) {
            const double beside = cell.p[n - step] + cell.p[n + step];
            sensor[n] = std::abs(beside - 2 * cell.p[n]) / (beside + 2 * cell.p[n]);
        });
    });
    fill_faces(partition_, grid_, direction, fluxes_[direction], [=](Index n, Normal normal) {
        const double left = sensor[n - step];
        const double right = sensor[n];
        return jst_flux(cell[n - 2 * step], cell[n - step], cell[n], cell[n + step],
                        std::max(left, right), normal);
    });
}

// The fluxes at the cells' centres, F, give (7 (F[0] + F[1]) - F[-1] - F[2]) / 12 at a face. Its
// difference over a cell is the fourth-order derivative at the centre. Without `inviscid`, this
// adds the viscous terms to another scheme's fluxes.
void Fluxes::fourth_order(int direction, bool inviscid) {
    const FieldView cell(field_);
    const std::array<double*, 5> centre = pointers(at_cells_);
    const Normal normal{direction == 0 ? 1.0 : 0.0, direction == 0 ? 0.0 : 1.0};
    const double share = inviscid ? 1 : 0;
    const auto convect = [=](Index n) {
        const Quartet flux = cell[n].flux(normal);
        centre[0][n] = share * flux[0];
        centre[1][n] = share * flux[1];
        centre[2][n] = share * flux[2];
        centre[3][n] = share * flux[3];
    };

    // Newton's stress with Stokes's hypothesis, and Fourier's law. w is the velocity along the
    // normal, and t the one across.
    const Index step = grid_.stride(direction);
    const Index side = sideways(direction);
    const auto diffuse =
        [=, w = direction == 0 ? cell.vx : cell.vy, t = direction == 0 ? cell.vy : cell.vx,
         T = field_.T.data(), mu = field_.mu.data(), k = field_.k.data(),
         normal_momentum = centre[1 + direction], cross_momentum = centre[2 - direction],
         along = 1 / (12 * grid_.spacing(direction)),
         across = 1 / (12 * grid_.spacing(1 - direction))](Index n) {
            const auto change = [&](const double* of, Index by) {
                return 8 * (of[n + by] - of[n - by]) - (of[n + 2 * by] - of[n - 2 * by]);
            };
            const double tension =
                mu[n] * (2.0 / 3) * (2 * along * change(w, step) - across * change(t, side));
            const double shear = mu[n] * (along * change(t, step) + across * change(w, side));
            normal_momentum[n] -= tension;
            cross_momentum[n] -= shear;
            centre[3][n] -= tension * w[n] + shear * t[n] + k[n] * along * change(T, step);
        };
    partition_.for_each(grid_.cells().grown(direction, 2, 2), [&](const Strip& strip) {
        for_cells(strip, convect);
        if (!field_.mu.empty()) {
            for_cells(strip, diffuse);
        }
    });

    const double twelfth = grid_.spacing(1 - direction) / 12;
    partition_.for_each(grid_.cells().grown(direction, 0, 1), [&](const Strip& strip) {
        for (std::size_t part = 0; part < 4; ++part) {
            for_cells(strip, [=, F = centre[part], out = fluxes_[direction][part].data()](Index n) {
                out[n] = (1 - share) * out[n] +
                         twelfth * (7 * (F[n - step] + F[n]) - (F[n - 2 * step] + F[n + step]));
            });
        }
    });
}

// Mirrored ghosts seal a straight wall exactly, but a curved one only nearly.
void Fluxes::press_on_wall() {
    const Grid::Faces& faces = grid_.faces(1);
    for (int i = 0; i < grid_.columns(); ++i) {
        const int j = grid_.rows();
        const std::size_t n = grid_.at(i, j);
        const double force =
            faces.area[n] * (3 * field_.p[grid_.at(i, j - 1)] - field_.p[grid_.at(i, j - 2)]) / 2;
        fluxes_[1][0][n] = 0;
        fluxes_[1][1][n] = force * faces.nx[n];
        fluxes_[1][2][n] = force * faces.ny[n];
        fluxes_[1][3][n] = 0;
    }
}

}  // namespace fluidtab::flow
