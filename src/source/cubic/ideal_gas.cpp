#include "source/cubic/ideal_gas.hpp"

#include <cmath>
#include <utility>

namespace fluidtab::cubic {
namespace {

constexpr double standard_temperature = 298.15;  // K
constexpr double standard_pressure = 101325;     // Pa

// The integrals of cv and cv/T, with no constants added.
Caloric integrate(const std::vector<double>& cv, double T) {
    Caloric sum{cv[0] * T, cv[0] * std::log(T), cv[0]};
    double power = 1;
    for (std::size_t n = 1; n < cv.size(); ++n) {
        power *= T;
        const double term = cv[n] * power;
        sum.u += term * T / static_cast<double>(n + 1);
        sum.s += term / static_cast<double>(n);
        sum.cv += term;
    }
    return sum;
}

class CoolPropGas {
public:
    explicit CoolPropGas(CoolPropState state)
        : state_(std::move(state)), gas_constant_(state_.gas_constant()) {}

    Caloric operator()(double T) {
        constexpr double rho = 1e-14;  // kg/m3; the residual part is then below round-off
        if (T != T_) {
            const CoolPropKeys& key = state_.keys();
            state_.update(key.by_rho_T, rho, T, key.gas);
            caloric_ = {state_.get(key.u), state_.get(key.s) + gas_constant_ * std::log(rho),
                        state_.get(key.cv)};
            T_ = T;
        }
        return caloric_;
    }

private:
    CoolPropState state_;
    double gas_constant_;
    double T_ = no_value;
    Caloric caloric_{};
};

}  // namespace

IdealGas polynomial_gas(std::vector<double> cp, double gas_constant) {
    std::vector<double> cv = std::move(cp);
    cv[0] -= gas_constant;
    const double standard_density = standard_pressure / (gas_constant * standard_temperature);
    const double s0 =
        gas_constant * std::log(standard_density) - integrate(cv, standard_temperature).s;
    return [cv = std::move(cv), s0](double T) {
        Caloric caloric = integrate(cv, T);
        caloric.s += s0;
        return caloric;
    };
}

IdealGas coolprop_gas(CoolPropState state) { return CoolPropGas(std::move(state)); }

}  // namespace fluidtab::cubic
