// The default method: tensor-product splines over (p,h) and (rho,u), and saturation curves.
#pragma once

#include <optional>
#include <vector>

#include "table/model.hpp"
#include "table/spline/inversion.hpp"

namespace fluidtab {

class SplineModel final : public Model {
public:
    /// Throws FileError.
    SplineModel(Archive file, Info description);

    bool accepts(Pair pair) const noexcept override;
    Status solve(const Query& query, Needs needs, Phase hint,
                 LocalState& state) const noexcept override;
    State at(const Query& query, PropertySet wanted, Options options) const noexcept override;
    std::size_t eval(const Batch& batch) const noexcept override;

    /// Each is null if the table has none.
    const Saturation* saturation() const noexcept { return saturation_ ? &*saturation_ : nullptr; }
    const Chart* native_chart(Pair pair) const noexcept;
    const Inversion* inversion(Pair pair) const noexcept;

private:
    Site find_saturated(const Query& query) const noexcept;

    std::optional<Saturation> saturation_;
    std::optional<Chart> by_pressure_;
    std::optional<Chart> by_density_;
    std::vector<Inversion> inversions_;
};

}  // namespace fluidtab
