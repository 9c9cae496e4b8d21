// The table methods that a build may name.
#include "fit/methods.hpp"

#include "fit/entropy/entropy_method.hpp"
#include "fit/grid/grid_methods.hpp"
#include "fit/mesh/mesh_method.hpp"
#include "fit/network/network_method.hpp"
#include "fit/spline/spline_method.hpp"

namespace fluidtab {

std::span<const Method> all_methods() {
    static const std::vector<Method> methods{
        {"spline", default_tolerance, {}, fit_spline_table},
        {"mesh",
         1e-4,
         {"interpolation", "neighbours", "power", "nodes", "limit", "refine", "dome", "axes"},
         plane::fit_mesh_table},
        {"uniform", 1e-3, {"nodes", "limit", "axes"}, plane::fit_uniform_table},
        {"quadtree",
         1e-3,
         {"patches", "limit", "depth", "axes", "criterion"},
         plane::fit_quadtree_table},
        {"bezier",
         1e-4,
         {"patches", "limit", "depth", "axes", "criterion"},
         plane::fit_bezier_table},
        {"biquadratic", 1e-5, {"nodes", "x", "y", "limit"}, plane::fit_biquadratic_table},
        {"entropy", default_tolerance, {"rho", "u", "limit"}, entropy::fit_entropy_table},
        {"mlp", entropy::default_network_tolerance, entropy::network_options(),
         entropy::fit_network_table},
    };
    return methods;
}

std::string trial_entry(std::string_view method) {
    static const std::map<std::string_view, std::string> settings{
        {"mesh", " limit=4000"},
        {"uniform", " pairs=p,h limit=10000"},
        {"quadtree", " limit=1500"},
        {"bezier", " limit=1000"},
        {"biquadratic", " limit=6000"},
        {"entropy", " limit=6000"},
        {"mlp", " layers=10,10 epochs=100"},
    };
    const auto found = settings.find(method);
    return std::string(method) + (found == settings.end() ? "" : found->second);
}

const Method& find_method(std::string_view name) {
    std::string known;
    for (const Method& method : all_methods()) {
        if (method.name == name) {
            return method;
        }
        known.append(known.empty() ? "" : ", ").append(method.name);
    }
    throw RequestError("unknown method '" + std::string(name) + "'; the methods are: " + known);
}

}  // namespace fluidtab
