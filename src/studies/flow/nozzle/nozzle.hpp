// The diverging wall of a nozzle that gives a uniform, parallel, supersonic jet.
#pragma once

#include <vector>

#include "fluidtab/build.hpp"
#include "studies/flow/nozzle/characteristics.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t max_start_points = 200;
inline constexpr std::size_t max_net_points = 2'000'000;
inline constexpr Interval design_mach_limits{1.05, 10};
inline constexpr Interval upstream_radius_limits{2, 200};
inline constexpr Interval downstream_radius_limits{0.01, 200};

struct Nozzle {
    PressureTemperature total;
    double mach = 2;  ///< at the exit
    bool axisymmetric = false;
    double throat = 1;              ///< m from the axis to the wall
    double upstream_radius = 20;    ///< of the wall before the throat, in units of `throat`
    double downstream_radius = 20;  ///< of the wall's first arc past it, likewise
    std::size_t points = 20;        ///< on the start line; the whole net scales with it
};

struct NozzleDesign {
    FluidState total;
    FluidState sonic;
    FluidState exit;
    NetLine wall;
    std::vector<NetLine> net;  ///< the C- characteristics, each from its upper end
    double wall_angle = 0;     ///< the largest, rad
    double area_ratio = no_value;
    double one_dimensional_area_ratio = no_value;
    double mass_flow = no_value;  ///< through the start line; see Characteristics::mass_flow()
    /// The largest relative difference from that, over the characteristics from wall to axis.
    double mass_error = 0;
};

/// Throws NoState, Cancelled, or RequestError if there is no such nozzle.
NozzleDesign design_nozzle(Fluid& fluid, const Nozzle& nozzle, const Progress& progress = {});

}  // namespace fluidtab::flow
