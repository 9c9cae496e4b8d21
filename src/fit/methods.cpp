// The table methods that a build may name.
#include "fit/job.hpp"
#include "fit/spline/spline_method.hpp"

namespace fluidtab {

const Method& find_method(std::string_view name) {
    static const std::vector<Method> methods{
        {"spline", default_tolerance, {}, fit_spline_table},
    };
    std::string known;
    for (const Method& method : methods) {
        if (method.name == name) {
            return method;
        }
        known.append(known.empty() ? "" : ", ").append(method.name);
    }
    throw RequestError("unknown method '" + std::string(name) + "'; the methods are: " + known);
}

}  // namespace fluidtab
