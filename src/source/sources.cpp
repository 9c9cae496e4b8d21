#include "fluidtab/sources.hpp"

#include <algorithm>

#include "source/coolprop_source.hpp"
#include "source/cubic/constants.hpp"
#include "source/near_names.hpp"
#include "source/parameter_reader.hpp"

namespace fluidtab {

std::unique_ptr<Source> open_source(std::string_view fluid, const SourceOptions& options) {
    const std::string kind = simplified(options.source);
    if (kind == "coolprop") {
        const ParameterReader reader(kind, options.parameters, {});
        return open_coolprop(coolprop_binding(), fluid);
    }
    std::vector<std::string_view> kinds(cubic::equation_names.begin(), cubic::equation_names.end());
    if (const auto found = std::find(kinds.begin(), kinds.end(), kind); found != kinds.end()) {
        return cubic::open_equation(static_cast<Equation>(found - kinds.begin()), fluid,
                                    options.parameters);
    }
    kinds.insert(kinds.begin(), "coolprop");
    throw RequestError("unknown source '" + options.source + "'" + choices(kind, kinds));
}

std::unique_ptr<Source> open_source(const Info& table) {
    return open_source(table.fluid, {table.source, table.source_parameters});
}

}  // namespace fluidtab
