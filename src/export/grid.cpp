#include "export/grid.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "export/probe.hpp"

namespace fluidtab::exporting {
namespace {

constexpr double default_max_nodes = 250'000;
constexpr Interval max_nodes_limits{1000, 4e6};
constexpr int max_rounds = 60;
constexpr int max_repairs = 8;
constexpr double narrowest = 1e-7;  // of an interval, relative: files have ten digits
constexpr double gain_per_round = 9;

// Into how many pieces each interval of each axis is to be cut.
using Cuts = std::array<std::vector<std::size_t>, 2>;

class Refiner {
public:
    Refiner(const Task& task, const GridProblem& problem)
        : task_(task), problem_(problem), max_nodes_(max_nodes(task)) {
        grid_.record_size = problem.record_size;
        move_to(problem.x, problem.y);
    }

    NodeGrid run() {
        for (int repair = 0;; ++repair) {
            while (rounds_ < max_rounds && split()) {
            }
            grid_.accuracy = Probe(task_, problem_, grid_, blame_).try_fresh_states(repair);
            if (worst_blame() <= 0.95 || repair == max_repairs || !split()) {
                break;
            }
        }
        if (grid_.accuracy.states == 0) {
            throw RequestError("no state of the range can be exported; choose another range");
        }
        if (!grid_.accuracy.met()) {
            grid_.accuracy.notes.emplace_back(
                full_ ? "the grid has as many nodes as the option max_nodes allows; raise that, "
                        "narrow the range or loosen the tolerance"
                      : "refining stopped at a jump or a kink in the table");
        }
        return std::move(grid_);
    }

private:
    const std::vector<double>& nodes(std::size_t axis) const {
        return axis == 0 ? grid_.x : grid_.y;
    }

    // Of an interval that can still be split.
    double blame(std::size_t axis, std::size_t n) const {
        const std::vector<double>& at = nodes(axis);
        const bool wide = at[n + 1] - at[n] > narrowest * std::max(at[n + 1], 1e-3 * at.back());
        return wide ? std::min(blame_[axis][n], 1e6) : 0;
    }

    double worst_blame(std::size_t axis) const {
        double worst = 0;
        for (std::size_t n = 0; n < blame_[axis].size(); ++n) {
            worst = std::max(worst, blame(axis, n));
        }
        return worst;
    }
    double worst_blame() const { return std::max(worst_blame(0), worst_blame(1)); }

    // The error of linear interpolation falls with the square of the spacing.
    Cuts cuts_for(double share) const {
        Cuts cuts;
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const auto intervals = static_cast<double>(blame_[axis].size());
            if (problem_.uniform) {  // one entry, for the whole axis
                const double growth = std::sqrt(worst_blame(axis) / share);
                cuts[axis] = {static_cast<std::size_t>(
                    growth > 1 ? std::ceil(intervals * 1.1 * growth) : intervals)};
                continue;
            }
            for (std::size_t n = 0; n < blame_[axis].size(); ++n) {
                const double pieces = std::ceil(std::sqrt(blame(axis, n) / share));
                cuts[axis].push_back(static_cast<std::size_t>(std::max(1.0, pieces)));
            }
        }
        return cuts;
    }

    static double node_count(const Cuts& cuts) {
        return std::accumulate(cuts[0].begin(), cuts[0].end(), 1.0) *
               std::accumulate(cuts[1].begin(), cuts[1].end(), 1.0);
    }

    // Splits the worst intervals first, so that a limited number of nodes goes where it helps most.
    bool split() {
        const double worst = worst_blame();
        double share = std::max(aimed_share, worst / gain_per_round);
        const bool was_full = full_;
        while (share < worst && node_count(cuts_for(share)) > max_nodes_) {
            share *= 1.1;
            full_ = true;
        }
        if (share >= worst || (was_full && ++rounds_when_full_ > 2)) {
            return false;
        }
        const Cuts cuts = cuts_for(share);
        std::array<std::vector<double>, 2> finer;
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const std::vector<double>& old = nodes(axis);
            finer[axis] = {old.front()};
            for (std::size_t n = 0; n < cuts[axis].size(); ++n) {
                const Interval piece{old[n], problem_.uniform ? old.back() : old[n + 1]};
                const std::vector<double> added = even_nodes(piece, cuts[axis][n]);
                finer[axis].insert(finer[axis].end(), added.begin() + 1, added.end());
            }
        }
        move_to(std::move(finer[0]), std::move(finer[1]));
        return true;
    }

    // Keeps the records and the blame of what stays, and probes the new cells.
    void move_to(std::vector<double> x, std::vector<double> y) {
        ++rounds_;
        const NodeGrid old = std::exchange(grid_, {std::move(x), std::move(y), grid_.record_size});
        const Blame old_blame = std::exchange(blame_, {});
        std::array<std::vector<std::ptrdiff_t>, 2> was;  // each node's old number, or -1
        std::array<std::vector<bool>, 2> fresh;
        for (std::size_t axis = 0; axis < 2; ++axis) {
            const std::vector<double>& before = axis == 0 ? old.x : old.y;
            for (const double node : nodes(axis)) {
                const auto found = std::lower_bound(before.begin(), before.end(), node);
                was[axis].push_back(found != before.end() && *found == node ? found - before.begin()
                                                                            : -1);
            }
            for (std::size_t n = 0; n + 1 < was[axis].size(); ++n) {
                const bool kept = !problem_.uniform && was[axis][n] >= 0 && was[axis][n + 1] >= 0;
                fresh[axis].push_back(!kept);
                blame_[axis].push_back(kept ? old_blame[axis][was[axis][n]] : 0);
            }
        }

        const std::string stage = "(" + problem_.pair +
                                  ") grid: " + std::to_string(grid_.x.size()) + " x " +
                                  std::to_string(grid_.y.size()) + " nodes";
        const std::size_t size = grid_.record_size;
        grid_.records.resize(grid_.x.size() * grid_.y.size() * size);
        Probe probe(task_, problem_, grid_, blame_);
        for (std::size_t i = 0; i < grid_.x.size(); ++i) {
            task_.stage(stage);
            for (std::size_t j = 0; j < grid_.y.size(); ++j) {
                double* record = &grid_.records[(i * grid_.y.size() + j) * size];
                if (was[0][i] >= 0 && was[1][j] >= 0) {
                    std::copy_n(old.record(was[0][i], was[1][j]).begin(), size, record);
                } else {
                    problem_.fill({grid_.x[i], grid_.y[j]}, {record, size});
                }
            }
            for (std::size_t j = 0; i > 0 && j + 1 < grid_.y.size(); ++j) {
                if (fresh[0][i - 1] || fresh[1][j]) {
                    probe.try_cell(i - 1, j);
                }
            }
        }
    }

    const Task& task_;
    const GridProblem& problem_;
    double max_nodes_;
    NodeGrid grid_;
    Blame blame_;
    int rounds_ = 0;
    int rounds_when_full_ = 0;
    bool full_ = false;
};

}  // namespace

double max_nodes(const Task& task) {
    return task.number("max_nodes", default_max_nodes, max_nodes_limits);
}

NodeGrid choose_grid(const Task& task, const GridProblem& problem) {
    return Refiner(task, problem).run();
}

}  // namespace fluidtab::exporting
