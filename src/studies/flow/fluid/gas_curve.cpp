#include "studies/flow/fluid/gas_curve.hpp"

#include <cmath>

namespace fluidtab::flow {

GasCurve::GasCurve(const cubic::IdealGas& gas, Interval range)
    : lowest_(range.min),
      pieces_per_kelvin_(pieces / (range.max - range.min)),
      lowest_cv_(gas(range.min).cv) {
    const double width = 1 / pieces_per_kelvin_;
    const auto hermite = [width](double f0, double slope0, double f1, double slope1) {
        const double d0 = slope0 * width;
        const double d1 = slope1 * width;
        return Cubic{f0, d0, 3 * (f1 - f0) - 2 * d0 - d1, d0 + d1 - 2 * (f1 - f0)};
    };
    double T0 = range.min;
    cubic::Caloric low = gas(T0);
    for (std::size_t n = 1; n <= pieces; ++n) {
        const double T1 = std::lerp(range.min, range.max, static_cast<double>(n) / pieces);
        const cubic::Caloric high = gas(T1);
        energy_.push_back(hermite(low.u, low.cv, high.u, high.cv));
        entropy_.push_back(hermite(low.s - lowest_cv_ * std::log(T0), (low.cv - lowest_cv_) / T0,
                                   high.s - lowest_cv_ * std::log(T1),
                                   (high.cv - lowest_cv_) / T1));
        constant_cv_ &= high.cv == lowest_cv_;
        T0 = T1;
        low = high;
    }
}

cubic::Caloric GasCurve::operator()(double T) const {
    const Energy caloric = energy(T);
    const auto [piece, t] = locate(T);
    return {caloric.u, value(entropy_[piece], t) + lowest_cv_ * std::log(T), caloric.cv};
}

}  // namespace fluidtab::flow
