#include "studies/flow/solver/transient.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "base/stopwatch.hpp"
#include "base/text.hpp"

namespace fluidtab::flow {
namespace {

Grid straight_grid(double length, double height, const Numerics& numerics) {
    return {Profile({{0, height}, {length, height}}, Shape::linear), numerics.columns,
            numerics.rows};
}

// `scale` is a state that sets the scales of the drifts.
Transient march(Solver& solver, const Grid& grid, double time, const FluidState& scale,
                const Progress& progress) {
    const auto refuse_length = [&](double step) {
        throw RequestError("a time of " + short_text(time) + " s takes more than " +
                           std::to_string(max_steps) + " steps of " + short_text(step, 3) + " s");
    };
    if (const double step = solver.stable_step(); time > step * max_steps) {
        refuse_length(step);
    }
    const Quartet before = solver.totals();
    const std::size_t between_reports = 1 + 20'000 / grid.size();
    const Stopwatch watch;
    std::size_t steps = 0;
    for (double now = 0; now < time * (1 - 1e-14); ++steps) {
        if (steps == max_steps) {
            refuse_length(now / max_steps);
        }
        const auto moment = [&] { return "t = " + short_text(now) + " s"; };
        if (progress && steps % between_reports == 0 &&
            !progress(moment() + " of " + short_text(time) + " s")) {
            throw Cancelled();
        }
        now += located(moment, [&] { return solver.advance(time - now); });
    }
    const double seconds = watch.seconds();
    const Quartet after = solver.totals();
    const double mass = before[0];
    return {grid,
            solver.field(),
            steps,
            seconds,
            std::abs(after[0] - mass) / mass,
            std::hypot(after[1] - before[1], after[2] - before[2]) / (mass * scale.c),
            std::abs(after[3] - before[3]) / (std::abs(before[3]) + mass * scale.p / scale.rho)};
}

}  // namespace

WaveRun run_wave(Fluid& fluid, const Wave& wave, const Numerics& numerics,
                 const Progress& progress) {
    const Grid grid = straight_grid(wave.length, wave.length, numerics);
    FluidState mean = located([] { return "the mean state"; }, [&] { return fluid.at(wave.mean); });
    // A table's (rho,u) surface may differ from its others by more than a faint wave's amplitude.
    const double u = mean.u();
    if (fluid.update({1, &mean.rho, &u, &mean.p, &mean.T, &mean.c}) == 0) {
        throw fluid.refusal().at("the mean state");
    }
    mean.h = u + mean.p / mean.rho;

    const double turn = 2 * std::numbers::pi;
    const double cos_x = 1 / std::sqrt(grid.dimensions());
    const double cos_y = grid.dimensions() == 2 ? cos_x : 0;
    const auto phase = [&](int i, int j) {
        return turn * ((i + 0.5) / grid.columns() + (cos_y > 0 ? (j + 0.5) / grid.rows() : 0));
    };
    const double impedance = mean.rho * mean.c;
    Solver solver(fluid, grid, {Ends::periodic}, numerics, [&](int i, int j) {
        const double dp = wave.amplitude * std::sin(phase(i, j));
        FluidState state = mean;
        state.p += dp;
        state.rho += dp / (mean.c * mean.c);
        state.h += dp * 2 / (mean.rho + state.rho);
        return CellStart{state, cos_x * dp / impedance, cos_y * dp / impedance};
    });
    // Of p + rho c V, which leaves out any wave that runs the other way.
    const auto harmonic = [&] {
        const Field& field = solver.field();
        std::complex<double> sum;
        for (int j = 0; j < grid.rows(); ++j) {
            for (int i = 0; i < grid.columns(); ++i) {
                const std::size_t n = grid.at(i, j);
                const double V = cos_x * field.vx[n] + cos_y * field.vy[n];
                sum += (field.p[n] - mean.p + impedance * V) * std::polar(1.0, phase(i, j));
            }
        }
        return sum;
    };
    const std::complex<double> start = harmonic();
    Transient flow = march(solver, grid, wave.time, mean, progress);
    const std::complex<double> change = harmonic() / start;
    const double radians_per_speed = turn * wave.time / (wave.length * cos_x);
    const double lead = std::remainder(std::arg(change) - radians_per_speed * mean.c, turn);
    return {std::move(flow), mean, mean.c + lead / radians_per_speed, std::abs(change)};
}

Transient run_tube(Fluid& fluid, const Tube& tube, const Numerics& numerics,
                   const Progress& progress) {
    const double aspect =
        static_cast<double>(numerics.rows) / static_cast<double>(numerics.columns);
    const Grid grid = straight_grid(tube.length, tube.length * aspect, numerics);
    const FluidState left = located([] { return "the left"; }, [&] { return fluid.at(tube.left); });
    const FluidState right =
        located([] { return "the right"; }, [&] { return fluid.at(tube.right); });
    Solver solver(fluid, grid, {Ends::closed}, numerics, [&](int i, int /*j*/) {
        return CellStart{2 * i < grid.columns() ? left : right};
    });
    Transient flow = march(solver, grid, tube.time, left, progress);
    flow.momentum_drift = no_value;
    return flow;
}

}  // namespace fluidtab::flow
