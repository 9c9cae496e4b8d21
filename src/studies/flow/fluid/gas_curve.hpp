// An ideal gas's energy and entropy against temperature, as piecewise cubics. A cubic equation
// whose cp comes from CoolProp would otherwise pay for a call to CoolProp in every iteration.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "fluidtab/info.hpp"
#include "source/cubic/ideal_gas.hpp"

namespace fluidtab::flow {

class GasCurve {
public:
    struct Energy {
        double u;   ///< J/kg
        double cv;  ///< J/(kg K)
    };

    /// `range` is in K. Beyond it the end pieces continue.
    GasCurve(const cubic::IdealGas& gas, Interval range);

    bool has_constant_cv() const { return constant_cv_; }

    Energy energy(double T) const {
        const auto [piece, t] = locate(T);
        const Cubic& a = energy_[piece];
        return {value(a, t), (a[1] + t * (2 * a[2] + t * 3 * a[3])) * pieces_per_kelvin_};
    }
    cubic::Caloric operator()(double T) const;

private:
    static constexpr std::size_t pieces = 2048;  // cv is then within about 1e-8
    using Cubic = std::array<double, 4>;
    struct Place {
        std::size_t piece;
        double t;
    };

    static double value(const Cubic& a, double t) {
        return a[0] + t * (a[1] + t * (a[2] + t * a[3]));
    }
    Place locate(double T) const {
        const double x = (T - lowest_) * pieces_per_kelvin_;
        const int piece = x > 0 ? static_cast<int>(std::min(x, pieces - 1.0)) : 0;
        return {static_cast<std::size_t>(piece), x - piece};
    }

    double lowest_;  // K
    double pieces_per_kelvin_;
    double lowest_cv_;
    bool constant_cv_ = true;
    std::vector<Cubic> energy_;
    std::vector<Cubic> entropy_;  // less lowest_cv_ ln T, which is steep in a cold gas
};

}  // namespace fluidtab::flow
