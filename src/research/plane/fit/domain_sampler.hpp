// Samples a job's source by place in a plane. Every method that fits an interpolant starts from
// one.
#pragma once

#include <functional>
#include <optional>

#include "fit/job.hpp"
#include "fit/pure/domain.hpp"
#include "research/plane/fit/seed_point_writer.hpp"
#include "research/plane/plane_model.hpp"

namespace fluidtab::plane {

/// A stable state of the range. A two-phase state's `state` has no cv and no slopes.
struct Sample : Node {
    SourceState state;
};

/// States in order along an edge of the range, the saturation line, or a line within the range.
struct Chain {
    enum Kind : std::uint8_t { saturation, edge, inner };

    Kind kind;
    std::vector<Sample> samples;
};

class DomainSampler {
public:
    /// How many steps lie between two states of a chain.
    using Steps = std::function<double(const Sample&, const Sample&)>;

    /// Fits the saturation curves, and fills in the job's native pair, rho and s. Where `frame`
    /// has no interval, it gets the extremes of the range.
    DomainSampler(Job& job, Pair pair, Frame frame);
    DomainSampler(const DomainSampler&) = delete;
    DomainSampler& operator=(const DomainSampler&) = delete;
    ~DomainSampler() = default;

    Job& job() const { return job_; }
    const Frame& frame() const { return frame_; }
    const Layout& layout() const { return layout_; }
    /// Null if the fluid cannot condense in the range.
    const Dome* dome() const { return dome_ ? &*dome_ : nullptr; }
    /// Whether liquid and vapour meet in the plane, so that each needs an interpolant of its own.
    bool two_sided() const { return dome_ && layout_.pair() == by_temperature; }
    /// The interpolant that a state is on: one side if two_sided(), otherwise both.
    Zones side_of(const SourceState& state) const;

    /// The range's lines, about a step apart. Their states then guide the functions below.
    std::vector<Chain> trace(const Steps& steps);

    /// Without `transport`, mu and k are NaN.
    Sample evaluate(Sampler& sampler, const SourceState& state, bool transport = true) const;
    std::optional<Sample> mixture(Sampler& sampler, DomePoint point) const;
    /// The single-phase state at `place`, if the range has one. `near` may be null.
    std::optional<Sample> probe(Sampler& sampler, Coordinates place, const SourceState* near,
                                bool transport) const;
    /// The source's values there on one side, which may be metastable or out of range.
    std::optional<Channels> continued(Sampler& sampler, Coordinates place, Zones side,
                                      const SourceState* near) const;
    /// Values that run on from the nearest traced state, to first order.
    Channels extrapolated(Coordinates place, Zones side) const;
    /// `values` with that state's transport properties where the source gave none.
    Channels completed(const Node& node) const;

    /// A few hundred states from all over the range, as a grid's seed points.
    std::vector<Node> seed_points() const;
    /// States just above the critical point, where cp has a peak that is easily missed.
    std::span<const Sample> ridge() const { return std::span(guides_).first(ridge_count_); }

private:
    Frame fill_frame(Pair pair, Frame frame);
    void spread_guides();
    const Sample& nearest_guide(Coordinates place, Zones zones) const;
    Sampler::Result reach(Sampler& sampler, Coordinates place, Zones side,
                          const SourceState* near) const;

    Job& job_;
    Archive curves_;
    std::optional<Dome> dome_;
    Domain domain_;
    Frame frame_;
    Layout layout_;
    std::vector<Sample> guides_;  // the ridge, the other spread ones, then the last trace()
    std::size_t ridge_count_ = 0;
    std::size_t spread_count_ = 0;
    KdTree guide_tree_;
};

/// The larger of the distances along x and along y.
inline double cell_distance(Coordinates a, Coordinates b) {
    return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
}

}  // namespace fluidtab::plane
