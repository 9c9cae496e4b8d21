// Steady one-dimensional flow through a varying area, isentropic but for one normal shock.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "fluidtab/build.hpp"
#include "studies/flow/duct/profile.hpp"
#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::flow {

inline constexpr std::size_t max_stations = 1'000'000;

enum class Branch : std::uint8_t { subsonic, supersonic };

struct Duct {
    PressureTemperature total;
    Profile area;                     ///< m2
    std::optional<double> mass_flow;  ///< kg/s; without it or a back pressure, the duct is choked
    /// Of the whole duct; in a choked one, of the part past the throat.
    Branch branch = Branch::subsonic;
    /// Pa. It sets the mass flow, the branch and the shock.
    std::optional<double> back_pressure;
};

struct Station {
    double x;     ///< m
    double area;  ///< m2
    double V;     ///< m/s
    FluidState state;
};

struct DuctFlow {
    FluidState total;
    double mass_flow = no_value;       ///< kg/s
    double choking_flow = no_value;    ///< kg/s; NaN if the fluid lacks the sonic state
    double sonic_pressure = no_value;  ///< Pa
    double shock_x = no_value;         ///< m; NaN with no shock
    double shock_mach = no_value;      ///< ahead of it
    std::vector<Station> stations;
};

/// At the rising positions `x`. Throws NoState, Cancelled, or RequestError if no such flow exists.
DuctFlow solve_duct(Fluid& fluid, const Duct& duct, std::span<const double> x,
                    const Progress& progress = {});

}  // namespace fluidtab::flow
