// The papers' methods that a build may name.
#include "fit/methods.hpp"

#include "research/entropy/fit/entropy_method.hpp"
#include "research/grid/fit/grid_methods.hpp"
#include "research/mesh/fit/mesh_method.hpp"
#include "research/network/fit/network_method.hpp"

namespace fluidtab {

std::vector<Method> research_methods() {
    return {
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

}  // namespace fluidtab
