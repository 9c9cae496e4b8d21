// Samples every cell of a grid that holds single-phase states of the range.
#pragma once

#include <cstdint>
#include <vector>

#include "fit/pure/domain.hpp"

namespace fluidtab {

enum class Role : std::uint8_t {
    fit,
    fit_in_cut_cell,  ///< these are dense, so their residuals also show the error
    /// Left out of the fit, and placed where the error is due to one axis alone.
    probe_x,
    probe_y,
    /// Left out of the fit, and drawn at random: these find what the patterns miss.
    spot_check,
};

struct Sample {
    SourceState state;
    Transport transport;
    Role role;
    double weight;  ///< less where samples are dense
    bool on_boundary = false;
};

struct CellSamples {
    std::vector<std::uint8_t> flags;  ///< [x interval][y interval]; see namespace cell
    std::vector<Sample> samples;      ///< ordered by cell
};

CellSamples sample_cells(Workers& workers, Domain& domain, Pair pair, const spline::Axis& x,
                         const spline::Axis& y, bool with_transport);

/// Single-phase states drawn like those of the verification, but not the same ones, and states all
/// along the critical isochore.
std::vector<Sample> draw_spot_checks(Workers& workers, const Info& info);

}  // namespace fluidtab
