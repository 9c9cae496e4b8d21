#include "fluidtab/sources.hpp"

#include "source/coolprop_source.hpp"
#include "source/near_names.hpp"

namespace fluidtab {

std::unique_ptr<Source> open_source(std::string_view fluid, const SourceOptions& options) {
    if (simplified(options.source) != "coolprop") {
        throw RequestError("unknown source '" + options.source + "'");
    }
    return open_coolprop(coolprop_binding(), fluid);
}

std::unique_ptr<Source> open_source(const Info& table) {
    return open_source(table.fluid, {table.source, table.source_parameters});
}

}  // namespace fluidtab
