#include "research/entropy/fit/cell_states.hpp"

#include <algorithm>

namespace fluidtab::entropy {
namespace {

constexpr double longest_edge_step = 0.25;  // in cells
constexpr int max_halvings = 30;

struct Line {
    double rho;
    Interval u;  // NaN where the region has no states
    bool whole;  // or else only its ends are sampled
};

class CellSampler {
public:
    CellSampler(const Region& region, const spline::Axis& rho, const spline::Axis& u,
                std::span<const double> fractions)
        : region_(region), rho_(rho), u_(u), fractions_(fractions) {
        add_line(line_at(rho.min(), true), 0);
        for (std::size_t interval = 0; interval < rho.intervals(); ++interval) {
            for (const double fraction : fractions) {
                add_line(line_at(rho.start(interval) + fraction * rho.width(interval), true), 0);
            }
        }
        add_line(line_at(rho.max(), true), 0);
    }

    std::span<const Line> lines() const { return lines_; }

    std::vector<SourceState> sample(const Line& line, Sampler& sampler) const {
        std::vector<SourceState> states;
        const auto add = [&](double u, double slop) {
            const SourceState* near = states.empty() ? nullptr : &states.back();
            if (const Sampler::Result state = region_.state(sampler, {line.rho, u}, slop, near)) {
                states.push_back(*state);
            }
        };
        if (std::isnan(line.u.min)) {
            return states;
        }
        add(line.u.min, 0);
        // A liquid's strip can be much thinner than its cells.
        if (u_.index(line.u.max) - u_.index(line.u.min) < 1) {
            for (const double fraction : fractions_) {
                add(std::lerp(line.u.min, line.u.max, fraction), 0);
            }
            add(line.u.max, 0);
            return states;
        }
        const std::size_t first = u_.locate(line.u.min).interval;
        const std::size_t last = u_.locate(line.u.max).interval;
        for (std::size_t interval = first; interval <= last; ++interval) {
            for (const double fraction : fractions_) {
                const double u = u_.start(interval) + fraction * u_.width(interval);
                const double slop = 0.02 * u_.width(interval);
                if (u - slop > line.u.min && u + slop < line.u.max &&
                    (line.whole || interval == first || interval == last)) {
                    add(u, slop);
                }
            }
        }
        add(line.u.max, 0);
        return states;
    }

    // The cells between each line and the next, and any that round-off could move a state into.
    std::vector<std::uint8_t> reached() const {
        std::vector<std::uint8_t> cells(rho_.intervals() * u_.intervals());
        const double margin = 1e-4 * (u_.max() - u_.min());
        for (std::size_t n = 1; n < lines_.size(); ++n) {
            const Line& left = lines_[n - 1];
            const Line& right = lines_[n];
            const Interval u{std::fmin(left.u.min, right.u.min),
                             std::fmax(left.u.max, right.u.max)};
            if (std::isnan(u.min)) {
                continue;
            }
            for (std::size_t i = rho_.locate(left.rho * (1 - 1e-9)).interval;
                 i <= rho_.locate(right.rho * (1 + 1e-9)).interval; ++i) {
                std::uint8_t* column = &cells[i * u_.intervals()];
                std::fill(column + u_.locate(u.min - margin).interval,
                          column + u_.locate(u.max + margin).interval + 1, 1);
            }
        }
        return cells;
    }

private:
    Line line_at(double rho, bool whole) const { return {rho, region_.energies(rho), whole}; }

    // Puts more lines before it while an end of it lies far from the last one's.
    void add_line(const Line& line, int halvings) {
        if (!lines_.empty() && halvings < max_halvings) {
            const Line last = lines_.back();
            const auto is_far = [&](double a, double b) {
                return std::isnan(a) != std::isnan(b) ||
                       std::abs(u_.index(a) - u_.index(b)) > longest_edge_step;
            };
            if (is_far(last.u.min, line.u.min) || is_far(last.u.max, line.u.max)) {
                add_line(line_at(std::sqrt(last.rho * line.rho), false), halvings + 1);
                add_line(line, halvings + 1);
                return;
            }
        }
        lines_.push_back(line);
    }

    const Region& region_;
    const spline::Axis& rho_;
    const spline::Axis& u_;
    std::span<const double> fractions_;
    std::vector<Line> lines_;
};

}  // namespace

CellStates sample_cells(Workers& workers, const Region& region, const spline::Axis& rho,
                        const spline::Axis& u, std::span<const double> fractions) {
    const CellSampler cells(region, rho, u, fractions);
    std::vector<std::vector<SourceState>> by_line(cells.lines().size());
    workers.for_each(by_line.size(), [&](std::size_t n, Sampler& sampler) {
        by_line[n] = cells.sample(cells.lines()[n], sampler);
    });
    CellStates result{{}, cells.reached()};
    for (const std::vector<SourceState>& states : by_line) {
        result.states.insert(result.states.end(), states.begin(), states.end());
    }
    if (result.states.empty()) {
        throw SourceError("the source gives no single-phase states in the range");
    }
    return result;
}

}  // namespace fluidtab::entropy
