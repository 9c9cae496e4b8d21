// Flows in time: a sound wave in a periodic box, and a shock tube.
#pragma once

#include "fluidtab/build.hpp"
#include "studies/flow/solver/solver.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t max_steps = 10'000'000;

/// One wavelength of sound that runs along x, or along the diagonal of a square.
struct Wave {
    PressureTemperature mean;
    double amplitude;  ///< Pa
    double length;     ///< of the box, m
    double time;       ///< s
};

/// Two states at rest on either side of the middle of a closed tube. Its cells are square.
struct Tube {
    PressureTemperature left;
    PressureTemperature right;
    double length;  ///< m
    double time;    ///< s
};

struct Transient {
    Grid grid;
    Field field;
    std::size_t steps = 0;
    double seconds = 0;  ///< processor time of the steps
    /// The change of each total: over the mass, over the mass times c, and over |energy| + p V.
    double mass_drift = no_value;
    double momentum_drift = no_value;  ///< NaN in a tube, whose ends push
    double energy_drift = no_value;
};

struct WaveRun {
    Transient flow;
    FluidState mean;
    double speed;  ///< m/s, from the phase of the wave's first harmonic
    double decay;  ///< its amplitude at the end, over that at the start
};

/// These throw NoState, RequestError or Cancelled.
WaveRun run_wave(Fluid& fluid, const Wave& wave, const Numerics& numerics,
                 const Progress& progress = {});
Transient run_tube(Fluid& fluid, const Tube& tube, const Numerics& numerics,
                   const Progress& progress = {});

}  // namespace fluidtab::flow
