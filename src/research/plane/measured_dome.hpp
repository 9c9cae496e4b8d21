// What a table of data knows of saturation besides its curves, which end with its saturated rows.
#pragma once

#include "research/plane/dome.hpp"

namespace fluidtab::plane {

/// The section "dome.ends": how the saturation line goes on beyond the curves.
struct DomeEnds {
    struct End {
        double p;
        double T;
        double slope;  ///< of 1/T by ln p, which is nearly constant (Clausius and Clapeyron)
    };
    End low;
    End high;
    double Tc;       ///< an estimate, which only shapes the curves' coordinate
    double pc;       ///< likewise
    double p_clear;  ///< from this pressure up there is surely no dome

    const End& nearer(double p) const { return p < low.p ? low : high; }
    /// For a pressure beyond the curves.
    double boiling_point(double p) const {
        const End& end = nearer(p);
        return 1 / (1 / end.T + end.slope * std::log(p / end.p));
    }
};

/// The section "dome.responses" holds their logarithms at each break of the curves, for the liquid
/// and then the vapour. NaN where the data have none.
inline constexpr std::array response_members{&LocalState::c, &LocalState::cp, &LocalState::cv,
                                             &LocalState::mu, &LocalState::k};
using Responses = std::array<std::array<double, response_members.size()>, 2>;

/// The first of h, s and rho that the table has. It tells the two ends of a tie line apart.
std::optional<Property> lever_among(PropertySet properties) noexcept;

class MeasuredDome {
public:
    /// Reads the sections "dome.*", which must outlive it. Throws FileError.
    MeasuredDome(const Archive& archive, const Info& info);

    /// The constants and the tolerance that its Dome is opened with.
    Info scales() const;

    /// Sets c, cp, cv, mu and k of a two-phase state, whose other members the curves gave.
    void add_responses(const Saturation& curves, DomePoint point, Needs needs,
                       LocalState& state) const noexcept;

    /// Whether a state that the mesh gave, from a triangle in `zones`, may be of another phase.
    bool doubts(const Saturation& curves, const LocalState& state, Zones zones) const noexcept;

private:
    DomeEnds ends_;
    std::span<const Responses> responses_;
    PropertySet properties_;
};

}  // namespace fluidtab::plane
