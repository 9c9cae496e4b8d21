// The sources that come with fluidtab, by name. Link libfluidtab_fit.
#pragma once

#include <memory>
#include <string_view>

#include "fluidtab/source.hpp"

namespace fluidtab {

struct SourceOptions {
    std::string source = "coolprop";  ///< docs/sources.md lists the kinds and their parameters
    Parameters parameters;
};

/// CoolProp's fluids are spelled as there: "CO2", "PR::Oxygen". Throws RequestError, with near
/// names, for an unknown fluid or source, and SourceError if the source is not available.
std::unique_ptr<Source> open_source(std::string_view fluid, const SourceOptions& options = {});

/// The source that a table was built from, for check(). It never loads a library that the table
/// names: for such a source it throws RequestError, and the caller opens it by name.
std::unique_ptr<Source> open_source(const Info& table);

}  // namespace fluidtab
