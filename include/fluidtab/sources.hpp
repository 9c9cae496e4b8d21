// The sources that come with fluidtab, by name. Link libfluidtab_fit.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "fluidtab/source.hpp"

namespace fluidtab {

struct SourceOptions {
    std::string source = "coolprop";  ///< docs/sources.md lists the kinds and their parameters
    Parameters parameters;
};

/// CoolProp's fluids are spelled as there: "CO2", "PR::Oxygen". Throws RequestError, with near
/// names, for an unknown fluid or source, and SourceError if the source is not available.
std::unique_ptr<Source> open_source(std::string_view fluid, const SourceOptions& options = {});

/// The source that a table was built from, for check(). It never loads a library that the table
/// names: for such a source it throws RequestError, and the caller opens it by name.
std::unique_ptr<Source> open_source(const Info& table);

/// The built-in equations of state. Each is also a source of the same name.
enum class Equation : std::uint8_t {
    ideal,  ///< ideal gas
    vdw,    ///< van der Waals
    rk,     ///< Redlich-Kwong
    srk,    ///< Soave-Redlich-Kwong
    pr,     ///< Peng-Robinson
    prsv,   ///< Peng-Robinson-Stryjek-Vera
};

/// The constants of a pure fluid. Leave out those that the equation does not use.
struct PureFluid {
    std::string name;
    double M = no_value;       ///< molar mass, kg/mol
    double Tc = no_value;      ///< critical temperature, K
    double pc = no_value;      ///< critical pressure, Pa
    double omega = no_value;   ///< acentric factor
    double kappa1 = no_value;  ///< PRSV's own constant; 0 if left out
    std::vector<double> cp;    ///< of the ideal gas: cp[0] + cp[1] T + ..., J/(kg K)
    double gamma = no_value;   ///< the ideal gas's constant cp/cv, in place of `cp`
    Interval T;                ///< where the constants hold, K; docs/sources.md has the defaults
    double p_max = no_value;   ///< Pa
};

/// `make_source(Equation::ideal, {.name = "Air", .M = 0.028965, .gamma = 1.4})`. It never asks
/// CoolProp. Throws RequestError, naming the constants that are missing or absurd.
std::unique_ptr<Source> make_source(Equation equation, const PureFluid& fluid);

/// A base for your own equation in (rho,T) that solves its saturation line for it, by equal
/// pressures and Gibbs energies. info() must give the equation's own critical point.
class MaxwellSource : public Source {
public:
    /// Throws SourceError where it finds no two phases.
    SourceState saturated(double T, Side side) override;

private:
    struct Line;
    std::shared_ptr<const Line> line_;  // traced at the first call, and shared with later clones
};

}  // namespace fluidtab
