// Random states of a range with the source's own values, drawn where tables tend to fail.
#pragma once

#include <array>
#include <optional>
#include <random>
#include <vector>

#include "fit/sampler.hpp"
#include "fit/verify/failures.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

struct Reference {
    /// By Property; NaN where the source has no value, or a table's value is a convention.
    std::array<double, property_count> values;
    /// The state if it has one phase, saturated or not.
    std::optional<SourceState> single_phase;
    /// Whether the boiling liquid at this temperature shrinks as it warms, as cold water does.
    bool anomalous = false;

    double operator[](Property property) const {
        return values[static_cast<std::size_t>(property)];
    }
    double& operator[](Property property) { return values[static_cast<std::size_t>(property)]; }
};

/// The temperatures at which this side of the saturation line is within the range, if any.
std::optional<Interval> saturation_span(Sampler& sampler, const Info& info, Side side);

class ReferenceDrawer {
public:
    /// `line` is the saturation_span() of the liquid.
    ReferenceDrawer(Sampler& sampler, const Info& info, std::optional<Interval> line,
                    std::seed_seq& seed);

    /// Tries `count` times, or a few more where a draw falls outside the range.
    std::vector<Reference> draw(std::size_t count);

    /// A state within `p_reach` and `T_reach` of `middle` in ln p and ln T, and often far nearer.
    std::optional<Reference> draw_near(const State& middle, double p_reach, double T_reach);

    /// The source's state with its slopes, which say how well a pair fixes it: those of the
    /// reference's one phase, or of the saturated phase nearest to it. NaN where the source fails.
    LocalState single_phase_slopes(const Reference& reference);
    /// The same in the dome, at the reference's temperature and the quality nearest to it.
    LocalState two_phase_slopes(const Reference& reference);
    /// The source's own state where a table's answer lies.
    std::optional<Reference> at_answer(const State& answer);

    const Failures& state_failures() const { return state_failures_; }
    const Failures& transport_failures() const { return transport_failures_; }

private:
    double uniform(double from = 0, double to = 1);
    double logarithmic(double from, double to);
    double either(double first, double second) { return uniform() < 0.5 ? first : second; }
    double saturation_temperature();

    std::optional<Reference> draw_one();
    std::optional<Reference> at(double p, double T);
    std::optional<Reference> on_edge();
    std::optional<Reference> near_critical_point();
    std::optional<Reference> beside_saturation();
    std::optional<Reference> saturated(double Q) { return saturated(saturation_temperature(), Q); }
    std::optional<Reference> saturated(double T, double Q);
    bool is_anomalous(double T);
    std::optional<Reference> on_tie_line(double p, double Q, double T_start);
    Side side_of(double rho) const {
        return rho > info_.constants.rhoc ? Side::liquid : Side::vapour;
    }
    Reference values_at(const SourceState& state);
    Reference from_state(const SourceState& state);

    Sampler& sampler_;
    const Info& info_;
    std::optional<Interval> line_;
    std::mt19937_64 random_;
    Failures state_failures_;
    Failures transport_failures_;
};

}  // namespace fluidtab
