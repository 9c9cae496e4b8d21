#include "source/plugin_source.hpp"

#include <utility>
#include <vector>

#include "fluidtab/plugin.h"
#include "fluidtab/sources.hpp"
#include "source/cubic/cubic_source.hpp"
#include "source/shared_library.hpp"

namespace fluidtab {
namespace {

class PluginSource final : public MaxwellSource {
public:
    /// `info` brings the names and the parameters; the plug-in fills in the rest.
    PluginSource(SharedLibrary library, const fluidtab_plugin& plugin, SourceInfo info)
        : library_(std::move(library)), plugin_(plugin), info_(std::move(info)) {
        std::vector<fluidtab_plugin_parameter> parameters;
        for (const auto& [key, value] : info_.parameters) {
            if (key != "library") {
                parameters.push_back({key.c_str(), value.c_str()});
            }
        }
        fluidtab_plugin_fluid fluid{};
        if (const char* reason = plugin_.open(info_.fluid.c_str(), parameters.data(),
                                              parameters.size(), &fluid, &model_)) {
            throw RequestError("the plug-in '" + info_.parameters.at("library") +
                               "' cannot open '" + info_.fluid + "': " + reason);
        }
        describe(fluid);
    }
    PluginSource(const PluginSource&) = delete;
    PluginSource& operator=(const PluginSource&) = delete;
    ~PluginSource() override {
        if (plugin_.close != nullptr) {
            plugin_.close(model_);
        }
    }

    SourceInfo info() const override { return info_; }
    std::unique_ptr<Source> clone() const override {
        return std::make_unique<PluginSource>(library_, plugin_, info_);
    }

    SourceState state(const SourcePoint& point) override {
        return ask(plugin_.state, point.side, {.p = point.p, .T = point.T, .rho = point.rho});
    }

    SourceState saturated(double T, Side side) override {
        return plugin_.saturated == nullptr ? MaxwellSource::saturated(T, side)
                                            : ask(plugin_.saturated, side, {.T = T});
    }

    Transport transport(const SourceState& at) override {
        const auto given = copy_as<fluidtab_plugin_state>(at);
        return {info_.has_viscosity ? plugin_.viscosity(model_, &given) : no_value,
                info_.has_conductivity ? plugin_.conductivity(model_, &given) : no_value};
    }

    double surface_tension(double T) override {
        return info_.has_surface_tension ? plugin_.surface_tension(model_, T) : no_value;
    }

private:
    template <class To, class From>
    static To copy_as(const From& x) {
        return {x.p, x.T, x.rho, x.u, x.s, x.cv, x.dp_drho, x.dp_dT};
    }

    // What the plug-in forgets to set stays NaN, and so counts as no answer.
    SourceState ask(decltype(fluidtab_plugin::state) function, Side side,
                    const SourceState& known) {
        auto answer = copy_as<fluidtab_plugin_state>(known);
        const int which = side == Side::liquid ? FLUIDTAB_PLUGIN_LIQUID : FLUIDTAB_PLUGIN_VAPOUR;
        if (const char* reason = function(model_, which, &answer)) {
            throw SourceError(*reason == '\0' ? "the plug-in gave no reason" : reason);
        }
        return copy_as<SourceState>(answer);
    }

    void describe(const fluidtab_plugin_fluid& fluid) {
        info_.constants = {.molar_mass = fluid.molar_mass,
                           .gas_constant = fluid.gas_constant == 0
                                               ? cubic::molar_gas_constant / fluid.molar_mass
                                               : fluid.gas_constant,
                           .Tc = fluid.Tc,
                           .pc = fluid.pc,
                           .rhoc = fluid.rhoc,
                           .condenses = fluid.gas_only == 0};
        info_.T = {fluid.T_min, fluid.T_max};
        info_.p_max = fluid.p_max;
        info_.has_viscosity = plugin_.viscosity != nullptr;
        info_.has_conductivity = plugin_.conductivity != nullptr;
        info_.has_surface_tension = plugin_.surface_tension != nullptr;
        info_.parallel = plugin_.parallel != 0;
    }

    SharedLibrary library_;
    const fluidtab_plugin& plugin_;
    SourceInfo info_;
    void* model_ = nullptr;
};

const fluidtab_plugin& plugin_in(const SharedLibrary& library, const std::string& path) {
    decltype(&fluidtab_plugin_entry) entry = nullptr;
    library.bind(entry, "fluidtab_plugin_entry");
    const fluidtab_plugin* plugin = entry();
    const std::string subject = "the plug-in '" + path + "' ";
    if (plugin == nullptr) {
        throw SourceError(subject + "returns NULL from fluidtab_plugin_entry");
    }
    if (plugin->interface_version != FLUIDTAB_PLUGIN_INTERFACE) {
        throw SourceError(subject + "has interface_version " +
                          std::to_string(plugin->interface_version) + ", and this fluidtab takes " +
                          std::to_string(FLUIDTAB_PLUGIN_INTERFACE) +
                          "; rebuild it with this fluidtab's plugin.h");
    }
    if (plugin->open == nullptr || plugin->state == nullptr) {
        throw SourceError(subject + "lacks its function open or state; it needs both");
    }
    return *plugin;
}

}  // namespace

std::unique_ptr<Source> open_plugin(std::string_view fluid, const Parameters& parameters) {
    const auto path = parameters.find("library");
    if (path == parameters.end()) {
        throw RequestError("the source 'plugin' needs the parameter library, the path of its file");
    }
    const SharedLibrary library(path->second, "a fluidtab plug-in");
    const fluidtab_plugin& plugin = plugin_in(library, path->second);
    return std::make_unique<PluginSource>(
        library, plugin,
        SourceInfo{.fluid = std::string(fluid),
                   .name = "plugin",
                   .version = plugin.version == nullptr ? "" : plugin.version,
                   .parameters = parameters});
}

}  // namespace fluidtab
