// The table methods that a file may name.
#include <utility>

#include "fluidtab/error.hpp"
#include "table/entropy/entropy_model.hpp"
#include "table/file/info_section.hpp"
#include "table/grid/grid_sheets.hpp"
#include "table/mesh/mesh_sheet.hpp"
#include "table/mixture/mixture_model.hpp"
#include "table/model.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab {

std::shared_ptr<const Model> open_model(Archive archive) {
    Info info = read_info(archive);
    if (info.method == "mixture") {
        return std::make_shared<MixtureModel>(std::move(archive), std::move(info));
    }
    if (info.method == "spline") {
        return std::make_shared<SplineModel>(std::move(archive), std::move(info));
    }
    if (info.method == "entropy" || info.method == "mlp") {
        return std::make_shared<entropy::EntropyModel>(std::move(archive), std::move(info));
    }
    if (info.method == "mesh") {
        return plane::open_mesh(std::move(archive), std::move(info));
    }
    for (const auto& [method, open_sheet] :
         {std::pair<std::string_view, plane::SheetOpener>{"uniform", plane::open_uniform},
          {"quadtree", plane::open_quadtree<2>},
          {"bezier", plane::open_quadtree<4>},
          {"biquadratic", plane::open_biquadratic}}) {
        if (info.method == method) {
            return std::make_shared<plane::PlaneModel>(std::move(archive), std::move(info),
                                                       open_sheet);
        }
    }
    throw FileError("it uses the method '" + info.method +
                    "', which this fluidtab does not know; upgrade fluidtab");
}

}  // namespace fluidtab
