// What a network learns from: states of the source, as residuals linear in its six numbers.
#pragma once

#include "research/entropy/fit/stability.hpp"
#include "research/network/fit/draws.hpp"
#include "research/network/fit/tape.hpp"

namespace fluidtab::entropy {

/// About `count` states from all over the region, its edges and the critical point included. Throws
/// SourceError if the source fails on most.
std::vector<SourceState> draw_states(Workers& workers, const Region& region, std::size_t count,
                                     std::uint64_t seed, Draws::Purpose purpose);

/// Labels that scale the jets of `states`, less -R ln(rho), to run from 0 to 1. There is one, or
/// six. With `logarithms`, ds/drho and d2s/drho2 get one if they keep their sign.
std::vector<Label> fit_labels(std::span<const SourceState> states, double R, bool consistent,
                              bool logarithms);

class Examples {
public:
    /// With one output, residuals are relative errors of the state's properties. With six they are
    /// the outputs' own errors, as in the paper. Only the box and the labels of `network` matter.
    Examples(const Network& network, std::span<const SourceState> states, const Targets& targets,
             double R);

    /// Adds a residual that is zero while the guard holds. It is exact at the present weights.
    void add_guard(const Network& network, const Guard& guard, double strength);

    /// The states come first, then the guards.
    std::size_t size() const { return points_.size(); }
    std::size_t states() const { return states_; }
    std::span<const Point> points() const { return points_; }

    Six residuals(std::size_t example, const Six& outputs) const;
    /// The residuals' slopes by the outputs, where the residuals have these values.
    const Weights& slopes(std::size_t example, const Six& residuals) const;
    /// The gradient of half the sum of squares by the outputs: the transposed slopes times `pull`.
    Six seed(std::size_t example, const Six& residuals, const Six& pull) const;

    std::vector<Six> outputs(const Network& network) const;
    /// The mean square of the residuals; infinite rather than NaN.
    double loss(std::span<const Six> outputs) const;

private:
    bool is_guard(std::size_t example) const { return example >= states_; }
    const Weights& weights_of(std::size_t example) const;

    double R_;
    std::size_t states_;
    std::vector<Point> points_;
    std::vector<Six> sides_;        // a residual is dot(row, outputs) - side
    std::vector<Weights> weights_;  // of the last examples; those before have the identity
};

}  // namespace fluidtab::entropy
