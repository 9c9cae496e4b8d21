// One CoolProp state object, for one thread. Its errors become SourceError.
#pragma once

#include <memory>
#include <string>
#include <utility>

#include "fluidtab/error.hpp"
#include "fluidtab/state.hpp"
#include "source/coolprop_binding.hpp"

namespace fluidtab {

class CoolPropState {
public:
    CoolPropState(std::shared_ptr<const CoolPropBinding> binding, std::string backend,
                  std::string fluid)
        : binding_(std::move(binding)),
          backend_(std::move(backend)),
          fluid_(std::move(fluid)),
          handle_(binding_->make(backend_, fluid_), calls().destroy) {
        check();
    }
    /// A new object of the same fluid, at no state yet.
    CoolPropState(const CoolPropState& other)
        : CoolPropState(other.binding_, other.backend_, other.fluid_) {}
    CoolPropState(CoolPropState&&) = default;
    CoolPropState& operator=(const CoolPropState&) = delete;
    CoolPropState& operator=(CoolPropState&&) = delete;
    ~CoolPropState() = default;

    const CoolPropKeys& keys() const { return binding_->keys; }
    const std::string& version() const { return binding_->version; }

    /// Lets CoolProp decide the phase.
    void update(long pair, double first, double second) {
        calls().unspecify_phase(handle_.get());
        calls().update(handle_.get(), pair, first, second);
        check();
    }
    /// Skips CoolProp's phase test.
    void update(long pair, double first, double second, long phase) {
        calls().specify_phase(handle_.get(), phase);
        calls().update(handle_.get(), pair, first, second);
        check();
    }

    double get(long key) { return checked(calls().keyed_output(handle_.get(), key)); }
    double get(long of, long by, long constant) {
        return checked(calls().first_partial_deriv(handle_.get(), of, by, constant));
    }
    /// NaN in place of an error.
    double try_get(long key) {
        const double value = calls().keyed_output(handle_.get(), key);
        return calls().last_error() == nullptr ? value : no_value;
    }
    /// J/(kg K)
    double gas_constant() { return get(keys().gas_constant) / get(keys().molar_mass); }

private:
    const CoolPropCalls& calls() const { return binding_->calls; }
    void check() const {
        if (const char* message = calls().last_error()) {
            throw SourceError(message);
        }
    }
    double checked(double value) const {
        check();
        return value;
    }

    std::shared_ptr<const CoolPropBinding> binding_;
    std::string backend_;
    std::string fluid_;
    std::unique_ptr<void, void (*)(void*)> handle_;
};

}  // namespace fluidtab
