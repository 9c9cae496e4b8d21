#include "fit/pure/cell_samples.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "fit/limits.hpp"
#include "fit/verify/references.hpp"
#include "fluidtab/core/view.hpp"

namespace fluidtab {
namespace {

// Lengths are in cells.
constexpr double boundary_step = 0.25;
constexpr double inner_line_step = 0.5;
constexpr double boundary_halo = 0.02;  // far more than the range's slack
constexpr double sample_slop = 5e-3;

// A least-squares quintic's error has the shape of the sixth Bernoulli polynomial: zero at 0.24
// and 0.76 of each interval, and largest at the middle and the ends.
constexpr std::array<double, 2> inner_pattern{0.24, 0.76};
constexpr std::array<double, 3> border_pattern{0.15, 0.5, 0.85};
constexpr std::array<double, 5> cut_pattern{0.06, 0.28, 0.5, 0.72, 0.94};

// A state with its place on the grid, in cells.
struct Placed {
    SourceState state;
    double i;
    double j;
};

// The grid, and what the domain's boundaries do to its cells.
class Layout {
public:
    Layout(Pair native, const spline::Axis& x_axis, const spline::Axis& y_axis)
        : pair(native),
          x(x_axis),
          y(y_axis),
          cuts_(x.intervals() * y.intervals()),
          seeds_(cuts_.size()) {}

    Placed place(const SourceState& state) const {
        return {state, x.index(value_of(state, pair.first)), y.index(value_of(state, pair.second))};
    }

    void add_trace(const std::vector<SourceState>& states, std::uint8_t flags) {
        for (std::size_t n = 0; n < states.size(); ++n) {
            const Placed here = place(states[n]);
            const Placed before = place(states[n > 0 ? n - 1 : n]);
            const auto [i_from, i_to] = cells_between(before.i, here.i, x);
            const auto [j_from, j_to] = cells_between(before.j, here.j, y);
            for (std::size_t i = i_from; i <= i_to; ++i) {
                for (std::size_t j = j_from; j <= j_to; ++j) {
                    cuts_[cell(i, j)] |= flags;
                    seeds_[cell(i, j)].push_back(here);
                }
            }
        }
    }

    std::size_t cell(std::size_t i, std::size_t j) const { return i * y.intervals() + j; }
    std::uint8_t cuts(std::size_t i, std::size_t j) const {
        return i < x.intervals() && j < y.intervals() ? cuts_[cell(i, j)] : 0;
    }
    bool borders_cut(std::size_t i, std::size_t j) const {
        return (cuts(i - 1, j) | cuts(i + 1, j) | cuts(i, j - 1) | cuts(i, j + 1)) != 0;
    }
    /// The traces' states in and around a cell.
    const std::vector<Placed>& seeds(std::size_t i, std::size_t j) const {
        return seeds_[cell(i, j)];
    }

    static std::size_t cell_at(double index, const spline::Axis& axis) {
        return static_cast<std::size_t>(
            std::clamp(index, 0.0, static_cast<double>(axis.intervals() - 1)));
    }

    Pair pair;
    const spline::Axis& x;
    const spline::Axis& y;

private:
    static std::pair<std::size_t, std::size_t> cells_between(double a, double b,
                                                             const spline::Axis& axis) {
        return {cell_at(std::min(a, b) - boundary_halo, axis),
                cell_at(std::max(a, b) + boundary_halo, axis)};
    }

    std::vector<std::uint8_t> cuts_;
    std::vector<std::vector<Placed>> seeds_;
};

// Walks up one column of cells, and reaches each sample from the nearest known state. Between two
// cut cells the column is wholly inside the domain or wholly outside, so its first cells decide.
class ColumnWalk {
public:
    ColumnWalk(const Layout& layout, const Domain& domain, Sampler& sampler, std::size_t column)
        : layout_(layout), domain_(domain), sampler_(sampler), i_(column) {}

    std::vector<Sample> run(std::vector<std::uint8_t>& flags) {
        constexpr std::size_t cells_tried = 2;
        std::size_t run_start = 0;
        bool inside = false;
        for (j_ = 0; j_ < layout_.y.intervals(); ++j_) {
            if (const std::uint8_t cuts = layout_.cuts(i_, j_); cuts != 0) {
                sample_cut_cell();
                flags[layout_.cell(i_, j_)] = cuts | core::cell::fitted;
                run_start = j_ + 1;
                inside = false;
            } else if (inside || (run_start > 0 && j_ < run_start + cells_tried)) {
                inside = sample_whole_cell() || inside;
                for (; inside && run_start <= j_; ++run_start) {
                    flags[layout_.cell(i_, run_start)] = core::cell::fitted;
                }
            }
        }
        return std::move(samples_);
    }

private:
    void start_cell() {
        constexpr std::size_t remembered = 48;
        if (known_.size() > remembered) {
            known_.erase(known_.begin(), known_.end() - remembered);
        }
        const std::vector<Placed>& seeds = layout_.seeds(i_, j_);
        known_.insert(known_.end(), seeds.begin(), seeds.end());
    }

    void sample_cut_cell() {
        start_cell();
        for (const Placed& seed : layout_.seeds(i_, j_)) {
            if (Layout::cell_at(seed.i, layout_.x) == i_ &&
                Layout::cell_at(seed.j, layout_.y) == j_) {
                samples_.push_back({seed.state, {}, Role::fit_in_cut_cell, 0.7, true});
            }
        }
        sample_pattern(cut_pattern, Role::fit_in_cut_cell);
    }

