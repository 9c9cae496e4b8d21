#include "export/isochores.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "export/pt_grid.hpp"

namespace fluidtab::exporting {
namespace {

constexpr int bisections = 30;
constexpr std::size_t scanned_isochores = 200;
constexpr std::size_t first_isochores = 32;
// The region ends in points. They are cut off where it is this high, in units of R Tc.
constexpr double least_height = 1e-4;

// The place between `good` and `bad` that is as near to `bad` as `holds` allows.
template <class Test>
double last_that_holds(double good, double bad, Test holds) {
    for (int step = 0; step < bisections; ++step) {
        const double middle = (good + bad) / 2;
        (holds(middle) ? good : bad) = middle;
    }
    return good;
}

}  // namespace

Isochores::Isochores(const Task& task)
    : task_(&task), allowed_u_(task.interval("u", {-HUGE_VAL, HUGE_VAL})) {
    task.require({Property::rho, Property::u});
    const Interval allowed = task.interval("rho", {0, HUGE_VAL});
    const Interval whole{std::max(task.info().rho.min, allowed.min),
                         std::min(task.info().rho.max, allowed.max)};
    for (const double p : {task.p.min, task.p.max}) {
        for (const double T : {task.T.min, task.T.max}) {
            corners_.push_back(task.table.at(Pressure{p}, Temperature{T}).rho);
        }
        for (const double Q : {0, 1}) {
            corners_.push_back(task.table.at(Pressure{p}, Quality{Q}).rho);
        }
    }
    for (const double Q : {0, 1}) {
        corners_.push_back(task.table.at(Temperature{task.T.min}, Quality{Q}).rho);
        corners_.push_back(task.table.at(Temperature{task.T.max}, Quality{Q}).rho);
    }
    std::erase_if(corners_, [&](double rho) { return !whole.contains(rho); });
    std::sort(corners_.begin(), corners_.end());

    // A narrow region may lie between any two scanned isochores, but has corners at both ends.
    std::vector<double> scan;
    if (whole.min < whole.max) {
        scan = geometric_nodes(whole, scanned_isochores);
        for (std::size_t n = 1; n < corners_.size(); ++n) {
            insert_node(scan, (corners_[n - 1] + corners_[n]) / 2);
        }
    }
    std::vector<Interval> parts;
    bool inside = false;
    for (std::size_t n = 0; n < scan.size(); ++n) {
        const bool was_inside = std::exchange(inside, usable(scan[n]));
        if (inside && !was_inside) {
            parts.push_back({n == 0 ? scan[n] : last_usable(scan[n], scan[n - 1]), scan.back()});
        } else if (was_inside && !inside) {
            parts.back().max = last_usable(scan[n - 1], scan[n]);
        }
    }
    if (parts.empty()) {
        throw RequestError("the range holds no single-phase states to export");
    }
    one_of_two_ = parts.size() > 1;
    densities_ = task.choice("phase", {"vapour", "vapor", "liquid"}) == "liquid" ? parts.back()
                                                                                 : parts.front();
}

std::vector<double> Isochores::outline(std::size_t most) const {
    const FluidConstants& fluid = task_->info().constants;
    const double allowed = 0.1 * std::max(task_->tolerance, 1e-5) * fluid.gas_constant * fluid.Tc;
    std::vector<double> nodes = geometric_nodes(densities_, first_isochores);
    for (const double corner : corners_) {
        insert_node(nodes, corner);
    }
    for (std::size_t n = 0; n + 1 < nodes.size();) {
        const double rho = (nodes[n] + nodes[n + 1]) / 2;
        const Interval left = energies(nodes[n]);
        const Interval right = energies(nodes[n + 1]);
        const Interval middle = energies(rho);
        const double lost = std::max((left.min + right.min) / 2 - middle.min,
                                     middle.max - (left.max + right.max) / 2);
        const std::size_t before = nodes.size();
        if (lost > allowed / 2 && before < most) {
            insert_node(nodes, rho);
        }
        n += nodes.size() == before ? 1U : 0U;
    }
    return nodes;
}

bool Isochores::usable(double rho) const {
    const FluidConstants& fluid = task_->info().constants;
    const Interval u = energies(rho);
    return u.max - u.min >= least_height * fluid.gas_constant * fluid.Tc;
}

double Isochores::last_usable(double good, double bad) const {
    return last_that_holds(good, bad, [&](double rho) { return usable(rho); });
}

Interval Isochores::energies(double rho) const {
    const Task& task = *task_;
    const auto near = [](Interval range, double value) {
        return Interval{range.min * (1 - 1e-9), range.max * (1 + 1e-9)}.contains(value);
    };
    // An isochore enters and leaves the range through two of its four sides.
    Interval u;
    for (const Value side : {Value{Property::T, task.T.min}, Value{Property::T, task.T.max},
                             Value{Property::p, task.p.min}, Value{Property::p, task.p.max}}) {
        const State state =
            task.table.at(Density{rho}, side, {Property::p, Property::T, Property::u});
        if (near(task.p, state.p) && near(task.T, state.T)) {
            u = {std::fmin(u.min, state.u), std::fmax(u.max, state.u)};
        }
    }
    u = {std::max(u.min, allowed_u_.min), std::min(u.max, allowed_u_.max)};

    // Cold water's pressure falls as it warms, so its isochores may leave the range and come back.
    // They count from their lowest pressure on.
    const auto suits = [&](double energy) {
        static constexpr std::array<Output, 3> outputs{
            Property::phase, Property::p, Output{Property::p, Property::u, Property::rho}};
        std::array<double, 3> values{};
        if (!look_up(task.table, Density{rho}, InternalEnergy{energy}, outputs, values)) {
            return false;
        }
        const auto [phase, p, slope] = values;
        return phase != static_cast<double>(Phase::two_phase) && slope >= 0 &&
               p >= task.p.min * (1 - 1e-6);
    };
    const double near_top = std::lerp(u.min, u.max, 1 - 1e-6);
    if (!(u.min < u.max) || !suits(near_top)) {
        return {};
    }
    return {suits(u.min) ? u.min : last_that_holds(near_top, u.min, suits),
            suits(u.max) ? u.max : near_top};
}

}  // namespace fluidtab::exporting
