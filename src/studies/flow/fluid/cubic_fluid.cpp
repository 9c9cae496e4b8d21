// With eta = b rho, and I the integral of Family::attraction_integral:
//     u = u_ideal(T) + A (Tr alpha' - alpha),  where A = R Tc theta_c I(eta).
#include "studies/flow/fluid/cubic_fluid.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "studies/flow/fluid/source_fluid.hpp"

namespace fluidtab::flow {
namespace {

constexpr int max_temperature_steps = 30;
constexpr double last_temperature_step = 1e-7;  // relative; it leaves about its square

class CubicFluid final : public SourceFluid {
public:
    explicit CubicFluid(const CubicModel& model)
        : SourceFluid(cubic::make_equation(model.recipe)),
          model_(model),
          family_(cubic::family_of(model.recipe.equation)),
          attraction_(model.recipe.attraction()),
          R_(cubic::molar_gas_constant / model.recipe.fluid.M),
          Tc_(model.recipe.fluid.Tc),
          b_(model.recipe.covolume()) {}

    std::unique_ptr<Fluid> clone() const override { return cubic_fluid(model_); }

    std::size_t update(const Cells& cells) override {
        const Equation equation = attraction_.equation;
        const bool is_soave = equation != Equation::rk && attraction_.kappa1 == 0;
        if (equation == Equation::ideal && model_.curve->has_constant_cv()) {
            perfect_gas(cells, cells.p, cells.T, cells.c);
        } else {
            for (std::size_t start = 0; start < cells.count; start += block) {
                const Cells part{std::min(block, cells.count - start),
                                 cells.rho + start,
                                 cells.u + start,
                                 cells.p + start,
                                 cells.T + start,
                                 cells.c + start};
                if (equation == Equation::ideal) {
                    ideal_gas(part);
                } else if (is_soave) {
                    soave(part);
                } else {
                    any_cubic(part);
                }
            }
        }
        for (std::size_t n = 0; n < cells.count; ++n) {
            if (!(cells.c[n] > 0 && cells.rho[n] > 0 && admits(cells.rho[n], cells.T[n]))) {
                note_failure(Density{cells.rho[n]}, InternalEnergy{cells.u[n]}, cells.rho[n],
                             cells.T[n]);
                return n;
            }
        }
        return cells.count;
    }

private:
    static constexpr std::size_t block = 128;
    using Row = std::array<double, block>;

    void perfect_gas(const Cells& cells, double* __restrict p, double* __restrict T,
                     double* __restrict c) const {
        const double T0 = model_.recipe.fluid.T.min;
        const GasCurve::Energy gas = model_.curve->energy(T0);
        const double R = R_;
        const double per_cv = 1 / gas.cv;
        for (std::size_t n = 0; n < cells.count; ++n) {
            T[n] = T0 + (cells.u[n] - gas.u) * per_cv;
            p[n] = cells.rho[n] * R * T[n];
            c[n] = std::sqrt((1 + R * per_cv) * R * T[n]);
        }
    }

    // Repeats T = next(n, ideal gas at T) from the cell's last temperature, and returns cv_ideal.
    template <class Next>
    double settle(double& T, Next next) const {
        for (int step = 0; step < max_temperature_steps; ++step) {
            const double before = std::exchange(T, next(model_.curve->energy(T)));
            if (std::abs(T - before) <= last_temperature_step * T) {
                return model_.curve->energy(T).cv;
            }
        }
        return T = no_value;
    }

    void ideal_gas(const Cells& cells) const {
        for (std::size_t n = 0; n < cells.count; ++n) {
            double T = cells.T[n];
            const double cv =
                settle(T, [&](GasCurve::Energy gas) { return T + (cells.u[n] - gas.u) / gas.cv; });
            cells.T[n] = T;
            cells.p[n] = cells.rho[n] * R_ * T;
            cells.c[n] = std::sqrt((1 + R_ / cv) * R_ * T);
        }
    }

    Row attraction_energies(const Cells& cells) const {
        const auto [d1, d2, critical_eta] = family_;
        const double scale = R_ * Tc_ * family_.critical_theta() / (d1 == d2 ? 1 : d1 - d2);
        Row A;
        for (std::size_t n = 0; n < cells.count; ++n) {
            const double eta = b_ * cells.rho[n];
            A[n] = scale * (d1 == d2 ? eta : std::log((1 + d1 * eta) / (1 + d2 * eta)));
        }
        return A;
    }

    struct Mechanical {
        double p;
        double c;
    };

