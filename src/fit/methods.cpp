#include "fit/methods.hpp"

#include "fit/pure/spline_method.hpp"

namespace fluidtab {

std::span<const Method> all_methods() {
    static const std::vector<Method> methods = [] {
        std::vector<Method> list = research_methods();
        list.insert(list.begin(), {"spline", default_tolerance, {}, fit_spline_table});
        return list;
    }();
    return methods;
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
