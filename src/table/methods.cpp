// Opens a file by the method that it names.
#include <utility>

#include "table/file/info_section.hpp"
#include "table/mixture/mixture_model.hpp"
#include "table/model.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab {

std::shared_ptr<const Model> open_model(Archive archive) {
    Info info = read_info(archive);
    if (info.method == "spline") {
        return std::make_shared<SplineModel>(std::move(archive), std::move(info));
    }
    if (info.method == "mixture") {
        return std::make_shared<MixtureModel>(std::move(archive), std::move(info));
    }
    return open_research_model(std::move(archive), std::move(info));
}

}  // namespace fluidtab
