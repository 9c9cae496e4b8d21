#include "studies/flow/solver/steady.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/stopwatch.hpp"
#include "base/text.hpp"

namespace fluidtab::flow {
namespace {

// The centroid of the rise in pressure, around the first place where the flow turns subsonic.
double shock_position(const Grid& grid, const Field& field) {
    std::vector<double> p(grid.columns());
    std::vector<double> excess_mach(grid.columns());
    for (int j = 0; j < grid.rows(); ++j) {
        for (int i = 0; i < grid.columns(); ++i) {
            const std::size_t n = grid.at(i, j);
            p[i] += field.p[n];
            excess_mach[i] += std::hypot(field.vx[n], field.vy[n]) / field.c[n] - 1;
        }
    }
    constexpr int reach = 3;  // cells
    for (int i = 1; i < grid.columns(); ++i) {
        if (excess_mach[i - 1] > 0 && excess_mach[i] <= 0) {
            const int first = std::max(i - reach, 1);
            const int last = std::min(i + reach, grid.columns() - 1);
            double moment = 0;
            for (int face = first; face <= last; ++face) {
                moment += (face - i) * (p[face] - p[face - 1]);
            }
            return grid.x(i + std::clamp(moment / (p[last] - p[first - 1]), -1.0, 1.0));
        }
    }
    return no_value;
}

// Sound that is trapped between the axis and the wall dies away very slowly. So every few of its
// periods the run goes on from the mean of its last steps, which a steady flow does not notice.
class EchoDamper {
public:
    explicit EchoDamper(const Grid& grid) : window_(grid.rows() > 1 ? 6 * grid.rows() : 0) {}

    void before_step(Solver& solver) {
        if (window_ == 0 || ++steps_ <= 2 * window_) {
            return;
        }
        const double weight = 1.0 / (steps_ - 2 * window_);
        for (std::size_t part = 0; part < mean_.size(); ++part) {
            const std::vector<double>& now = solver.conserved()[part];
            mean_[part].resize(now.size());
            for (std::size_t n = 0; n < now.size(); ++n) {
                mean_[part][n] += weight * (now[n] - mean_[part][n]);
            }
        }
        if (steps_ == 3 * window_) {
            solver.restart_from(std::exchange(mean_, {}));
            steps_ = 0;
        }
    }

private:
    int window_;  // steps
    int steps_ = 0;
    Conserved mean_;
};

}  // namespace

Steady run_nozzle(Fluid& fluid, const PlanarNozzle& nozzle, const Numerics& numerics,
                  const Progress& progress) {
    Steady run{Grid(nozzle.wall, numerics.columns, numerics.rows)};
    const Grid& grid = run.grid;
    const std::vector<double> centres =
        evenly_spaced({grid.x(0.5), grid.x(grid.columns() - 0.5)}, numerics.columns);
    const auto duct_flow = [&](double back_pressure) {
        return solve_duct(
            fluid, {.total = nozzle.total, .area = nozzle.wall, .back_pressure = back_pressure},
            centres, progress);
    };
    run.one_dimensional = duct_flow(nozzle.back_pressure);
    const DuctFlow start =
        std::isnan(nozzle.start_pressure) ? run.one_dimensional : duct_flow(nozzle.start_pressure);

    Solver solver(fluid, grid, {Ends::open, start.total, nozzle.back_pressure}, numerics,
                  [&](int i, int j) {
                      const Station& station = start.stations[i];
                      const double rise = grid.y(i + 1, j + 0.5) - grid.y(i, j + 0.5);
                      const double angle = grid.rows() > 1 ? std::atan2(rise, grid.spacing(0)) : 0;
                      return CellStart{station.state, station.V * std::cos(angle),
                                       station.V * std::sin(angle)};
                  });
    EchoDamper damper(grid);
    const Stopwatch watch;
    for (std::size_t step = 0; step < nozzle.steps; ++step) {
        const bool starting = step < nozzle.first_order_steps;
        const Residuals residuals =
            located([&] { return "step " + std::to_string(step + 1); },
                    [&] {
                        damper.before_step(solver);
                        return solver.relax(starting ? Scheme::roe_first_order : numerics.scheme);
                    });
        run.history.push_back(residuals);
        if (!starting && residuals.mass <= nozzle.residual) {
            break;
        }
        if (progress && !progress("step " + std::to_string(step + 1) + ", residual " +
                                  short_text(residuals.mass, 2))) {
            throw Cancelled();
        }
    }
    run.seconds = watch.seconds();
    run.field = solver.field();
    run.inflow = 2 * solver.mass_flow(0);
    run.outflow = 2 * solver.mass_flow(grid.columns());
    run.shock_x = shock_position(grid, run.field);
    return run;
}

}  // namespace fluidtab::flow
