// The flow on a grid, as results and as a VTK file.
#pragma once

#include "cli/flow/result_files.hpp"
#include "studies/flow/solver/grid.hpp"

namespace fluidtab::cli::flows {

/// The row of cells beside the axis.
Result centre_line(const flow::Grid& grid, const flow::Field& field);
/// Every cell, row by row.
Result all_cells(const flow::Grid& grid, const flow::Field& field);

/// A structured grid with cell data, in the legacy text format that ParaView and VisIt read.
void write_vtk(OutputFile& file, const flow::Grid& grid, const flow::Field& field);

}  // namespace fluidtab::cli::flows
