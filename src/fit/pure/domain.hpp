// The single-phase states of a range: which they are, and the curves that bound them.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "fit/workers.hpp"
#include "table/saturation.hpp"

namespace fluidtab {

/// States along a curve, at parameters from 0 to 1. It keeps them from one grid to the next.
class Trace {
public:
    /// Gives the state at a parameter. The last argument is a state nearby, or null.
    using Locator = std::function<Sampler::Result(Sampler&, double, const SourceState*)>;
    /// How far apart two states are, in cells.
    using Distance = std::function<double(const SourceState&, const SourceState&)>;

    Trace(std::uint8_t cell_flags, Locator locator);

    /// What the curve makes of the cells it passes; none for a curve inside the domain.
    std::uint8_t cell_flags() const { return cell_flags_; }

    /// States in order, about `step` apart wherever the source has them.
    std::vector<SourceState> states(Sampler& sampler, const Distance& distance, double step);

private:
    struct Point {
        double parameter;
        Sampler::Result state;
    };

    void refine(Sampler& sampler, const Distance& distance, double step);

    std::uint8_t cell_flags_;
    Locator locator_;
    std::vector<Point> points_;
};

class Domain {
public:
    /// `saturation` is null if the fluid cannot condense in the range. Both must outlive this.
    Domain(const Info& info, const Saturation* saturation, Sampler& sampler);

    /// Whether a homogeneous state is in the range and stable.
    bool contains(const SourceState& state) const;

    std::vector<Trace>& traces() { return traces_; }

private:
    void add_line(std::uint8_t flags, Range ends, std::optional<Side> side);
    void add_isotherm(std::uint8_t flags, double T, Sampler& sampler);
    void add_isobar(std::uint8_t flags, double p);
    void add_saturation(Sampler& sampler);

    const Info& info_;
    const Saturation* saturation_;
    std::vector<Trace> traces_;
};

}  // namespace fluidtab
