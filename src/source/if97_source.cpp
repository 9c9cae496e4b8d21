// CoolProp's IF97 takes (p,T) and gives no derivatives, so the slopes come from cp, cv and c.
#include "source/if97_source.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "source/coolprop_source.hpp"
#include "source/coolprop_state.hpp"

namespace fluidtab {
namespace {

constexpr double region_3_start = 623.15;         // K
constexpr double lowest_if97_pressure = 611.213;  // Pa, in CoolProp
// CoolProp refuses the saturation pressure of 273.15 K itself, by 0.0003 Pa.
constexpr double coldest_saturation = 273.15001;  // K
// Water is densest at 277.13 K at most, and that temperature falls below 273.15 K by 20 MPa.
constexpr double anomaly_temperature = 278;  // K
constexpr double anomaly_pressure = 25e6;    // Pa

// The boundary between regions 2 and 3, Pa: equation 5 of IAPWS-IF97.
double boundary_23(double T) {
    return 1e6 * (348.05185628969 + T * (-1.1671859879975 + T * 1.0192970039326e-3));
}

class If97Source final : public Source {
public:
    If97Source(const std::shared_ptr<const CoolPropBinding>& binding, double gap)
        : state_(binding, "IF97", "Water"),
          key_(binding->keys),
          info_(describe_coolprop(state_, "IF97::Water")),
          gap_(gap) {
        info_.p_min = lowest_if97_pressure;
        info_.known_flaws =
            "IF97 itself jumps where its regions meet, and no smooth table can follow it there: at "
            "623.15 K above 16.53 MPa, from there to 863.15 K at 100 MPa, and at 1073.15 K. Stay "
            "below 16.5 MPa and 1073 K, or tabulate 'Water', which is IAPWS-95";
        if (gap > 0) {
            info_.parameters["gap"] = exact_text(gap);
        }
    }

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override { return std::make_unique<If97Source>(*this); }

    SourceState state(const SourcePoint& point) override {
        if (is_metastable(point)) {
            return saturated(point.T, point.side);
        }
        // The strip ends short of Tc, where the saturation line needs region 3.
        if (point.T > info_.constants.Tc + gap_ && point.p > boundary_23(point.T) &&
            point.p < boundary_23(point.T + gap_)) {
            throw SourceError("left out by the parameter gap");
        }
        move_to(point.p, point.T, point.side);
        return read(point.p, point.T, point.side);
    }

    SourceState saturated(double T, Side side) override {
        move_to_saturation(T, side);
        return read(state_.get(key_.p), state_.get(key_.T), side);
    }

    Transport transport(const SourceState& at) override {
        const Side side = at.rho > info_.constants.rhoc ? Side::liquid : Side::vapour;
        if (is_metastable({at.rho, at.T, at.p, side})) {
            move_to_saturation(at.T, side);
        } else {
            move_to(at.p, at.T, side);
        }
        return {state_.try_get(key_.mu), state_.try_get(key_.k)};
    }

    double surface_tension(double T) override {
        state_.update(key_.by_Q_T, 0, T);
        return state_.get(key_.sigma);
    }

private:
    void move_to_saturation(double T, Side side) {
        state_.update(key_.by_Q_T, side == Side::liquid ? 0 : 1,
                      T < info_.T.min ? T : std::max(T, coldest_saturation));
    }

    // Or saturated. CoolProp would answer with the other phase, whichever is imposed.
    bool is_metastable(const SourcePoint& point) {
        if (point.T >= info_.constants.Tc) {
            return false;
        }
        state_.update(key_.by_Q_T, 0, point.T);
        const double excess = point.p / state_.get(key_.p) - 1;
        return (point.side == Side::liquid ? excess : -excess) < 1e-12;
    }

    // Without a phase, CoolProp refuses states within 0.0033 % of the saturation pressure.
    void move_to(double p, double T, Side side) {
        state_.update(key_.by_p_T, p, T, side == Side::liquid ? key_.liquid : key_.gas);
    }

    // dp/drho = c^2 cv/cp, and (dp/dT)^2 = (cp - cv) rho^2 (dp/drho) / T.
    SourceState read(double p, double T, Side side) {
        SourceState result{.p = p,
                           .T = T,
                           .rho = state_.get(key_.rho),
                           .u = state_.get(key_.u),
                           .s = state_.get(key_.s),
                           .cv = state_.get(key_.cv)};
        const double cp = state_.get(key_.cp);
        const double c = state_.get(key_.c);
        result.dp_drho = c * c * result.cv / cp;
        result.dp_dT = result.rho * std::sqrt(std::max(cp - result.cv, 0.0) * result.dp_drho / T);
        if (T > region_3_start) {
            correct_density(result);
        } else if (side == Side::liquid && T < anomaly_temperature && p < anomaly_pressure) {
            // By Maxwell's relation, water that shrinks on heating gains entropy on compression.
            move_to(p + 100, T, side);
            result.dp_dT *= state_.get(key_.s) > result.s ? -1 : 1;
        }
        return result;
    }

    // Region 3 is an equation in (rho,T). Before 8.1, CoolProp takes its density from backward
    // equations, which miss by 1e-5 and jump between 26 subregions. The pressure that belongs to
    // that density is rho (h - u), so one step along the isotherm removes the miss.
    void correct_density(SourceState& at) {
        const double own_pressure = at.rho * (state_.get(key_.h) - at.u);
        const double step = (at.p - own_pressure) / at.dp_drho;
        if (std::abs(step) < 1e-2 * at.rho) {  // else too near the critical point for one step
            const double v_squared = 1 / (at.rho * at.rho);
            at.u += (at.p - at.T * at.dp_dT) * v_squared * step;
            at.s -= at.dp_dT * v_squared * step;
            at.rho += step;
        }
    }

    CoolPropState state_;
    const CoolPropKeys& key_;
    SourceInfo info_;
    double gap_;
};

}  // namespace

std::unique_ptr<Source> open_if97(const std::shared_ptr<const CoolPropBinding>& binding,
                                  double gap) {
    auto source = std::make_unique<If97Source>(binding, gap);
    // Before version 8, CoolProp repeats some outputs of an earlier state. These are check values
    // of the standard.
    for (const auto& [T, c] : {std::pair{300.0, 427.920172}, {700.0, 644.289068}}) {
        const SourceState steam = source->state({no_value, T, 3500, Side::vapour});
        if (!(std::abs(std::sqrt(steam.c_squared()) / c - 1) < 1e-8)) {
            throw SourceError("version " + binding->version +
                              " gives wrong values for IF97; use CoolProp 8");
        }
    }
    return source;
}

}  // namespace fluidtab
