#include "source/coolprop_binding.hpp"

#include <cmath>
#include <mutex>
#include <utility>

#include "fluidtab/error.hpp"
#include "source/coolprop_state.hpp"
#include "source/near_names.hpp"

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

// The call table is not a stable interface, so prove it on a check value of IAPWS-95.
void check_known_value(const std::shared_ptr<const CoolPropBinding>& binding) {
    CoolPropState water(binding, "HEOS", "Water");
    water.update(binding->keys.by_rho_T, 838.025, 500);
    if (!(std::abs(water.get(binding->keys.p) / 10.0003858e6 - 1) < 1e-7)) {
        throw SourceError("CoolProp " + binding->version +
                          " gives a wrong pressure for water through its C functions; install "
                          "'coolprop>=8,<9'");
    }
}

}  // namespace

CoolPropKeys::CoolPropKeys(const std::function<long(const std::string&)>& number)
    : T(number("iT")),
      p(number("iP")),
      rho(number("iDmass")),
      u(number("iUmass")),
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

std::string CoolPropBinding::own_name(const std::string& fluid) const {
    if (const auto known = fluids.find(fluid); known != fluids.end()) {
        return known->second;
    }
    for (const auto& [alias, name] : fluids) {
        if (simplified(alias) == simplified(fluid)) {
            return name;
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
    std::unique_lock lock(registry().mutex);
    if (registry().binding) {
        return registry().binding;
    }
    const CoolPropLoader loader = registry().loader;
    lock.unlock();  // a loader may wait for Python's lock, which another caller may hold
    if (!loader) {
        throw SourceError(
            "CoolProp is not available to this program; use the fluidtab command "
            "that pip installs");
    }
    auto binding = std::make_shared<const CoolPropBinding>(loader());
    check_known_value(binding);
    lock.lock();
    return registry().binding = binding;
}

}  // namespace fluidtab
