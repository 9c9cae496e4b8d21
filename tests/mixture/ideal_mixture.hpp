// Three components that obey Raoult's law. Everything follows from one Gibbs energy per phase, so
// the model is consistent, and its equilibrium is a root of one equation.
#pragma once

#include <array>
#include <cmath>
#include <functional>

#include "fluidtab/mixture_source.hpp"

namespace fluidtab::test {

class IdealMixture final : public MixtureSource {
public:
    static constexpr double R = 8.314462618;  // J/(mol K)
    static constexpr std::array molar_masses{0.040, 0.048, 0.056};
    using Fractions = std::array<double, 3>;

    explicit IdealMixture(Fractions overall = {0.3, 0.3, 0.4}) : z_(overall) {}

    std::array<double, 3> boiling{190, 230, 260};  ///< K, at 1 bar
    /// May spoil each flash's answer, or throw.
    std::function<void(Split&)> fault = [](Split& /*split*/) {};
    /// Below this, K, the liquid has no viscosity.
    double viscous_from = 0;

    SourceInfo info() const override {
        const double M = molar_mass(z_);
        return {.fluid = "ideal mixture",
                .name = "test",
                .constants = {M, R / M, 400, 1e7, 200},
                .T = {100, 900},
                .p_max = 1e8,
                .has_viscosity = true,
                .has_surface_tension = true};
    }
    MixtureInfo mixture() const override {
        return {{{"light", z_[0], molar_masses[0]},
                 {"middle", z_[1], molar_masses[1]},
                 {"heavy", z_[2], molar_masses[2]}}};
    }
    std::unique_ptr<Source> clone() const override { return std::make_unique<IdealMixture>(*this); }

    Split at_fraction(double p, double Q_mole, const Split* /*guess*/) override {
        return split(p, root(50, 1000, [&](double T) { return excess(p, T, Q_mole); }), Q_mole);
    }

    std::optional<Split> at_temperature(double p, double T, const Split* /*guess*/) override {
        if (excess(p, T, 0) < 0 || excess(p, T, 1) > 0) {
            return std::nullopt;
        }
        return split(p, T, root(0, 1, [&](double Q_mole) { return -excess(p, T, Q_mole); }));
    }

    SourceState phase(const SourcePoint& point, std::span<const double> x) override {
        const double p = point.p;
        const double T = point.T;
        const bool liquid = point.side == Side::liquid;
        const double v = volume(p, T, point.side);
        const double dv_dT = liquid ? v0 * expansion : R / p;
        const double dv_dp = liquid ? -v0 * compression : -v / p;
        double h = cp * T + (liquid ? liquid_work(p, T) - T * p * dv_dT : 0);
        double s = cp * std::log(T / 300) - (liquid ? p * dv_dT : R * std::log(p / p0));
        for (std::size_t i = 0; i < x.size(); ++i) {
            h -= liquid ? x[i] * latent_heat(i) : 0;
            s -= x[i] * (R * std::log(x[i]) + (liquid ? latent_heat(i) / boiling[i] : 0));
        }
        const double M = molar_mass(x);
        return {.p = p,
                .T = T,
                .rho = M / v,
                .u = (h - p * v) / M,
                .s = s / M,
                .cv = (cp + T * dv_dT * dv_dT / dv_dp) / M,
                .dp_drho = -v * v / (M * dv_dp),
                .dp_dT = -dv_dT / dv_dp};
    }

    Transport phase_transport(const SourceState& state, std::span<const double> /*x*/) override {
        const bool lacking = state.T < viscous_from && state.rho > 150;
        return {.mu = lacking ? no_value : 1e-6 * std::sqrt(state.T) * std::exp(state.rho / 100)};
    }
    double interface_tension(const Split& split) override {
        return 1e-11 * std::pow(split.rho_liquid - split.rho_vapour, 4);
    }

    /// h, s or 1/rho of the whole.
    template <class Of>
    double whole(const Split& at, Of of) {
        const double Q = at.Q_mole * molar_mass(at.vapour) / molar_mass(z_);
        return std::lerp(of(phase({0, at.T, at.p, Side::liquid}, at.liquid)),
                         of(phase({0, at.T, at.p, Side::vapour}, at.vapour)), Q);
    }

    /// Of a rising function, by bisection.
    template <class Function>
    static double root(double low, double high, Function function) {
        for (int step = 0; step < 55; ++step) {
            const double middle = (low + high) / 2;
            (function(middle) < 0 ? low : high) = middle;
        }
        return low;
    }

private:
    static constexpr double p0 = 1e5;            // Pa
    static constexpr double cp = 70;             // J/(mol K)
    static constexpr double v0 = 2e-4;           // m3/mol
    static constexpr double expansion = 5e-4;    // 1/K
    static constexpr double compression = 3e-9;  // 1/Pa

    double latent_heat(std::size_t i) const { return 11 * R * boiling[i]; }
    static double molar_mass(std::span<const double> x) {
        return x[0] * molar_masses[0] + x[1] * molar_masses[1] + x[2] * molar_masses[2];
    }
    static double volume(double p, double T, Side side) {
        return side == Side::liquid ? v0 * (1 + expansion * T - compression * p) : R * T / p;
    }
    // The integral of the liquid's volume over p.
    static double liquid_work(double p, double T) { return p * volume(p / 2, T, Side::liquid); }
    double K(std::size_t i, double p, double T) const {
        return p0 / p *
               std::exp((latent_heat(i) * (T / boiling[i] - 1) + liquid_work(p, T)) / (R * T));
    }

    // Rachford and Rice's sum of y - x.
    double excess(double p, double T, double Q_mole) const {
        double sum = 0;
        for (std::size_t i = 0; i < z_.size(); ++i) {
            const double ratio = K(i, p, T);
            sum += z_[i] * (ratio - 1) / (1 - Q_mole + Q_mole * ratio);
        }
        return sum;
    }

    Split split(double p, double T, double Q_mole) const {
        Split result{p, T, Q_mole};
        for (std::size_t i = 0; i < z_.size(); ++i) {
            result.liquid.push_back(z_[i] / (1 - Q_mole + Q_mole * K(i, p, T)));
            result.vapour.push_back(K(i, p, T) * result.liquid.back());
        }
        result.rho_liquid = molar_mass(result.liquid) / volume(p, T, Side::liquid);
        result.rho_vapour = molar_mass(result.vapour) / volume(p, T, Side::vapour);
        fault(result);
        return result;
    }

    Fractions z_;
};

}  // namespace fluidtab::test