    // `slope` is alpha', and `cv` the real one.
    Mechanical mechanical(double rho, double T, double alpha, double slope, double cv) const {
        const double eta = b_ * rho;
        const double denominator = family_.denominator(eta);
        const double shared = 1 / ((1 - eta) * denominator);
        const double repulsion = shared * denominator;
        const double pull = shared * (1 - eta);
        const double strength = R_ * family_.critical_theta() * eta * pull;
        const double dp_drho =
            R_ * T * repulsion * repulsion -
            strength * Tc_ * alpha * (2 + (family_.d1 + family_.d2) * eta) * pull;
        const double dp_dT_per_rho = R_ * repulsion - strength * slope;
        return {rho * (R_ * T * repulsion - strength * Tc_ * alpha),
                std::sqrt(dp_drho + T * dp_dT_per_rho * dp_dT_per_rho / cv)};
    }

    // With r = sqrt Tr, Soave's alpha gives u = u_ideal + A (1 + kappa) (kappa r - 1 - kappa). For
    // a constant cv_ideal that is a quadratic in r; a varying one is held at the last T.
    void soave(const Cells& cells) const {
        const double kappa = attraction_.kappa0;
        const Row A = attraction_energies(cells);
        const auto root = [&](std::size_t n, double T, GasCurve::Energy gas) {
            const double half = A[n] * (1 + kappa) * kappa / 2;
            const double rest = cells.u[n] - gas.u + gas.cv * T + A[n] * (1 + kappa) * (1 + kappa);
            return rest / (half + std::sqrt(half * half + gas.cv * Tc_ * rest));
        };
        Row r;
        Row cv;
        if (model_.curve->has_constant_cv()) {
            const GasCurve::Energy gas = model_.curve->energy(Tc_);
            for (std::size_t n = 0; n < cells.count; ++n) {
                r[n] = root(n, Tc_, gas);
                cv[n] = gas.cv;
            }
        } else {
            for (std::size_t n = 0; n < cells.count; ++n) {
                double T = cells.T[n];
                cv[n] = settle(T, [&](GasCurve::Energy gas) {
                    r[n] = root(n, T, gas);
                    return Tc_ * r[n] * r[n];
                });
            }
        }
        Row p;  // apart from the cells, so that the loop vectorises
        Row c;
        const double per_Tc = 1 / Tc_;
        for (std::size_t n = 0; n < cells.count; ++n) {
            const double f = 1 + kappa * (1 - r[n]);
            const double kappa_per_r = kappa / r[n];
            const Mechanical state =
                mechanical(cells.rho[n], Tc_ * r[n] * r[n], f * f, -f * kappa_per_r,
                           cv[n] + A[n] * per_Tc * (1 + kappa) * kappa_per_r / 2);
            p[n] = state.p;
            c[n] = state.c;
        }
        for (std::size_t n = 0; n < cells.count; ++n) {
            cells.p[n] = p[n];
            cells.T[n] = Tc_ * r[n] * r[n];
            cells.c[n] = b_ * cells.rho[n] < 1 ? c[n] : no_value;
        }
    }

    void any_cubic(const Cells& cells) const {
        const Row A = attraction_energies(cells);
        for (std::size_t n = 0; n < cells.count; ++n) {
            double T = cells.T[n];
            const auto excess_cv = [&](const cubic::Alpha& alpha) {
                return A[n] * T / (Tc_ * Tc_) * alpha.curvature;
            };
            const double cv = settle(T, [&](GasCurve::Energy gas) {
                const cubic::Alpha alpha = attraction_.alpha(T / Tc_);
                const double u = gas.u + A[n] * (T / Tc_ * alpha.slope - alpha.value);
                return std::max(T + (cells.u[n] - u) / (gas.cv + excess_cv(alpha)), T / 2);
            });
            const cubic::Alpha alpha = attraction_.alpha(T / Tc_);
            const Mechanical state =
                mechanical(cells.rho[n], T, alpha.value, alpha.slope, cv + excess_cv(alpha));
            cells.p[n] = state.p;
            cells.T[n] = T;
            cells.c[n] = b_ * cells.rho[n] < 1 ? state.c : no_value;
        }
    }

    CubicModel model_;
    cubic::Family family_;
    cubic::Attraction attraction_;
    double R_;
    double Tc_;
    double b_;
};

}  // namespace

CubicModel::CubicModel(cubic::Recipe from)
    : recipe(std::move(from)), curve(std::make_shared<GasCurve>(recipe.gas, recipe.fluid.T)) {
    if (recipe.fluid.cp.empty() && std::isnan(recipe.fluid.gamma)) {  // CoolProp's gas
        recipe.gas = [shared = curve](double T) { return (*shared)(T); };
    }
}

std::unique_ptr<Fluid> cubic_fluid(const CubicModel& model) {
    return std::make_unique<CubicFluid>(model);
}

}  // namespace fluidtab::flow
