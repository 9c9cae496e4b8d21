// How fluidtab reaches CoolProp without linking to it: a table of C functions, and the names and
// numbers that go with them. Python takes the table from the wheel's capsule.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "fluidtab/error.hpp"

namespace fluidtab {

/// The layout of the capsule "CoolProp._capi" in CoolProp 8. Handles belong to one thread each.
struct CoolPropCalls {
    void* (*make)(const char* backend, const char* fluids);
    void (*destroy)(void* handle);
    void (*update)(void* handle, long input_pair, double first, double second);
    double (*keyed_output)(void* handle, long key);
    double (*first_partial_deriv)(void* handle, long of, long by, long constant);
    const char* (*last_error)();  ///< of this thread's last call; null if it succeeded
    void (*set_mole_fractions)(void* handle, const double* fractions, long count);
    void (*specify_phase)(void* handle, long phase);
    void (*unspecify_phase)(void* handle);
};

/// CoolProp's enumerators, whose numbers change between releases.
struct CoolPropKeys {
    /// `number` gives the value of an enumerator, such as "iDmass" or "PT_INPUTS".
    explicit CoolPropKeys(const std::function<long(const std::string&)>& number);

    long T, p, rho, u, h, s, cv, cp, c, mu, k, sigma;
    long Tc, pc, rhoc, T_min, T_max, p_max, p_triple, molar_mass, gas_constant, omega;
    long liquid, gas;
    long by_rho_T, by_Q_T, by_p_T;
};

/// A name is no pure fluid's, but one of CoolProp's blends without its ".mix".
class NamesBlend : public RequestError {
public:
    using RequestError::RequestError;
};

struct CoolPropBinding {
    CoolPropCalls calls;
    CoolPropKeys keys;
    std::string version;
    /// Every name and alias of a fluid, with the fluid's own name.
    std::map<std::string, std::string> fluids;
    /// If set, it stands in for calls.make, which cannot know the shared library that it serves.
    std::function<void*(const char* backend, const char* fluids)> factory;
    std::vector<std::string> blends;  ///< such as "R454B.mix"

    /// A new handle. calls.last_error() tells whether it is good.
    void* make(const std::string& backend, const std::string& fluid) const;
    /// "CarbonDioxide" for "co2". Throws RequestError, with near names, or NamesBlend.
    std::string own_name(const std::string& fluid) const;
};

using CoolPropLoader = std::function<CoolPropBinding()>;

/// Says how to reach CoolProp. The loader runs when a source first needs it, since loading
/// CoolProp takes far longer than opening a table.
void set_coolprop_loader(CoolPropLoader loader);

/// The shared library that FLUIDTAB_COOLPROP_LIBRARY names, or else what the loader gives. Throws
/// SourceError if there is neither, or CoolProp does not give a known value.
std::shared_ptr<const CoolPropBinding> coolprop_binding();

/// Proves `binding` on a check value, since a wrong layout would give wrong numbers silently.
/// Throws SourceError.
std::shared_ptr<const CoolPropBinding> proven(CoolPropBinding binding);

}  // namespace fluidtab
