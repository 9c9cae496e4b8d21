// The papers' methods that a file may name.
#include <utility>

#include "fluidtab/error.hpp"
#include "research/entropy/entropy_model.hpp"
#include "research/grid/grid_interpolants.hpp"
#include "research/mesh/mesh_interpolant.hpp"
#include "table/model.hpp"

namespace fluidtab {

std::shared_ptr<const Model> open_research_model(Archive archive, Info info) {
    if (info.method == "entropy" || info.method == "mlp") {
        return std::make_shared<entropy::EntropyModel>(std::move(archive), std::move(info));
    }
    if (info.method == "mesh") {
        return plane::open_mesh(std::move(archive), std::move(info));
    }
    for (const auto& [method, open_interpolant] :
         {std::pair<std::string_view, plane::InterpolantOpener>{"uniform", plane::open_uniform},
          {"quadtree", plane::open_quadtree<2>},
          {"bezier", plane::open_quadtree<4>},
          {"biquadratic", plane::open_biquadratic}}) {
        if (info.method == method) {
            return std::make_shared<plane::PlaneModel>(std::move(archive), std::move(info),
                                                       open_interpolant);
        }
    }
    throw FileError("it uses the method '" + info.method +
                    "', which this fluidtab does not know; upgrade fluidtab");
}

}  // namespace fluidtab
