#include "source/cubic/cubic_source.hpp"

#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "source/cubic/isotherm.hpp"

namespace fluidtab::cubic {
namespace {

class RecipeSource : public Source {
public:
    explicit RecipeSource(Recipe recipe) : recipe_(std::move(recipe)) {}

    SourceInfo info() const override { return recipe_.info; }
    const Recipe& recipe() const { return recipe_; }

protected:
    const FluidConstants& constants() const { return recipe_.info.constants; }

private:
    Recipe recipe_;
};

class IdealSource final : public RecipeSource {
public:
    using RecipeSource::RecipeSource;

    std::unique_ptr<Source> clone() const override { return std::make_unique<IdealSource>(*this); }

    SourceState state(const SourcePoint& point) override {
        const double R = constants().gas_constant;
        const Caloric ideal = recipe().gas(point.T);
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
};

// The residual Helmholtz energy is -R T ln(1 - eta) - (a/b) I(eta), I the attraction integral.
class CubicSource final : public RecipeSource {
public:
    explicit CubicSource(Recipe from)
        : RecipeSource(std::move(from)),
          family_(family_of(recipe().equation)),
          attraction_(recipe().attraction()),
          b_(recipe().covolume()) {}

    std::unique_ptr<Source> clone() const override { return std::make_unique<CubicSource>(*this); }

    SourceState state(const SourcePoint& point) override {
        const double R = constants().gas_constant;
        const double T = point.T;
        const double Tr = T / constants().Tc;
        const double eta = b_ * point.rho;
        if (!(eta < 1)) {
            return {};  // denser than the molecules can pack
        }
        const Alpha alpha = attraction_.alpha(Tr);
        const Isotherm isotherm = isotherm_at(Tr, alpha);
        const double theta_c = family_.critical_theta();
        const double attraction = R * theta_c * family_.attraction_integral(eta);
        const Caloric ideal = recipe().gas(T);
        return {.p = R * T / b_ * isotherm.pressure(eta),
                .T = T,
                .rho = point.rho,
                .u = ideal.u + attraction * (T * alpha.slope - constants().Tc * alpha.value),
                .s = ideal.s - R * std::log(point.rho / (1 - eta)) + attraction * alpha.slope,
                .cv = ideal.cv + attraction * Tr * alpha.curvature,
                .dp_drho = R * T * isotherm.slope(eta),
                // p is linear in T and a(T), so its slope has the form of an isotherm.
                .dp_dT = R / b_ * Isotherm{family_, theta_c * alpha.slope}.pressure(eta)};
    }

    SourceState saturated(double T, Side side) override {
        const double Tr = T / constants().Tc;
        if (!(Tr > 0 && Tr <= 1)) {
            throw SourceError("there is no saturated state at T = " + short_text(T) + " K");
        }
        const Isotherm isotherm = isotherm_at(Tr, attraction_.alpha(Tr));
        const Coexistence eta = coexistence(isotherm);
        const double p = constants().gas_constant * T / b_ * isotherm.pressure(eta.vapour);
        SourceState result =
            state({(side == Side::liquid ? eta.liquid : eta.vapour) / b_, T, p, side});
        result.p = p;  // the liquid's own is blurred by round-off
        return result;
    }

private:
    Isotherm isotherm_at(double Tr, const Alpha& alpha) const {
        return {family_, family_.critical_theta() * alpha.value / Tr};
    }

    Family family_;
    Attraction attraction_;
    double b_;  // the covolume, m3/kg
};

}  // namespace

std::unique_ptr<Source> make_equation(Recipe recipe) {
    const PureFluid& fluid = recipe.fluid;
    const double R = molar_gas_constant / fluid.M;
    const bool ideal = recipe.equation == Equation::ideal;
    recipe.info.constants = {
        .molar_mass = fluid.M,
        .gas_constant = R,
        .Tc = fluid.Tc,
        .pc = fluid.pc,
        .rhoc = ideal ? fluid.pc / (R * fluid.Tc)
                      : family_of(recipe.equation).critical_eta / recipe.covolume(),
        .condenses = !ideal};
    recipe.info.T = fluid.T;
    recipe.info.p_max = fluid.p_max;
    if (ideal) {
        return std::make_unique<IdealSource>(std::move(recipe));
    }
    return std::make_unique<CubicSource>(std::move(recipe));
}

const Recipe* recipe_of(const Source& source) {
    const auto* made = dynamic_cast<const RecipeSource*>(&source);
    return made != nullptr ? &made->recipe() : nullptr;
}

std::unique_ptr<Source> make_equation(Equation equation, const PureFluid& fluid, IdealGas gas,
                                      SourceInfo info) {
    return make_equation({equation, fluid, std::move(gas), std::move(info)});
}

}  // namespace fluidtab::cubic
