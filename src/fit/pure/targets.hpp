// What a surface is fitted to: its channels, their limits, and the fit on one grid.
#pragma once

#include <optional>
#include <span>

#include "fit/job.hpp"
#include "fit/pure/cell_samples.hpp"
#include "fit/pure/least_squares.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab {

class Target {
public:
    /// Over (p,h) and (rho,u) the channels are T, rho or p, s, c, 1/cp and cv. Over (rho,T) they
    /// are ln mu and ln k.
    Target(const Job& job, Pair pair) : job_(job), pair_(pair) {}

    Pair pair() const { return pair_; }
    bool is_transport() const { return pair_ == density_temperature; }
    /// "p,h surface" or "transport"
    std::string label() const { return is_transport() ? "transport" : name(pair_) + " surface"; }

    TensorSpline fit(const spline::Axis& x, const spline::Axis& y, const CellSamples& cells) const;

    /// The largest error of any channel at this sample, over its limit.
    double error(const TensorSpline& spline, const Sample& sample) const;

private:
    ChannelValues values(const Sample& sample) const;
    Datum datum(const Sample& sample) const;
    double stiffness_error(const TensorSpline& spline, const SourceState& state) const;
    std::optional<Datum> liquid_slope(const Sample& sample) const;
    void solve(TensorSpline& spline, std::span<const Datum> data) const;
    void fit_transport(TensorSpline& spline, const CellSamples& cells) const;
    void fix_low_pressure_liquid(TensorSpline& spline, std::span<const Datum> data) const;
    void smooth_cold_liquid(TensorSpline& spline, std::span<const Datum> data) const;

    const Job& job_;
    Pair pair_;
};

}  // namespace fluidtab
