// The default method: tensor-product splines over (p,h) and (rho,u), and saturation curves. Every
// look-up is the core's, compiled for the processor's widest vectors.
#pragma once

#include "table/model.hpp"
#include "table/spline/kernels.hpp"
#include "table/spline/spline_view.hpp"

namespace fluidtab {

class SplineModel final : public Model {
public:
    /// Throws FileError.
    SplineModel(Archive file, Info description, const Kernels& kernels = best_kernels());

    const core::View& view() const noexcept { return view_.view(); }

    bool accepts(Pair pair) const noexcept override;
    Status solve(const Query& query, Needs needs, Phase hint,
                 LocalState& state) const noexcept override;
    State at(Value first, Value second, PropertySet wanted,
             Options options) const noexcept override;
    FlowState flow(double rho, double u, Options options) const noexcept override;
    Status eval_state(Value first, Value second, std::span<const Column> columns,
                      Options options) const noexcept override;
    std::size_t eval(const Batch& batch) const noexcept override;

private:
    void solve_curved(const Query& query, Needs needs, Phase hint,
                      CurvedState& state) const noexcept override;

    Kernels kernels_;
    SplineView view_;
};

/// Null unless the model is a default table's.
const core::View* view_of(const Model& model) noexcept;

}  // namespace fluidtab
