// A table of single-phase states that all follow from one potential s(rho,u).
#pragma once

#include "research/entropy/surface.hpp"
#include "research/plane/dome.hpp"

namespace fluidtab::entropy {

class EntropyModel final : public Model {
public:
    /// For the methods entropy and mlp. Throws FileError.
    EntropyModel(Archive file, Info description);

    bool accepts(Pair pair) const noexcept override;
    Status solve(const Query& query, Needs needs, Phase hint,
                 LocalState& state) const noexcept override;
    std::string_view leaves_out(const State& state) const noexcept override;
    std::size_t eval(const Batch& batch) const noexcept override;

    const Surface& surface() const noexcept { return surface_; }

private:
    Status beyond() const noexcept;
    bool is_within(Property property, Interval range, Pair inputs,
                   const LocalState& state) const noexcept;
    Status solve_in_dome(DomePoint point, Slopes slopes, LocalState& state) const noexcept;
    Status solve_in_one_phase(const Query& query, plane::Zones zones, Slopes slopes,
                              LocalState& state) const noexcept;
    std::optional<Point> boiling_start(const Query& query, plane::Zones zones) const noexcept;

    Surface surface_;
    std::optional<plane::Dome> dome_;
    // The range, widened for inputs that carry the table's own error.
    Interval p_;
    Interval T_;
};

}  // namespace fluidtab::entropy
