// How a format describes itself. The file formats/NAME.cpp defines `Format NAME_format()`, and the
// build finds it.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "fluidtab/export.hpp"

namespace fluidtab::exporting {

/// A request that was checked against its table and format. The options throw RequestError.
struct Task {
    Table table;
    ExportRequest request;
    Interval p;  ///< Pa
    Interval T;  ///< K
    double tolerance;

    const Info& info() const { return table.info(); }

    std::string option(const std::string& key, const std::string& fallback = "") const;
    /// The first of `words` if the option is absent.
    std::string choice(const std::string& key, const std::vector<std::string>& words) const;
    double number(const std::string& key, double fallback, Interval allowed) const;
    /// "LOW:HIGH", in SI units.
    Interval interval(const std::string& key, Interval fallback) const;
    /// The option "name", or else the fluid's: a letter, then letters, digits and underscores.
    std::string identifier(std::size_t max_length) const;

    /// Throws RequestError unless the table accepts the pair.
    void require(Pair pair) const;
    /// Calls the progress callback. Throws Cancelled.
    void stage(std::string_view text) const;
    /// Fluid, source and versions, in letters that end no comment or string in any format.
    std::string provenance() const;
};

struct Format {
    ExportFormat description;
    Export (*write)(const Task& task);
};

std::vector<Format> all_formats();

/// The text of c_look_up.c.in.
std::string_view c_look_up_template();

}  // namespace fluidtab::exporting
