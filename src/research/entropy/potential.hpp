// A fitted s(rho,u). The methods entropy and mlp differ in nothing else.
#pragma once

#include <array>

#include "fluidtab/info.hpp"
#include "research/entropy/kernels.hpp"
#include "table/local_state.hpp"

namespace fluidtab::entropy {

struct Point {
    double rho;  ///< kg/m3
    double u;    ///< J/kg
};

struct Box {
    Interval rho;
    Interval u;

    bool contains(Point point) const { return rho.contains(point.rho) && u.contains(point.u); }
};

/// An interval of NaN counts as empty.
inline Interval including(Interval range, double value) {
    return {std::fmin(range.min, value), std::fmax(range.max, value)};
}

/// Which of a state's members need derivatives.
enum class Slopes : std::uint8_t {
    none,
    first,  ///< those that follow from s, s_rho and s_u
    all,
};

using Streams = std::array<double, max_streams>;

class Potential {
public:
    Potential(const Potential&) = delete;
    Potential& operator=(const Potential&) = delete;
    virtual ~Potential() = default;

    /// Whether the jet's members are the exact derivatives of its s.
    virtual bool consistent() const noexcept { return true; }

    /// Fills the block from the first `count` of its rho and u; `count` is at least 1. The results
    /// are NaN where nothing was fitted.
    void evaluate(Block& block, std::size_t count) const noexcept;
    /// The slopes are by rho and u.
    Jet<Dual> at(Point point, Slopes slopes) const noexcept;

protected:
    /// `R` is the factor of the term -R ln(rho) that the fit left out, or 0.
    explicit Potential(double R) : R_(R) {}

    const Kernels& kernels() const noexcept { return kernels_; }
    /// The jet that these derivatives of s make.
    static Jet<Dual> nested(const Streams& streams, Slopes slopes) noexcept;

private:
    virtual void fill_jets(Block& block, std::size_t count) const noexcept = 0;
    virtual Jet<Dual> fitted_at(Point point, Slopes slopes) const noexcept = 0;

    double R_;
    const Kernels& kernels_ = best_kernels();
};

}  // namespace fluidtab::entropy
