#include "source/coolprop_source.hpp"

#include <cmath>
#include <utility>

#include "source/coolprop_state.hpp"

namespace fluidtab {
namespace {

const std::string default_backend = "HEOS";

// An equation in (rho,T), evaluated with the phase imposed.
class CoolPropSource final : public Source {
public:
    CoolPropSource(std::shared_ptr<const CoolPropBinding> binding, std::string backend,
                   std::string fluid)
        : binding_(std::move(binding)),
          backend_(std::move(backend)),
          fluid_(std::move(fluid)),
          state_(binding_, backend_, fluid_),
          key_(binding_->keys) {
        describe();
    }

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override {
        return std::make_unique<CoolPropSource>(binding_, backend_, fluid_);
    }

    SourceState state(const SourcePoint& point) override {
        move_to(point.rho, point.T);
        return {.p = state_.get(key_.p),
                .T = point.T,
                .rho = point.rho,
                .u = state_.get(key_.u),
                .s = state_.get(key_.s),
                .cv = state_.get(key_.cv),
                .dp_drho = state_.get(key_.p, key_.rho, key_.T),
                .dp_dT = state_.get(key_.p, key_.T, key_.rho)};
    }

    SourceState saturated(double T, Side side) override {
        state_.update(key_.by_Q_T, side == Side::liquid ? 0 : 1, T);
        const double p = state_.get(key_.p);
        SourceState result = state({state_.get(key_.rho), T, p, side});
        result.p = p;  // the liquid's own is blurred by round-off
        return result;
    }

    Transport transport(const SourceState& at) override {
        move_to(at.rho, at.T);
        return {info_.has_viscosity ? state_.try_get(key_.mu) : no_value,
                info_.has_conductivity ? state_.try_get(key_.k) : no_value};
    }

    double surface_tension(double T) override {
        state_.update(key_.by_Q_T, 0, T);
        return state_.get(key_.sigma);
    }

private:
    void move_to(double rho, double T) {
        state_.update(key_.by_rho_T, rho, T, rho > info_.constants.rhoc ? key_.liquid : key_.gas);
    }

    void describe() {
        info_.fluid = backend_ == default_backend ? fluid_ : backend_ + "::" + fluid_;
        info_.name = "CoolProp";
        info_.version = binding_->version;
        FluidConstants& fluid = info_.constants;
        fluid.molar_mass = state_.get(key_.molar_mass);
        fluid.gas_constant = state_.get(key_.gas_constant) / fluid.molar_mass;
        fluid.Tc = state_.get(key_.Tc);
        fluid.pc = state_.get(key_.pc);
        fluid.rhoc = state_.get(key_.rhoc);
        info_.T = {state_.get(key_.T_min), state_.get(key_.T_max)};
        info_.p_max = state_.get(key_.p_max);
        info_.p_triple = state_.try_get(key_.p_triple);
        info_.parallel = backend_ != "REFPROP";

        // CoolProp tells that a model is missing only when asked for a value.
        state_.update(key_.by_Q_T, 0, std::lerp(info_.T.min, fluid.Tc, 0.6));
        info_.has_viscosity = state_.try_get(key_.mu) > 0;
        info_.has_conductivity = state_.try_get(key_.k) > 0;
        info_.has_surface_tension = state_.try_get(key_.sigma) > 0;
    }

    std::shared_ptr<const CoolPropBinding> binding_;
    std::string backend_;
    std::string fluid_;
    CoolPropState state_;
    const CoolPropKeys& key_;
    SourceInfo info_;
};

}  // namespace

std::unique_ptr<Source> open_coolprop(const std::shared_ptr<const CoolPropBinding>& binding,
                                      std::string_view spelling) {
    const std::size_t split = spelling.find("::");
    const bool has_backend = split != std::string_view::npos;
    const std::string backend(has_backend ? spelling.substr(0, split) : default_backend);
    std::string fluid(has_backend ? spelling.substr(split + 2) : spelling);
    if (backend != "REFPROP") {
        fluid = binding->own_name(fluid);
    }
    try {
        return std::make_unique<CoolPropSource>(binding, backend, fluid);
    } catch (const SourceError& error) {
        throw RequestError("CoolProp cannot open '" + std::string(spelling) + "': " + error.what());
    }
}

}  // namespace fluidtab
