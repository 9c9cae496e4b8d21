// A conservative finite-volume solver for compressible flow, in one or two dimensions.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "studies/flow/solver/boundaries.hpp"
#include "studies/flow/solver/face.hpp"
#include "studies/flow/solver/fluxes.hpp"

namespace fluidtab::flow {

struct Numerics {
    std::size_t columns = 100;
    std::size_t rows = 1;
    Scheme scheme = Scheme::roe;
    double cfl = 1;
    bool viscous = false;
    Transport transport;   ///< constants in place of the fluid's own; both or neither
    unsigned threads = 0;  ///< 0: as many as pay. The results do not depend on it
};

struct CellStart {
    FluidState state;  ///< rho and u() are kept, and p and T start the first search
    double vx = 0;
    double vy = 0;
};

/// Root mean squares of what a cell gains in the time that sound takes to cross it.
struct Residuals {
    double mass;    ///< over rho
    double energy;  ///< beyond the H that the mass brings, over rho c^2
};

/// The steps throw NoState, with the cell's place.
class Solver {
public:
    /// The grid must outlive this. Throws RequestError if the numerics do not suit it or the fluid.
    Solver(const Fluid& fluid, const Grid& grid, const Ends& ends, const Numerics& numerics,
           const std::function<CellStart(int i, int j)>& start);
    Solver(const Solver&) = delete;
    Solver& operator=(const Solver&) = delete;
    ~Solver() = default;

    /// Advances by the stable time step, or by `longest` if that is shorter. Returns the step, s.
    double advance(double longest);
    /// One step toward the steady state, with each cell's own time step. Returns the residuals
    /// before it.
    Residuals relax(Scheme scheme);
    /// Per volume.
    const Conserved& conserved() const { return conserved_; }
    void restart_from(Conserved conserved);

    /// s
    double stable_step();
    const Field& field() const { return field_; }
    /// The sums over the grid, for each metre of depth.
    Quartet totals() const;
    /// kg/s for each metre of depth, through the faces before column i at the last stage.
    double mass_flow(int i) const;

private:
    void take_stages(Scheme scheme, Residuals* residuals);
    void gather_gains(const Strip& strip, double kept);
    void update_cells(const Strip& strip, double weight);

    const Grid& grid_;
    Numerics numerics_;
    LoopPartition partition_;
    std::vector<std::unique_ptr<Fluid>> fluids_;  // by thread
    Field field_;
    Boundaries boundaries_;
    Fluxes fluxes_;
    Conserved conserved_;
    Conserved rates_;            // Runge-Kutta's second register, times the volume
    std::vector<double> steps_;  // s, over the volume
};

}  // namespace fluidtab::flow
