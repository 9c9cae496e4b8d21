#include "source/coolprop_binding.hpp"

#include <cmath>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "base/near_names.hpp"
#include "fluidtab/error.hpp"
#include "source/common_names.hpp"
#include "source/coolprop_library.hpp"
#include "source/coolprop_state.hpp"

namespace fluidtab {
namespace {

struct Registry {
    std::mutex mutex;
    CoolPropLoader loader;
    std::shared_ptr<const CoolPropBinding> binding;
};

Registry& registry() {
    static Registry instance;
    return instance;
}

}  // namespace

CoolPropKeys::CoolPropKeys(const std::function<long(const std::string&)>& number)
    : T(number("iT")),
      p(number("iP")),
      rho(number("iDmass")),
      u(number("iUmass")),
      h(number("iHmass")),
      s(number("iSmass")),
      cv(number("iCvmass")),
      cp(number("iCpmass")),
      c(number("ispeed_sound")),
      mu(number("iviscosity")),
      k(number("iconductivity")),
      sigma(number("isurface_tension")),
      Tc(number("iT_critical")),
      pc(number("iP_critical")),
      rhoc(number("irhomass_critical")),
      T_min(number("iT_min")),
      T_max(number("iT_max")),
      p_max(number("iP_max")),
      p_triple(number("iP_triple")),
      molar_mass(number("imolar_mass")),
      gas_constant(number("igas_constant")),
      omega(number("iacentric_factor")),
      liquid(number("iphase_liquid")),
      gas(number("iphase_gas")),
      by_rho_T(number("DmassT_INPUTS")),
      by_Q_T(number("QT_INPUTS")),
      by_p_T(number("PT_INPUTS")) {}

void* CoolPropBinding::make(const std::string& backend, const std::string& fluid) const {
    return factory ? factory(backend.c_str(), fluid.c_str())
                   : calls.make(backend.c_str(), fluid.c_str());
}

std::string CoolPropBinding::own_name(const std::string& fluid) const {
    if (const auto known = fluids.find(fluid); known != fluids.end()) {
        return known->second;
    }
    for (const auto& [alias, name] : fluids) {
        if (simplified(alias) == simplified(fluid)) {
            return name;
        }
    }
    if (const auto common = common_names().find(simplified(fluid));
        common != common_names().end() && fluids.contains(common->second)) {
        return common->second;
    }
    for (const std::string& blend : blends) {
        if (simplified(blend) == simplified(fluid) + ".mix") {
            throw NamesBlend("'" + fluid +
                             "' is a blend, which needs the source coolprop or thermo");
        }
    }
    throw RequestError("CoolProp has no fluid '" + fluid + "'" + suggestion(fluid, fluids));
}

void set_coolprop_loader(CoolPropLoader loader) {
    const std::scoped_lock lock(registry().mutex);
    registry().loader = std::move(loader);
    registry().binding.reset();
}

std::shared_ptr<const CoolPropBinding> coolprop_binding() {
    // NOLINTNEXTLINE(concurrency-mt-unsafe): fluidtab never changes the environment.
    const char* library = std::getenv("FLUIDTAB_COOLPROP_LIBRARY");
    if (library != nullptr && *library != '\0') {
        return coolprop_library(library);
    }
    std::unique_lock lock(registry().mutex);
    if (registry().binding) {
        return registry().binding;
    }
    const CoolPropLoader loader = registry().loader;
    lock.unlock();  // a loader may wait for Python's lock, which another caller may hold
    if (!loader) {
        throw SourceError(
            "CoolProp is not available to this program; use the fluidtab command "
            "that pip installs, or set FLUIDTAB_COOLPROP_LIBRARY to CoolProp's shared library");
    }
    auto binding = proven(loader());
    lock.lock();
    return registry().binding = binding;
}

std::shared_ptr<const CoolPropBinding> proven(CoolPropBinding binding) {
    auto shared = std::make_shared<const CoolPropBinding>(std::move(binding));
    CoolPropState water(shared, "HEOS", "Water");
    water.update(shared->keys.by_rho_T, 838.025, 500);  // from IAPWS-95's table of check values
    if (!(std::abs(water.get(shared->keys.p) / 10.0003858e6 - 1) < 1e-7)) {
        throw SourceError("CoolProp " + shared->version +
                          " gives a wrong pressure for water through its C functions; install "
                          "'coolprop>=8,<9'");
    }
    return shared;
}

}  // namespace fluidtab
