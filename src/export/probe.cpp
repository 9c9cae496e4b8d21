#include "export/probe.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "table/local_state.hpp"

namespace fluidtab::exporting {
namespace {

constexpr std::size_t fresh_draws = 30'000;
constexpr double derived_limit_factor = 10;

bool is_derived(Output output) {
    using enum Property;
    return output.is_derivative || !PropertySet{p, T, rho, v, u, h, s, Z}.contains(output.property);
}

std::pair<std::size_t, double> place_on(const std::vector<double>& nodes, double value) {
    const auto next = std::upper_bound(nodes.begin() + 1, nodes.end() - 1, value);
    return {static_cast<std::size_t>(next - nodes.begin()) - 1,
            (value - *(next - 1)) / (*next - *(next - 1))};
}

}  // namespace

double scaled_error(Output output, double value, double exact, const FluidConstants& fluid) {
    const double scale =
        output.is_derivative ? std::abs(exact) : error_scale(output.property, exact, fluid);
    const double error = value == exact ? 0 : std::abs(value - exact) / scale;
    return std::isnan(error) ? HUGE_VAL : error;
}

Probe::Probe(const Task& task, const GridProblem& problem, const NodeGrid& grid, Blame& blame)
    : task_(&task),
      problem_(&problem),
      grid_(&grid),
      blame_(&blame),
      record_(problem.record_size),
      other_record_(problem.record_size) {
    verdict_.errors.resize(problem.quantities.size());
}

double Probe::limit(std::size_t quantity) const {
    const bool derived = is_derived(problem_->quantities[quantity].output);
    return critical_ ? HUGE_VAL : task_->tolerance * (derived ? derived_limit_factor : 1);
}

double Probe::share_of_record() {
    if (!problem_->judge(record_, verdict_)) {
        return no_value;
    }
    critical_ = in_critical_box(verdict_.p, verdict_.T, task_->info().constants);
    double share = 0;
    for (std::size_t n = 0; n < verdict_.errors.size() && !critical_; ++n) {
        share = std::max(share, verdict_.errors[n] / limit(n));
    }
    return share;
}

double Probe::share_at(Spot spot) {
    const auto [i, j, a, b] = spot;
    const double both = problem_->interpolation == Interpolation::bilinear ? a * b : std::min(a, b);
    for (std::size_t n = 0; n < record_.size(); ++n) {
        record_[n] =
            (1 - a - b + both) * grid_->record(i, j)[n] + (a - both) * grid_->record(i + 1, j)[n] +
            (b - both) * grid_->record(i, j + 1)[n] + both * grid_->record(i + 1, j + 1)[n];
    }
    return share_of_record();
}

double Probe::share_between(Point low, Point high, double fraction) {
    problem_->fill(low, record_);
    problem_->fill(high, other_record_);
    for (std::size_t n = 0; n < record_.size(); ++n) {
        record_[n] = std::lerp(record_[n], other_record_[n], fraction);
    }
    return share_of_record();
}

// `along_x` and `along_y` are the errors of interpolating in that direction alone.
void Probe::blame_larger(Spot spot, double along_x, double along_y, double share) {
    along_x = std::fmax(along_x, 0);
    along_y = std::fmax(along_y, 0);
    // Neither explains the error where a jump or a kink cuts a corner of the cell.
    const bool unexplained = along_x + along_y < share / 8;
    double& x = (*blame_)[0][spot.i];
    double& y = (*blame_)[1][spot.j];
    x = std::max({x, along_x, unexplained || along_x >= along_y ? std::fmax(share, 0) : 0});
    y = std::max({y, along_y, unexplained || along_x < along_y ? std::fmax(share, 0) : 0});
}

void Probe::try_cell(std::size_t i, std::size_t j) {
    double along_x = share_at({i, j, 0.5, 0});
    double along_y = share_at({i, j, 0, 0.5});
    const double middle = share_at({i, j, 0.5, 0.5});
    if (middle > aimed_share || i + 2 == grid_->x.size() || j + 2 == grid_->y.size()) {
        along_x = std::fmax(along_x, share_at({i, j, 0.5, 1}));
        along_y = std::fmax(along_y, share_at({i, j, 1, 0.5}));
    }
    blame_larger({i, j, 0.5, 0.5}, along_x, along_y, middle);
}

void Probe::blame_spot(Spot spot, double share) {
    const std::vector<double>& x = grid_->x;
    const std::vector<double>& y = grid_->y;
    const auto [i, j, a, b] = spot;
    const Point at{std::lerp(x[i], x[i + 1], a), std::lerp(y[j], y[j + 1], b)};
    const double along_x = share_between({x[i], at[1]}, {x[i + 1], at[1]}, a);
    const double along_y = share_between({at[0], y[j]}, {at[0], y[j + 1]}, b);
    blame_larger(spot, along_x, along_y, share);
}

Probe::Spot Probe::locate(Point point) const {
    const auto [i, a] = place_on(grid_->x, point[0]);
    const auto [j, b] = place_on(grid_->y, point[1]);
    return {i, j, a, b};
}

Accuracy Probe::try_fresh_states(std::uint64_t seed) {
    std::mt19937_64 engine(seed);
    const auto random = [&] { return static_cast<double>(engine() >> 11U) * 0x1p-53; };
    const std::vector<double>& x = grid_->x;
    const std::vector<double>& y = grid_->y;
    const std::size_t count = problem_->quantities.size();
    Accuracy accuracy;
    std::vector<Measurement> worst(2 * count);  // outside the critical box, then inside
    for (std::size_t draw = 0; draw < fresh_draws; ++draw) {
        Spot spot{engine() % (x.size() - 1), engine() % (y.size() - 1), random(), random()};
        if (draw % 3 == 1) {
            spot = locate(
                {std::lerp(x.front(), x.back(), spot.a), std::lerp(y.front(), y.back(), spot.b)});
        } else if (draw % 3 == 2 && problem_->edge) {
            const Spot on_edge = locate(problem_->edge(spot.a));
            const Interval inside{0, 1};
            spot = inside.contains(on_edge.a) && inside.contains(on_edge.b) ? on_edge : spot;
        }
        const double share = share_at(spot);
        if (std::isnan(share)) {
            continue;
        }
        ++accuracy.states;
        for (std::size_t n = 0; n < count; ++n) {
            Measurement& known = worst[n + (critical_ ? count : 0)];
            if (known.quantity.empty() || verdict_.errors[n] > known.error) {
                known = {problem_->pair, problem_->quantities[n].name,
                         critical_,      verdict_.errors[n],
                         limit(n),       verdict_.p,
                         verdict_.T};
            }
        }
        if (share > aimed_share) {
            blame_spot(spot, share);
        }
    }
    std::copy_if(worst.begin(), worst.end(), std::back_inserter(accuracy.worst),
                 [](const Measurement& m) { return !m.quantity.empty(); });
    return accuracy;
}

}  // namespace fluidtab::exporting
