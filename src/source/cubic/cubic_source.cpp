#include "source/cubic/cubic_source.hpp"

#include <cmath>
#include <utility>

#include "source/cubic/isotherm.hpp"
#include "table/text.hpp"

namespace fluidtab::cubic {
namespace {

class IdealSource final : public Source {
public:
    IdealSource(IdealGas gas, SourceInfo info) : gas_(std::move(gas)), info_(std::move(info)) {
        FluidConstants& fluid = info_.constants;
        fluid.rhoc = fluid.pc / (fluid.gas_constant * fluid.Tc);
        fluid.condenses = false;
    }

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override { return std::make_unique<IdealSource>(*this); }

    SourceState state(const SourcePoint& point) override {
        const double R = info_.constants.gas_constant;
        const Caloric ideal = gas_(point.T);
        return {.p = point.rho * R * point.T,
                .T = point.T,
                .rho = point.rho,
                .u = ideal.u,
                .s = ideal.s - R * std::log(point.rho),
                .cv = ideal.cv,
                .dp_drho = R * point.T,
                .dp_dT = R * point.rho};
    }

    SourceState saturated(double /*T*/, Side /*side*/) override {
        throw SourceError("an ideal gas does not condense");
    }

private:
    IdealGas gas_;
    SourceInfo info_;
};

// alpha = a(T) / a(Tc), with its derivatives by Tr = T / Tc.
struct Alpha {
    double value;
    double slope;
    double curvature;
};

// alpha = (1 + kappa (1 - sqrt Tr))^2, with kappa = kappa0 + kappa1 (1 + sqrt Tr) (0.7 - Tr).
Alpha soave_alpha(double kappa0, double kappa1, double Tr) {
    const double root = std::sqrt(Tr);
    const double f = 1 + kappa0 * (1 - root) + kappa1 * (1 - Tr) * (0.7 - Tr);
    const double df = -kappa0 / (2 * root) + kappa1 * (2 * Tr - 1.7);
    const double ddf = kappa0 / (4 * root * Tr) + 2 * kappa1;
    return {f * f, 2 * f * df, 2 * (df * df + f * ddf)};
}

Alpha redlich_kwong_alpha(double Tr) {
    const double value = 1 / std::sqrt(Tr);
    return {value, -0.5 * value / Tr, 0.75 * value / (Tr * Tr)};
}

// Soave (1972), Peng and Robinson (1976), Stryjek and Vera (1986).
double kappa0_of(Equation equation, double omega) {
    switch (equation) {
        case Equation::srk: return 0.480 + omega * (1.574 - omega * 0.176);
        case Equation::pr: return 0.37464 + omega * (1.54226 - omega * 0.26992);
        case Equation::prsv:
            return 0.378893 + omega * (1.4897153 + omega * (-0.17131848 + omega * 0.0196554));
        default: return 0;
    }
}

Family family_of(Equation equation) {
    switch (equation) {
        case Equation::vdw: return van_der_waals;
        case Equation::rk:
        case Equation::srk: return redlich_kwong;
        default: return peng_robinson;
    }
}

// The residual Helmholtz energy is -R T ln(1 - eta) - (a/b) I(eta), I the attraction integral.
class CubicSource final : public Source {
public:
    CubicSource(Equation equation, const PureFluid& fluid, IdealGas gas, SourceInfo info)
        : equation_(equation),
          family_(family_of(equation)),
          kappa0_(kappa0_of(equation, fluid.omega)),
          kappa1_(equation == Equation::prsv ? fluid.kappa1 : 0),
          gas_(std::move(gas)),
          info_(std::move(info)),
          b_(critical_P(family_) * info_.constants.gas_constant * fluid.Tc / fluid.pc) {
        info_.constants.rhoc = family_.critical_eta / b_;
    }

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override { return std::make_unique<CubicSource>(*this); }

    SourceState state(const SourcePoint& point) override {
        const double R = info_.constants.gas_constant;
        const double T = point.T;
        const double Tr = T / info_.constants.Tc;
        const double eta = b_ * point.rho;
        if (!(eta < 1)) {
            return {};  // denser than the molecules can pack
        }
        const Alpha alpha = alpha_at(Tr);
        const Isotherm isotherm = isotherm_at(Tr, alpha);
        const double theta_c = family_.critical_theta();
        const double attraction = R * theta_c * family_.attraction_integral(eta);
        const Caloric ideal = gas_(T);
        return {.p = R * T / b_ * isotherm.pressure(eta),
                .T = T,
                .rho = point.rho,
                .u = ideal.u + attraction * (T * alpha.slope - info_.constants.Tc * alpha.value),
                .s = ideal.s - R * std::log(point.rho / (1 - eta)) + attraction * alpha.slope,
                .cv = ideal.cv + attraction * Tr * alpha.curvature,
                .dp_drho = R * T * isotherm.slope(eta),
                // p is linear in T and a(T), so its slope has the form of an isotherm.
                .dp_dT = R / b_ * Isotherm{family_, theta_c * alpha.slope}.pressure(eta)};
    }

    SourceState saturated(double T, Side side) override {
        const double Tr = T / info_.constants.Tc;
        if (!(Tr > 0 && Tr <= 1)) {
            throw SourceError("there is no saturated state at T = " + short_text(T) + " K");
        }
        const Isotherm isotherm = isotherm_at(Tr, alpha_at(Tr));
        const Coexistence eta = coexistence(isotherm);
        const double p = info_.constants.gas_constant * T / b_ * isotherm.pressure(eta.vapour);
        SourceState result =
            state({(side == Side::liquid ? eta.liquid : eta.vapour) / b_, T, p, side});
        result.p = p;  // the liquid's own is blurred by round-off
        return result;
    }

private:
    Alpha alpha_at(double Tr) const {
        return equation_ == Equation::rk ? redlich_kwong_alpha(Tr)
                                         : soave_alpha(kappa0_, kappa1_, Tr);
    }
    Isotherm isotherm_at(double Tr, const Alpha& alpha) const {
        return {family_, family_.critical_theta() * alpha.value / Tr};
    }

    Equation equation_;
    Family family_;
    double kappa0_;
    double kappa1_;
    IdealGas gas_;
    SourceInfo info_;
    double b_;  // the covolume, m3/kg
};

}  // namespace

std::unique_ptr<Source> make_equation(Equation equation, const PureFluid& fluid, IdealGas gas,
                                      SourceInfo info) {
    info.constants = {.molar_mass = fluid.M,
                      .gas_constant = molar_gas_constant / fluid.M,
                      .Tc = fluid.Tc,
                      .pc = fluid.pc};
    info.T = fluid.T;
    info.p_max = fluid.p_max;
    if (equation == Equation::ideal) {
        return std::make_unique<IdealSource>(std::move(gas), std::move(info));
    }
    return std::make_unique<CubicSource>(equation, fluid, std::move(gas), std::move(info));
}

}  // namespace fluidtab::cubic
