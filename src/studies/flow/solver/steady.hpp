// Steady, inviscid flow through one half of a planar nozzle.
#pragma once

#include <vector>

#include "studies/flow/duct/duct.hpp"
#include "studies/flow/solver/solver.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t max_steady_steps = 1'000'000;

struct PlanarNozzle {
    PressureTemperature total;
    double back_pressure;  ///< Pa
    Profile wall;          ///< m from the axis
    /// The run starts from the one-dimensional flow at this back pressure; by default, the same.
    double start_pressure = no_value;
    std::size_t first_order_steps = 0;  ///< with Roe's first-order flux, before the scheme's own
    std::size_t steps = 20'000;         ///< at most, all told
    double residual = 1e-8;             ///< of mass, to stop at
};

struct Steady {
    Grid grid;
    Field field;
    std::vector<Residuals> history;  ///< by step
    double seconds = 0;              ///< processor time of the steps
    double inflow = no_value;        ///< kg/s for each metre of depth, through both halves
    double outflow = no_value;
    double shock_x = no_value;  ///< m, by the mean pressure of each column; NaN with no shock
    DuctFlow one_dimensional;
};

/// Throws NoState, RequestError or Cancelled.
Steady run_nozzle(Fluid& fluid, const PlanarNozzle& nozzle, const Numerics& numerics,
                  const Progress& progress = {});

}  // namespace fluidtab::flow
