#include "source/coolprop_source.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/near_names.hpp"
#include "base/parameter_reader.hpp"
#include "source/coolprop_library.hpp"
#include "source/cubic/cubic_source.hpp"
#include "source/if97_source.hpp"

namespace fluidtab {
namespace {

constexpr std::string_view default_backend = "HEOS";
constexpr NumberParameter if97_gap{"gap", "width of the strip to leave out", "K", {0, 20}};

// An equation in (rho,T), evaluated with the phase imposed.
class CoolPropSource final : public Source {
public:
    CoolPropSource(CoolPropState state, SourceInfo info)
        : state_(std::move(state)), key_(state_.keys()), info_(std::move(info)) {}

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override {
        return std::make_unique<CoolPropSource>(*this);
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

    CoolPropState state_;
    const CoolPropKeys& key_;
    SourceInfo info_;
};

// The other backends are tables themselves, or lack a critical point.
std::string backend_named(std::string_view name) {
    const std::vector<std::string_view> backends{default_backend, "PR", "SRK", "IF97", "REFPROP"};
    const std::string wanted = simplified(name) == "pengrobinson" ? "pr" : simplified(name);
    for (const std::string_view backend : backends) {
        if (simplified(backend) == wanted) {
            return std::string(backend);
        }
    }
    throw RequestError("cannot tabulate the CoolProp backend '" + std::string(name) + "'" +
                       choices(name, backends));
}

bool entropy_is_consistent(Source& source) {
    const FluidConstants fluid = source.info().constants;
    const SourceState cold = source.state({fluid.rhoc, 1.2 * fluid.Tc, no_value, Side::vapour});
    const SourceState warm = source.state({fluid.rhoc, 1.201 * fluid.Tc, no_value, Side::vapour});
    return std::abs((cold.T + warm.T) / 2 * (warm.s - cold.s) / (warm.u - cold.u) - 1) < 1e-5;
}

// Before 8.1, CoolProp's cubics have a wrong entropy and critical density, and fail near Tc.
// Our own equation then stands in, with their constants. Their ideal gas is the reference
// equation's, but for its value of R.
std::unique_ptr<Source> own_cubic(Equation equation, CoolPropState& state, CoolPropState reference,
                                  SourceInfo info) {
    const PureFluid fluid{.M = info.constants.molar_mass,
                          .Tc = info.constants.Tc,
                          .pc = info.constants.pc,
                          .omega = state.get(state.keys().omega),
                          .T = info.T,
                          .p_max = info.p_max};
    const double scale = state.gas_constant() / reference.gas_constant();
    auto gas = [scale, unscaled = cubic::coolprop_gas(std::move(reference))](double T) {
        const cubic::Caloric ideal = unscaled(T);
        return cubic::Caloric{scale * ideal.u, scale * ideal.s, scale * ideal.cv};
    };
    return cubic::make_equation(equation, fluid, std::move(gas), std::move(info));
}

std::unique_ptr<Source> open_backend(const std::shared_ptr<const CoolPropBinding>& binding,
                                     const std::string& backend, const std::string& fluid) {
    CoolPropState state(binding, backend, fluid);
    SourceInfo info =
        describe_coolprop(state, backend == default_backend ? fluid : backend + "::" + fluid);
    info.parallel = backend != "REFPROP";
    if (backend == "PR" || backend == "SRK") {
        info.p_triple = no_value;  // CoolProp makes one up
        if (CoolPropSource theirs(state, info); !entropy_is_consistent(theirs)) {
            return own_cubic(backend == "PR" ? Equation::pr : Equation::srk, state,
                             {binding, std::string(default_backend), fluid}, std::move(info));
        }
    }
    return std::make_unique<CoolPropSource>(std::move(state), std::move(info));
}

}  // namespace

SourceInfo describe_coolprop(CoolPropState& state, std::string fluid) {
    const CoolPropKeys& key = state.keys();
    SourceInfo info{.fluid = std::move(fluid),
                    .name = "CoolProp",
                    .version = state.version(),
                    .constants = {.molar_mass = state.get(key.molar_mass),
                                  .gas_constant = state.gas_constant(),
                                  .Tc = state.get(key.Tc),
                                  .pc = state.get(key.pc),
                                  .rhoc = state.get(key.rhoc)},
                    .T = {state.get(key.T_min), state.get(key.T_max)},
                    .p_max = state.get(key.p_max),
                    .p_triple = state.try_get(key.p_triple)};

    // CoolProp tells that a model is missing only when asked for a value.
    state.update(key.by_Q_T, 0, std::lerp(info.T.min, info.constants.Tc, 0.6));
    info.has_viscosity = state.try_get(key.mu) > 0;
    info.has_conductivity = state.try_get(key.k) > 0;
    info.has_surface_tension = state.try_get(key.sigma) > 0;
    return info;
}

std::unique_ptr<Source> open_coolprop(std::string_view spelling, const Parameters& parameters) {
    const std::size_t split = spelling.find("::");
    const bool has_backend = split != std::string_view::npos;
    const std::string backend =
        backend_named(has_backend ? spelling.substr(0, split) : default_backend);
    std::vector<std::string_view> keys{"library"};
    if (backend == "IF97") {
        keys.push_back(if97_gap.key);
    }
    std::string fluid(has_backend ? spelling.substr(split + 2) : spelling);
    if (backend != "REFPROP" && (parameters.contains("transport") || parameters.contains("kij") ||
                                 parameters.contains("basis"))) {
        coolprop_binding()->own_name(fluid);  // these are a blend's parameters, so see if it is one
    }
    const ParameterReader reader("coolprop", parameters, keys);
    const std::optional<std::string> library = reader.text("library");
    const auto binding = library ? coolprop_library(*library) : coolprop_binding();

    if (backend != "REFPROP") {
        fluid = binding->own_name(fluid);
    }
    if (backend == "IF97" && fluid != "Water") {
        throw RequestError("IF97 describes only water, not " + fluid + "; leave out 'IF97::'");
    }
    try {
        return backend == "IF97" ? open_if97(binding, reader.number(if97_gap).value_or(0))
                                 : open_backend(binding, backend, fluid);
    } catch (const SourceError& error) {
        throw RequestError("CoolProp cannot open '" + std::string(spelling) + "': " + error.what());
    }
}

}  // namespace fluidtab
