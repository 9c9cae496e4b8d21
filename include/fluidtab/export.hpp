// A table in the formats of other programs. Link libfluidtab_export. See docs/exports.md.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "fluidtab/build.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab {

inline constexpr double default_export_tolerance = 1e-3;
inline constexpr Interval export_tolerance_limits{1e-7, 1e-1};

struct ExportFormat {
    std::string name;       ///< "rgp"
    std::string extension;  ///< ".rgp"; empty if such files have none
    std::string summary;
    std::vector<std::string> options;  ///< the keys that ExportRequest::options may have
};

std::vector<ExportFormat> export_formats();

struct ExportRequest {
    std::string format;
    std::optional<Interval> p;  ///< Pa; the table's range if absent
    std::optional<Interval> T;  ///< K; the table's range if absent
    /// Against the table, under the target's own interpolation. Ten times as much is allowed for
    /// c, cp, cv, mu, k and derivatives.
    std::optional<double> tolerance;
    Parameters options;
    Progress progress;
};

struct Export {
    std::string text;  ///< the file's contents
    /// On states that the grid was not chosen by. A format with no grid of its own has none.
    Accuracy accuracy;
    std::vector<std::pair<std::string, std::string>> details;  ///< {"grid", "80 x 120 nodes"}

    /// Replaces `path` in one step. Throws FileError.
    void save(const std::filesystem::path& path) const;
};

/// A missed tolerance is no exception: `accuracy` reports it. Throws RequestError or Cancelled.
Export export_table(const Table& table, const ExportRequest& request);

}  // namespace fluidtab
