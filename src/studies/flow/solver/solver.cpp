#include "studies/flow/solver/solver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "studies/flow/solver/loop.hpp"

namespace fluidtab::flow {
namespace {

// Carpenter and Kennedy's five-stage, fourth-order Runge-Kutta scheme in two registers:
// rate = kept rate + f(y), and then y += weight dt rate.
struct Stage {
    double kept;
    double weight;
};
constexpr std::array<Stage, 5> stages{{
    {0, 1432997174477.0 / 9575080441755},
    {-567301805773.0 / 1357537059087, 5161836677717.0 / 13612068292357},
    {-2404267990393.0 / 2016746695238, 1720146321549.0 / 2090206949498},
    {-3550918686646.0 / 2091501179385, 3134564353537.0 / 4481467310338},
    {-1275806237668.0 / 842570457699, 2277821191437.0 / 14882151754819},
}};

void check_numerics(const Numerics& numerics, const Grid& grid, const Ends& ends,
                    const FluidTraits& fluid) {
    if ((numerics.scheme == Scheme::fourth || numerics.viscous) &&
        (!grid.is_straight() || ends.kind == Ends::open)) {
        throw RequestError("fourth-order fluxes and viscous terms are for waves and tubes only");
    }
    if (numerics.viscous && !fluid.has_transport &&
        std::isnan(numerics.transport.mu + numerics.transport.k)) {
        throw RequestError("the fluid has no viscosity or conductivity; give constants for both");
    }
}

}  // namespace

Solver::Solver(const Fluid& fluid, const Grid& grid, const Ends& ends, const Numerics& numerics,
               const std::function<CellStart(int, int)>& start)
    : grid_(grid),
      numerics_(numerics),
      partition_(grid, fluid.traits().parallel ? numerics.threads : 1),
      boundaries_(grid, ends),
      fluxes_(grid, field_, partition_),
      steps_(grid.size()) {
    check_numerics(numerics, grid, ends, fluid.traits());
    while (fluids_.size() < partition_.size()) {
        fluids_.push_back(fluid.clone());
    }
    for (std::vector<double>* array : field_.arrays()) {
        array->resize(grid.size());
    }
    field_.mu.assign(numerics.viscous ? grid.size() : 0, numerics.transport.mu);
    field_.k.assign(numerics.viscous ? grid.size() : 0, numerics.transport.k);
    conserved_.fill(steps_);
    rates_.fill(steps_);
    for (int j = 0; j < grid.rows(); ++j) {
        for (int i = 0; i < grid.columns(); ++i) {
            const auto [state, vx, vy] = start(i, j);
            const std::size_t n = grid.at(i, j);
            conserved_[0][n] = state.rho;
            conserved_[1][n] = state.rho * vx;
            conserved_[2][n] = state.rho * vy;
            conserved_[3][n] = state.rho * (state.u() + (vx * vx + vy * vy) / 2);
            field_.p[n] = state.p;
            field_.T[n] = state.T;
        }
    }
    partition_.for_each(grid.cells(), [&](const Strip& strip) { update_cells(strip, 0); });
}

// Leaves each cell's own step in steps_. A fluid's cv is at least 3 R / 2, which bounds its
// thermal diffusivity.
double Solver::stable_step() {
    const double least_cv = 1.5 * fluids_[0]->traits().gas_constant;
    const Field& at = field_;
    std::vector<double> shortest(LoopPartition::strips_in(grid_.cells()), HUGE_VAL);
    partition_.for_each(grid_.cells(), [&](const Strip& strip) {
        double least = HUGE_VAL;
        for (std::size_t n = strip.begin; n < strip.end; ++n) {
            const double per_volume = grid_.per_volume()[n];
            const double diffusivity =
                numerics_.viscous ? std::max(at.mu[n] * 4 / 3, at.k[n] / least_cv) / at.rho[n] : 0;
            double sweep = 0;  // m3/s
            for (int direction = 0; direction < grid_.dimensions(); ++direction) {
                const Grid::Faces& faces = grid_.faces(direction);
                const double area = (faces.area[n] + faces.area[n + grid_.stride(direction)]) / 2;
                const double w = at.vx[n] * faces.nx[n] + at.vy[n] * faces.ny[n];
                sweep += area * (std::abs(w) + at.c[n] + diffusivity * area * per_volume);
            }
            steps_[n] = numerics_.cfl / sweep;
            least = std::min(least, numerics_.cfl / (sweep * per_volume));
        }
        shortest[strip.number] = least;
    });
    return *std::min_element(shortest.begin(), shortest.end());
}

double Solver::advance(double longest) {
    const double step = std::min(stable_step(), longest);
    for (std::size_t n = 0; n < steps_.size(); ++n) {
        steps_[n] = step * grid_.per_volume()[n];
    }
    take_stages(numerics_.scheme, nullptr);
    return step;
}

Residuals Solver::relax(Scheme scheme) {
    stable_step();
    Residuals residuals{};
    take_stages(scheme, &residuals);
    return residuals;
}

void Solver::restart_from(Conserved conserved) {
    conserved_ = std::move(conserved);
    partition_.for_each(grid_.cells(), [&](const Strip& strip) { update_cells(strip, 0); });
}

void Solver::take_stages(Scheme scheme, Residuals* residuals) {
    std::vector<Residuals> squares(residuals != nullptr ? LoopPartition::strips_in(grid_.cells())
                                                        : 0);
    const auto measure = [&](const Strip& strip) {
        Residuals sum{};
        for (std::size_t n = strip.begin; n < strip.end; ++n) {
            const double per_rho = 1 / field_.rho[n];
            const double per_c = 1 / field_.c[n];
            const double scale = per_rho * per_c / grid_.faces(0).area[n];
            const double H = (conserved_[3][n] + field_.p[n]) * per_rho;
            sum.mass += std::pow(rates_[0][n] * scale, 2);
            sum.energy += std::pow((rates_[3][n] - H * rates_[0][n]) * scale * per_c * per_c, 2);
        }
        squares[strip.number] = sum;
    };
    for (const Stage& stage : stages) {
        boundaries_.fill(field_, *fluids_[0]);
        fluxes_.compute(scheme);
        partition_.for_each(grid_.cells(), [&](const Strip& strip) {
            gather_gains(strip, stage.kept);
            if (residuals != nullptr && &stage == stages.data()) {
                measure(strip);
            }
            update_cells(strip, stage.weight);
        });
    }
    if (residuals != nullptr) {
        Residuals sum{};
        for (const Residuals& part : squares) {
            sum = {sum.mass + part.mass, sum.energy + part.energy};
        }
        const double cells = grid_.columns() * grid_.rows();
        *residuals = {std::sqrt(sum.mass / cells), std::sqrt(sum.energy / cells)};
    }
}

void Solver::gather_gains(const Strip& strip, double kept) {
    const std::ptrdiff_t up = grid_.stride(1);
    for (std::size_t part = 0; part < 4; ++part) {
        double* rate = rates_[part].data();
        const double* F = fluxes_[0][part].data();
        const double* G = fluxes_[1][part].data();
        if (grid_.dimensions() == 2) {
            for_cells(strip, [=](std::ptrdiff_t n) {
                rate[n] = kept * rate[n] + ((F[n] - F[n + 1]) + (G[n] - G[n + up]));
            });
        } else {
            for_cells(strip,
                      [=](std::ptrdiff_t n) { rate[n] = kept * rate[n] + (F[n] - F[n + 1]); });
        }
    }
    if (grid_.dimensions() == 1 && !grid_.is_straight()) {  // the wall pushes with the cell's p
        for_cells(strip,
                  [rate = rates_[1].data(), p = field_.p.data(), area = grid_.faces(0).area.data()](
                      std::ptrdiff_t n) { rate[n] += p[n] * (area[n + 1] - area[n]); });
    }
}

void Solver::update_cells(const Strip& strip, double weight) {
    for (std::size_t part = 0; part < 4; ++part) {
        for_cells(strip, [=, amount = conserved_[part].data(), rate = rates_[part].data(),
                          step = steps_.data()](std::ptrdiff_t n) {
            amount[n] += weight * step[n] * rate[n];
        });
    }
    Field& at = field_;
    for_cells(strip, [mass = conserved_[0].data(), mx = conserved_[1].data(),
                      my = conserved_[2].data(), energy = conserved_[3].data(), rho = at.rho.data(),
                      vx = at.vx.data(), vy = at.vy.data(), u = at.u.data()](std::ptrdiff_t n) {
        const double volume = 1 / mass[n];
        const double x = mx[n] * volume;
        const double y = my[n] * volume;
        rho[n] = mass[n];
        vx[n] = x;
        vy[n] = y;
        u[n] = energy[n] * volume - (x * x + y * y) / 2;
    });

    const std::size_t first = strip.begin;
    Cells cells{strip.end - first, &at.rho[first], &at.u[first],
                &at.p[first],      &at.T[first],   &at.c[first]};
    if (numerics_.viscous && std::isnan(numerics_.transport.mu)) {
        cells.mu = &at.mu[first];
        cells.k = &at.k[first];
    }
    Fluid& fluid = *fluids_[strip.thread];
    if (const std::size_t n = fluid.update(cells); n < cells.count) {
        const double i = strip.i + static_cast<double>(n) + 0.5;
        const std::string place =
            "x = " + short_text(grid_.x(i)) + " m" +
            (grid_.dimensions() == 2 ? ", y = " + short_text(grid_.y(i, strip.j + 0.5)) + " m"
                                     : "");
        const bool broken = !(cells.rho[n] > 0) || std::isnan(cells.u[n]);
        throw(broken ? NoState("the solution broke down; try a lower CFL number, or Roe's flux")
                     : fluid.refusal())
            .at(place);
    }
}

Quartet Solver::totals() const {
    Quartet totals{};
    for (std::size_t part = 0; part < 4; ++part) {
        long double sum = 0;
        for (int j = 0; j < grid_.rows(); ++j) {
            for (int i = 0; i < grid_.columns(); ++i) {
                sum += conserved_[part][grid_.at(i, j)] / grid_.per_volume()[grid_.at(i, j)];
            }
        }
        totals[part] = static_cast<double>(sum);
    }
    return totals;
}

double Solver::mass_flow(int i) const {
    double sum = 0;
    for (int j = 0; j < grid_.rows(); ++j) {
        sum += fluxes_[0][0][grid_.at(i, j)];
    }
    return sum;
}

}  // namespace fluidtab::flow
