// The table methods that a file may name.
#include <utility>

#include "fluidtab/error.hpp"
#include "table/file/info_section.hpp"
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
    throw FileError("it uses the method '" + info.method +
                    "', which this fluidtab does not know; upgrade fluidtab");
}

}  // namespace fluidtab
