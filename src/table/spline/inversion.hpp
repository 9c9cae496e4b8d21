// A pair that shares one input with a native pair: hold that input, and solve for the other.
#pragma once

#include <array>
#include <span>

#include "spline/root.hpp"
#include "table/model.hpp"
#include "table/spline/chart.hpp"

namespace fluidtab {

struct Line {
    Pair pair;    ///< the held input, then the target
    Pair native;  ///< the surface that is inverted

    constexpr bool along_y() const { return pair.first == native.first; }
    /// Makes the target rise along the line: only s falls, with p at constant h.
    constexpr double sign() const { return along_y() ? 1 : -1; }
    std::string guide_name() const { return name(native) + ".guide." + name(pair); }
};

inline constexpr std::array<Line, 7> inverted_lines{{
    {{Property::p, Property::T}, pressure_enthalpy},
    {{Property::p, Property::s}, pressure_enthalpy},
    {{Property::h, Property::s}, pressure_enthalpy},
    {{Property::rho, Property::T}, density_energy},
    {{Property::rho, Property::p}, density_energy},
    {{Property::rho, Property::h}, density_energy},
    {{Property::rho, Property::s}, density_energy},
}};

class Inversion {
public:
    /// The archive and the chart must outlive it. Throws FileError.
    Inversion(const Archive& archive, const Chart& chart, Line line);

    const Chart& chart() const noexcept { return *chart_; }
    Line line() const noexcept { return line_; }
    /// Holds the target times line().sign(), in equilibrium.
    const Guide& guide() const noexcept { return guide_; }

    Site find(double held, double target, Phase hint) const noexcept;

    /// Whether (p,T) is so near saturation that the surface alone cannot tell its side.
    bool near_saturation(double p, double T) const noexcept;

private:
    struct Search {
        Interval bracket;
        bool single_phase;         // known beforehand
        bool before_turn = false;  // of two solutions, seek the one lower on the line
    };

    Site search(double held, double target, Search limits) const noexcept;
    bool lies_too_low(const Site& site, double rising_target) const noexcept;
    bool is_out_of_reach(const Site& site, spline::Residual at, Interval walls) const noexcept;
    Site find_on_isobar(double p, double target, Phase hint) const noexcept;

    const Chart* chart_;
    Line line_;
    Guide guide_;
};

/// (T,s), by iterating on the pressure in the inversions for (p,T) and (p,s).
Site find_on_isotherm(const Inversion& by_T, const Inversion& by_s, double T, double s) noexcept;

}  // namespace fluidtab
