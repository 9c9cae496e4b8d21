// Grids over pressure and temperature, on which properties jump at the saturation line.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "export/grid.hpp"

namespace fluidtab::exporting {

/// What the nodes hold below the critical pressure.
enum class Fill : std::uint8_t {
    both,    ///< the stable phase; no error is measured in a band round the saturation line
    vapour,  ///< nodes colder than saturation hold the saturated vapour of their pressure
    liquid,  ///< nodes hotter than saturation hold the saturated liquid of their pressure
};

/// From the option "phase".
Fill chosen_fill(const Task& task, Fill fallback);

struct PtGridRequest {
    std::vector<Output> outputs;
    Fill fill = Fill::both;
    bool uniform = false;
};

/// x is p, and y is T. A record holds p, T and then the outputs. Reads the options "band" and
/// "max_nodes".
NodeGrid choose_pt_grid(const Task& task, const PtGridRequest& request);

/// An export with no text yet, that reports on `grid`.
Export describe_pt_grid(const NodeGrid& grid);

/// NaN where the table has no saturation line. Q is 0 or 1.
double saturation_temperature(const Table& table, double p, double Q);
double saturation_pressure(const Table& table, double T, double Q);

/// Sets one value per output, and returns whether the table gave them all.
bool look_up(const Table& table, Value first, Value second, std::span<const Output> outputs,
             std::span<double> values, Phase hint = Phase::unknown);
/// The same, but throws RequestError, with the state, if it did not.
void must_look_up(const Table& table, Value first, Value second, std::span<const Output> outputs,
                  std::span<double> values, Phase hint = Phase::unknown);

}  // namespace fluidtab::exporting
