// What a table method is given, and what it must produce.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "fit/workers.hpp"
#include "table/file/archive.hpp"

namespace fluidtab {

struct Job {
    Workers& workers;
    const BuildRequest& request;
    /// Arrives with the fluid, source, range, tolerance and properties filled in and checked. The
    /// method adds native_pairs, rho, s and details, and erases properties that it cannot give.
    Info info;
    /// Takes the method's sections. build() adds "info".
    ArchiveWriter archive;
};

struct Method {
    std::string_view name;
    double default_tolerance;
    std::vector<std::string_view> options;  ///< the keys that BuildRequest::options may have
    void (*fit)(Job& job);
};

/// Throws RequestError, with the known names, for any other.
const Method& find_method(std::string_view name);

/// Checks `request` against the source, and fills in its defaults. Throws RequestError, or
/// SourceError if the source fails on much of the range.
Info describe_request(const BuildRequest& request, const Method& method, Workers& workers);

}  // namespace fluidtab
