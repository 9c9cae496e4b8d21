// Inversion for a block of states. Within a cell the target is a quintic along the line, so
// Newton's method runs on six numbers per state and never returns to the table.
#include <algorithm>

#include "table/spline/block.hpp"

namespace fluidtab {
namespace {

using spline::BlockRow;
using spline::Place;
using spline::Slot;

constexpr int max_cells_tried = 3;
// In cell widths. The error after a Newton step this small is below round-off.
constexpr double last_step = 1e-8;
// In cell widths. Neighbouring pieces differ by the fifth power of this, which is nothing.
constexpr double overlap = 1e-4;

class LineSolver {
public:
    LineSolver(const Inversion& inversion, const double* held, const double* targets,
               double* solutions)
        : line_(inversion.line()),
          guide_(inversion.guide()),
          surface_(inversion.chart().surface()),
          held_(held),
          targets_(targets),
          solutions_(solutions) {}

    void solve(std::size_t count) {
        BlockRow rising;
        std::array<Place, spline::block_size> along;
        for (std::size_t n = 0; n < count; ++n) {
            across_[n] = guide_.across().locate(held_[n]);
            rising[n] = line_.sign() * targets_[n];
            solutions_[n] = no_value;
        }
        guide_.search(across_.data(), rising, count, along.data());
        for (std::size_t n = 0; n < count; ++n) {
            enlist(n, along[n]);
        }
        for (int attempt = 0; attempt < max_cells_tried && active_.size > 0; ++attempt) {
            solve_in_cells();
        }
    }

private:
    void enlist(std::size_t slot, Place along) {
        const Place x = line_.along_y() ? across_[slot] : along;
        const Place y = line_.along_y() ? along : across_[slot];
        spots_[slot] = {x.offset, y.offset, x.interval, y.interval};
        offsets_[active_.size] = along.offset;
        active_.add_if((surface_.flags(spots_[slot]) & cell::fitted) != 0, slot);
    }

    // The polynomials whose zeros are sought.
    void restrict_to_lines(BlockRow* polynomials) const {
        const Property wanted = line_.pair.second;
        const std::size_t channel = channel_of(line_.native, wanted).value_or(channel::rho_or_p);
        surface_.kernels().line(surface_.main(), channel, line_.along_y(), spots_.data(),
                                active_.begin(), active_.size, polynomials);
        for (std::size_t n = 0; n < active_.size; ++n) {
            const Slot slot = active_[n];
            if (wanted == Property::h) {  // rho (h - target) = p + rho (u - target)
                const double u = guide_.along().start(spots_[slot].iy);
                polynomials[0][n] += held_[slot] * (u - targets_[slot]);
                polynomials[1][n] += held_[slot];
            } else {
                polynomials[0][n] -= targets_[slot];
            }
        }
    }

    void solve_in_cells() {
        alignas(64) std::array<BlockRow, spline::order> polynomials;
        alignas(64) BlockRow steps;
        alignas(64) BlockRow slopes;
        const std::size_t count = active_.size;
        restrict_to_lines(polynomials.data());
        surface_.kernels().roots(polynomials.data(), count, offsets_, steps, slopes);

        const spline::Axis& axis = guide_.along();
        active_.size = 0;
        for (std::size_t n = 0; n < count; ++n) {
            const Slot slot = active_[n];
            const std::size_t interval = line_.along_y() ? spots_[slot].iy : spots_[slot].ix;
            const double width = axis.width(interval);
            const double root = axis.start(interval) + offsets_[n];
            if (!(line_.sign() * slopes[n] > 0)) {
                continue;
            }
            if (std::abs(offsets_[n] - width / 2) <= (0.5 + overlap) * width &&
                std::abs(steps[n]) <= last_step * width) {
                solutions_[slot] = root;
            } else if (axis.contains(root)) {
                enlist(slot, axis.locate(root));
            }
        }
    }

    Line line_;
    const Guide& guide_;
    const Surface& surface_;
    const double* held_;
    const double* targets_;
    double* solutions_;
    std::array<Place, spline::block_size> across_;
    std::array<spline::Spot, spline::block_size> spots_;
    Slots active_;
    alignas(64) BlockRow offsets_;  // by place in active_
};

}  // namespace

void solve_lines(const Inversion& line, const double* held, const double* targets,
                 std::size_t count, double* solutions) noexcept {
    LineSolver(line, held, targets, solutions).solve(count);
}

}  // namespace fluidtab
