// The saturation curves through the saturated rows of a user's data.
#pragma once

#include "research/plane/measured_dome.hpp"

namespace fluidtab::plane {

/// Piecewise cubic interpolation, through the two points of an interval and one on each side.
class RowCurve {
public:
    /// Ignores a point that is not finite, or not to the right of the one before.
    void add(double x, double y);
    std::size_t size() const { return x_.size(); }
    /// The end pieces go on beyond the points. NaN with fewer than two.
    double operator()(double x) const;

private:
    std::vector<double> x_;
    std::vector<double> y_;
};

class DataDome {
public:
    /// Of the states with Q = 0 or 1. None unless the data have p, T and a lever, and both lines
    /// have two rows or more over a common stretch. `supercritical` is the lowest pressure of the
    /// rows that say they are, or infinity.
    static std::optional<DataDome> fit(std::span<const LocalState> states, PropertySet properties,
                                       double supercritical);

    const DomeEnds& ends() const { return ends_; }
    bool spans(double p) const { return p >= ends_.low.p && p <= ends_.high.p; }
    /// Whether the highest rows are the critical point.
    bool closed() const { return ends_.high.p >= ends_.pc; }

    /// The saturated liquid (side 0) or vapour (1), with NaN for what the rows lack.
    LocalState saturated(std::size_t side, double p) const;
    /// States on the curves that cut each stretch between two rows into this many pieces, or fewer
    /// if the rows are many.
    std::vector<LocalState> between_rows(std::size_t pieces) const;

    /// Writes the sections "saturation.*" and "dome.*".
    void write(ArchiveWriter& archive) const;

private:
    // T runs over ln p. The rest run over -sqrt(Tc - T), in which they stay smooth up to Tc.
    struct Line {
        std::vector<LocalState> rows;  // by rising p
        RowCurve inverse_T;
        RowCurve h;
        RowCurve s;
        RowCurve log_v;  // of p v for the vapour
        std::array<RowCurve, response_members.size()> log_responses;
        std::array<Interval, response_members.size()> response_spans;  // Pa
    };

    double temperature(std::size_t side, double p) const;
    double abscissa(std::size_t side, double p) const;
    void draw_curves();
    void estimate_ends(PropertySet properties, double supercritical);

    std::array<Line, 2> lines_;
    DomeEnds ends_{};
};

}  // namespace fluidtab::plane
