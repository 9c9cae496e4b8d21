// The equation of state that a table is fitted to. Derive from Source to tabulate your own.
#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "fluidtab/error.hpp"
#include "fluidtab/info.hpp"

namespace fluidtab {

enum class Side : std::uint8_t { liquid, vapour };

struct SourceInfo {
    std::string fluid;      ///< "CarbonDioxide"
    std::string name;       ///< "CoolProp"
    std::string version;    ///< "8.0.0"
    Parameters parameters;  ///< what else defines the source; the table records them
    FluidConstants constants;
    Interval T;                  ///< where the equation holds, K
    double p_max = no_value;     ///< Pa
    double p_triple = no_value;  ///< Pa; NaN if unknown
    bool has_viscosity = false;
    bool has_conductivity = false;
    bool has_surface_tension = false;
    bool parallel = true;  ///< whether clones may run at the same time
    double p_min = 0;      ///< Pa
    /// What a table that misses a limit should say of the source, such as where it jumps.
    std::string known_flaws;
};

/// Where to evaluate. The three numbers describe nearly the same state: an equation in (rho,T)
/// ignores p, and one in (p,T) ignores rho. The builder iterates on whichever comes back.
struct SourcePoint {
    double rho;  ///< kg/m3
    double T;    ///< K
    double p;    ///< Pa
    Side side;   ///< liquid if denser than the critical point
};

/// One homogeneous state.
struct SourceState {
    double p = no_value;        ///< Pa
    double T = no_value;        ///< K
    double rho = no_value;      ///< kg/m3
    double u = no_value;        ///< J/kg
    double s = no_value;        ///< J/(kg K)
    double cv = no_value;       ///< J/(kg K)
    double dp_drho = no_value;  ///< at constant T, Pa m3/kg
    double dp_dT = no_value;    ///< at constant rho, Pa/K

    double h() const { return u + p / rho; }
    /// cp = cv + T (dp/dT)^2 / (rho^2 dp/drho)
    double cp() const { return cv + T * dp_dT * dp_dT / (rho * rho * dp_drho); }
    /// The speed of sound squared: c^2 = dp/drho + T (dp/dT)^2 / (rho^2 cv)
    double c_squared() const { return dp_drho + T * dp_dT * dp_dT / (rho * rho * cv); }
};

struct Transport {
    double mu = no_value;  ///< Pa s
    double k = no_value;   ///< W/(m K)
};

/// Each building thread works on its own clone. Where there is no answer a method may throw or
/// return NaN; the builder works around such states, or reports them. An answer must depend on
/// the arguments alone, or tables will differ from run to run.
class Source {
public:
    virtual ~Source() = default;

    virtual SourceInfo info() const = 0;
    virtual std::unique_ptr<Source> clone() const = 0;

    /// The homogeneous fluid at `point`, with no test for a phase split.
    virtual SourceState state(const SourcePoint& point) = 0;
    /// The boiling liquid or the dew-point vapour at T, which is below the critical temperature.
    /// Not called unless the fluid condenses.
    virtual SourceState saturated(double T, Side side) = 0;

    /// Called only if info() announces a viscosity or a conductivity.
    virtual Transport transport(const SourceState& /*state*/) { return {}; }
    /// N/m at T. Called only if info() announces it.
    virtual double surface_tension(double /*T*/) { return no_value; }

protected:
    Source() = default;
    Source(const Source&) = default;
    Source& operator=(const Source&) = default;
};

}  // namespace fluidtab
