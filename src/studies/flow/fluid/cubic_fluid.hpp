// The ideal gas and the cubic equations as a flow solver would write them for itself. They are
// what tables are timed against, so they are as quick as we could make them.
#pragma once

#include <memory>

#include "source/cubic/cubic_source.hpp"
#include "studies/flow/fluid/fluid.hpp"
#include "studies/flow/fluid/gas_curve.hpp"

namespace fluidtab::flow {

/// Cheap to copy, and copies may serve other threads. Tc, pc, omega and kappa may be changed.
struct CubicModel {
    explicit CubicModel(cubic::Recipe from);

    cubic::Recipe recipe;
    std::shared_ptr<const GasCurve> curve;
};

std::unique_ptr<Fluid> cubic_fluid(const CubicModel& model);

}  // namespace fluidtab::flow