    bool sample_whole_cell() {
        start_cell();
        const std::size_t before = samples_.size();
        if (layout_.borders_cut(i_, j_)) {
            sample_pattern(border_pattern, Role::fit);
        } else {
            sample_pattern(inner_pattern, Role::fit);
        }
        sample_point(0.5, inner_pattern[1], Role::probe_x, 0);
        sample_point(inner_pattern[0], 0.5, Role::probe_y, 0);
        return samples_.size() > before;
    }

    void sample_pattern(std::span<const double> pattern, Role role) {
        for (const double up : pattern) {
            for (const double across : pattern) {
                sample_point(across, up, role, 2.0 / static_cast<double>(pattern.size()));
            }
        }
    }

    void sample_point(double across, double up, Role role, double weight) {
        const double i = static_cast<double>(i_) + across;
        const double j = static_cast<double>(j_) + up;
        const auto distance = [&](const Placed& from) {
            return (from.i - i) * (from.i - i) + (from.j - j) * (from.j - j);
        };
        const auto nearest = std::min_element(
            known_.begin(), known_.end(),
            [&](const Placed& a, const Placed& b) { return distance(a) < distance(b); });
        const double width = layout_.x.width(i_);
        const double height = layout_.y.width(j_);
        const Sampler::Result state = sampler_.reach(
            layout_.pair, layout_.x.start(i_) + across * width, layout_.y.start(j_) + up * height,
            nearest->state, {sample_slop * width, sample_slop * height});
        if (state && domain_.contains(*state)) {
            samples_.push_back({*state, {}, role, weight});
            known_.push_back({*state, i, j});
        }
    }

    const Layout& layout_;
    const Domain& domain_;
    Sampler& sampler_;
    std::size_t i_;
    std::size_t j_ = 0;
    std::vector<Placed> known_;
    std::vector<Sample> samples_;
};

std::vector<Sample> along_critical_isochore(Sampler& sampler, const Info& info) {
    constexpr int count = 1500;
    const FluidConstants& fluid = info.constants;
    std::vector<Sample> samples;
    Sampler::Result state = fluid.condenses ? sampler.critical() : std::nullopt;
    for (int n = 0; state && n < count; ++n) {
        const double T =
            fluid.Tc * (1 + 0.002001 * std::pow(150.0, static_cast<double>(n) / count));
        state = sampler.reach(density_temperature, fluid.rhoc, T, *state, {});
        if (state && info.p.contains(state->p) && info.T.contains(T)) {
            samples.push_back({*state, sampler.transport(*state), Role::spot_check, 0});
        }
    }
    return samples;
}

std::vector<Sample> joined(const std::vector<std::vector<Sample>>& parts) {
    std::vector<Sample> all;
    for (const std::vector<Sample>& part : parts) {
        all.insert(all.end(), part.begin(), part.end());
    }
    return all;
}

}  // namespace

CellSamples sample_cells(Workers& workers, Domain& domain, Pair pair, const spline::Axis& x,
                         const spline::Axis& y, bool with_transport) {
    Layout layout(pair, x, y);
    const Trace::Distance distance = [&](const SourceState& a, const SourceState& b) {
        const Placed from = layout.place(a);
        const Placed to = layout.place(b);
        return std::max(std::abs(from.i - to.i), std::abs(from.j - to.j));
    };
    std::vector<Trace>& traces = domain.traces();
    std::vector<std::vector<SourceState>> traced(traces.size());
    workers.for_each(traces.size(), [&](std::size_t n, Sampler& sampler) {
        traced[n] = traces[n].states(sampler, distance,
                                     traces[n].cell_flags() != 0 ? boundary_step : inner_line_step);
    });
    for (std::size_t n = 0; n < traces.size(); ++n) {
        layout.add_trace(traced[n], traces[n].cell_flags());
    }

    CellSamples result{std::vector<std::uint8_t>(x.intervals() * y.intervals()), {}};
    std::vector<std::vector<Sample>> columns(x.intervals());
    workers.for_each(columns.size(), [&](std::size_t i, Sampler& sampler) {
        columns[i] = ColumnWalk(layout, domain, sampler, i).run(result.flags);
        for (Sample& sample : columns[i]) {
            sample.transport = with_transport ? sampler.transport(sample.state) : Transport{};
        }
    });
    result.samples = joined(columns);
    return result;
}

std::vector<Sample> draw_spot_checks(Workers& workers, const Info& info) {
    const auto tasks = static_cast<std::size_t>(
        std::lround(std::clamp(20 * std::cbrt(default_tolerance / info.tolerance), 3.0, 50.0)));
    constexpr std::size_t states_per_task = 1000;
    const std::optional<Interval> line = saturation_span(workers.sampler(), info, Side::liquid);
    std::vector<std::vector<Sample>> drawn(tasks);
    workers.for_each(tasks, [&](std::size_t task, Sampler& sampler) {
        std::seed_seq seed{task};
        for (const Reference& reference :
             ReferenceDrawer(sampler, info, line, seed).draw(states_per_task)) {
            if (reference.single_phase) {
                drawn[task].push_back({*reference.single_phase,
                                       {reference[Property::mu], reference[Property::k]},
                                       Role::spot_check,
                                       0});
            }
        }
    });
    drawn.push_back(along_critical_isochore(workers.sampler(), info));
    return joined(drawn);
}

}  // namespace fluidtab
