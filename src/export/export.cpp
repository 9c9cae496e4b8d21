#include "fluidtab/export.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "export/format.hpp"
#include "fluidtab/core/quiet_arithmetic.hpp"
#include "table/file/storage.hpp"

namespace fluidtab {
namespace {

exporting::Format find_format(const ExportRequest& request) {
    std::string known;
    for (const exporting::Format& format : exporting::all_formats()) {
        if (format.description.name == request.format) {
            return format;
        }
        known += (known.empty() ? "" : ", ") + format.description.name;
    }
    throw RequestError("unknown format '" + request.format + "'; the formats are: " + known);
}

void check_export_options(const ExportRequest& request, const ExportFormat& format) {
    for (const auto& [key, value] : request.options) {
        if (std::find(format.options.begin(), format.options.end(), key) == format.options.end()) {
            std::string message = "the format '" + format.name + "' has no option '";
            message.append(key).append("'; it has");
            for (const std::string& option : format.options) {
                message.append(" ").append(option);
            }
            throw RequestError(message + (format.options.empty() ? " none" : ""));
        }
    }
}

Interval checked_range(const std::string& label, Interval range, Interval table,
                       const std::string& unit) {
    const auto text = [&](Interval ends) {
        return short_text(ends.min, 10) + " to " + short_text(ends.max, 10) + " " + unit;
    };
    const std::string subject = "the " + label + " range " + text(range);
    if (!(range.max - range.min >= 5e-4 * range.max)) {
        throw RequestError(subject + " is reversed, empty or too narrow");
    }
    if (range.min < table.min * (1 - 1e-12) || range.max > table.max * (1 + 1e-12)) {
        throw RequestError(subject + " goes beyond the table's, which is " + text(table));
    }
    return range;
}

}  // namespace

std::vector<ExportFormat> export_formats() {
    std::vector<ExportFormat> formats;
    for (const exporting::Format& format : exporting::all_formats()) {
        formats.push_back(format.description);
    }
    return formats;
}

void Export::save(const std::filesystem::path& path) const {
    write_atomically(path, std::as_bytes(std::span(text)));
}

Export export_table(const Table& table, const ExportRequest& request) {
    const core::QuietArithmetic quiet;
    const exporting::Format format = find_format(request);
    check_export_options(request, format.description);
    const double tolerance = request.tolerance.value_or(default_export_tolerance);
    if (!export_tolerance_limits.contains(tolerance)) {
        throw RequestError("the tolerance " + short_text(tolerance) +
                           " cannot be reached or is of no use; choose one from " +
                           short_text(export_tolerance_limits.min) + " to " +
                           short_text(export_tolerance_limits.max));
    }
    const Info& info = table.info();
    return format.write(
        {table, request, checked_range("pressure", request.p.value_or(info.p), info.p, "Pa"),
         checked_range("temperature", request.T.value_or(info.T), info.T, "K"), tolerance});
}

}  // namespace fluidtab
