// Measures a grid's errors, and tells which of its intervals cause them.
#pragma once

#include <cstdint>
#include <vector>

#include "export/grid.hpp"

namespace fluidtab::exporting {

/// Intervals are split until errors are this share of their limits, to allow for places unseen.
inline constexpr double aimed_share = 0.85;

/// For each interval of the two axes, the largest error over its limit that splitting would mend.
using Blame = std::array<std::vector<double>, 2>;

class Probe {
public:
    /// All arguments must outlive it.
    Probe(const Task& task, const GridProblem& problem, const NodeGrid& grid, Blame& blame);

    /// Tries the middle of a cell and of its sides.
    void try_cell(std::size_t i, std::size_t j);

    /// Tries random states: by area, by cell and along the problem's edge.
    Accuracy try_fresh_states(std::uint64_t seed);

private:
    struct Spot {
        std::size_t i, j;  // the cell
        double a, b;       // from 0 to 1 across it
    };

    Spot locate(Point point) const;
    /// Each gives the worst error over its limit, or NaN if the place does not count.
    double share_at(Spot spot);
    double share_between(Point low, Point high, double fraction);
    double share_of_record();
    double limit(std::size_t quantity) const;
    void blame_spot(Spot spot, double share);
    void blame_larger(Spot spot, double along_x, double along_y, double share);

    const Task* task_;
    const GridProblem* problem_;
    const NodeGrid* grid_;
    Blame* blame_;
    std::vector<double> record_;
    std::vector<double> other_record_;
    Verdict verdict_;
    bool critical_ = false;  // of verdict_
};

}  // namespace fluidtab::exporting
