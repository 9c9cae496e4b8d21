#include "research/entropy/fit/stability.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "research/entropy/surface.hpp"

namespace fluidtab::entropy {
namespace {

constexpr std::size_t unseen_round = 1000;

}  // namespace

StabilityCheck::StabilityCheck(const Region& region, const Info& info)
    : region_(region),
      fluid_(info.constants),
      floor_(std::clamp(info.tolerance / 10, 1e-7, 1e-3)),
      side_(static_cast<std::size_t>(std::min(500.0, 16 / std::pow(info.tolerance, 0.25)))) {}

std::vector<double> StabilityCheck::densities(double shift) const {
    std::vector<double> all{region_.density(0), region_.density(1)};
    const auto side = static_cast<double>(side_);
    for (std::size_t n = 0; n < 2 * side_; ++n) {
        all.push_back(region_.density((static_cast<double>(n) + shift) / (2 * side)));
    }
    for (std::size_t n = 0; n < side_ && fluid_.condenses; ++n) {
        const double t = 2 * (static_cast<double>(n) + shift) / side - 1;
        all.push_back(fluid_.rhoc * (1 + 0.3 * t * std::abs(t)));
    }
    std::erase_if(all, [&](double rho) { return std::isnan(region_.energies(rho).min); });
    std::sort(all.begin(), all.end());
    return all;
}

Stability StabilityCheck::scan(const Potential& potential, std::size_t round) const {
    constexpr double golden = 0.6180339887498949;
    const double shift = std::fmod(golden * static_cast<double>(round + 1), 1);
    Stability found;
    Block block;
    const Derived<Block::Row>& rows = block.derived;
    for (const double rho : densities(shift)) {
        const Interval energies = region_.energies(rho);
        double least = floor_ / 2;
        std::optional<Point> weakest;
        for (std::size_t first = 0; first < side_; first += Block::size) {
            const std::size_t count = std::min(Block::size, side_ - first);
            for (std::size_t n = 0; n < count; ++n) {
                // Both ends are met, and steps shrink towards the cold one.
                const double t = std::clamp(
                    (static_cast<double>(first + n) - shift) / static_cast<double>(side_ - 2), 0.0,
                    1.0);
                block.rho[n] = rho;
                block.u[n] = std::lerp(energies.min, energies.max, t * t * (2 - t));
            }
            potential.evaluate(block, count);
            for (std::size_t n = 0; n < count; ++n) {
                const bool stable = is_stable(rows.T[n], rows.cv[n], rows.stiffness[n]);
                const double margin = rows.T[n] > 0 && rows.cv[n] > 0
                                          ? rows.stiffness[n] / (fluid_.gas_constant * rows.T[n])
                                          : -HUGE_VAL;
                if (margin < least) {
                    least = margin;
                    weakest = {rho, block.u[n]};
                }
                if (!stable && found.unstable++ == 0) {
                    found.unstable_p = rows.p[n];
                    found.unstable_T = rows.T[n];
                }
                found.least_cv = std::min(found.least_cv, rows.cv[n]);
                found.least_c_squared = std::min(found.least_c_squared, rows.c_squared[n]);
                found.least_ratio = std::min(found.least_ratio, rows.cv[n] / rows.cp[n]);
            }
            found.states += count;
        }
        if (weakest) {
            found.weak.push_back(*weakest);
        }
    }
    return found;
}

std::vector<Guard> StabilityCheck::guards(const Potential& potential, std::span<const Point> weak,
                                          std::size_t most, double aim, Sampler& sampler) const {
    const double R = fluid_.gas_constant;
    std::vector<Guard> all;
    const std::size_t count = std::min(most, weak.size());
    for (std::size_t n = 0; n < count; ++n) {
        const Point point = weak[(2 * n + 1) * weak.size() / (2 * count)];
        const Jet<Dual> own = potential.at(point, Slopes::none);
        const Sampler::Result state = region_.state(sampler, point);
        double slope = -own.s_rho_u.value / own.s_u_u.value;  // du/drho on the isotherm
        if (!(own.s_u.value > 0 && own.s_u_u.value < 0)) {
            if (!state) {
                continue;
            }
            const Six exact = jet_of(*state);
            all.push_back({point, {0, 0, state->T, 0, 0, 0}, 1});
            all.push_back({point, {0, 0, 0, 0, 0, 1 / exact[5]}, 1});
            slope = -exact[4] / exact[5];
        }
        // The stiffness over T is the curvature of -s along the isotherm, where it is least.
        const double factor = -point.rho * point.rho / R;
        all.push_back(
            {point,
             {0, 2 * factor / point.rho, 0, factor, 2 * factor * slope, factor * slope * slope},
             std::max(aim, state ? state->dp_drho / (R * state->T) : 0)});
    }
    return all;
}

void StabilityCheck::report(const Potential& potential, Info& info) const {
    const Stability found = scan(potential, unseen_round);
    const std::string states = std::to_string(found.states) + " states";
    if (found.unstable == 0) {
        info.details.emplace_back(
            "stability", "holds at " + states + ": cv >= " + short_text(found.least_cv, 3) +
                             " J/(kg K), c >= " + short_text(std::sqrt(found.least_c_squared), 3) +
                             " m/s, cv/cp >= " + short_text(found.least_ratio, 2));
        return;
    }
    info.details.emplace_back("stability",
                              "fails at " + std::to_string(found.unstable) + " of " + states);
    info.accuracy.worst.push_back(
        {name(native_pair), "stability", false,
         static_cast<double>(found.unstable) / static_cast<double>(found.states), 0,
         found.unstable_p, found.unstable_T});
}

}  // namespace fluidtab::entropy
