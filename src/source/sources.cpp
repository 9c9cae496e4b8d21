#include "fluidtab/sources.hpp"

#include <algorithm>
#include <optional>

#include "base/near_names.hpp"
#include "source/coolprop_binding.hpp"
#include "source/coolprop_source.hpp"
#include "source/cubic/constants.hpp"
#include "source/mixture_opener.hpp"
#include "source/plugin_source.hpp"

namespace fluidtab {
namespace {

std::optional<Equation> equation_named(std::string_view kind) {
    const auto& names = cubic::equation_names;
    const auto* found = std::find(names.begin(), names.end(), kind);
    return found == names.end() ? std::nullopt
                                : std::optional(static_cast<Equation>(found - names.begin()));
}

}  // namespace

std::unique_ptr<Source> open_source(std::string_view fluid, const SourceOptions& options) {
    const std::string kind = simplified(options.source);
    if (names_mixture(fluid, kind)) {
        return open_mixture(fluid, kind, options.parameters);
    }
    if (kind == "coolprop") {
        try {
            return open_coolprop(fluid, options.parameters);
        } catch (const NamesBlend&) {
            return open_mixture(std::string(fluid) + ".mix", kind, options.parameters);
        }
    }
    if (kind == "plugin") {
        return open_plugin(fluid, options.parameters);
    }
    if (const std::optional<Equation> equation = equation_named(kind)) {
        return cubic::open_equation(*equation, fluid, options.parameters);
    }
    std::vector<std::string_view> kinds{"coolprop", "thermo", "plugin"};
    kinds.insert(kinds.end(), cubic::equation_names.begin(), cubic::equation_names.end());
    throw RequestError("unknown source '" + options.source + "'" + choices(kind, kinds));
}

// A table may come from anyone, and loading a library runs its code.
std::unique_ptr<Source> open_source(const Info& table) {
    if (const auto library = table.source_parameters.find("library");
        library != table.source_parameters.end()) {
        throw RequestError("the table was built from the library '" + library->second +
                           "', and a table may not load code; name the source '" + table.source +
                           "' and its parameters yourself");
    }
    const std::string kind = simplified(table.source);
    if (kind != "coolprop" && kind != "thermo" && !equation_named(kind)) {
        throw RequestError("the table was built from '" + table.source +
                           "', a model of its maker's own; pass that source yourself");
    }
    return open_source(table.fluid, {table.source, table.source_parameters});
}

}  // namespace fluidtab
