// Reads the kinds of value that describe flows. Each function throws RequestError.
#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "studies/flow/duct/profile.hpp"
#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::cli::flows {

/// Throws unless the option is given. `example` is a value for the message.
void require(const Arguments& arguments, const std::string& name, const std::string& example);
/// Throws if one of the options is given. `reason` ends the sentence "--option ...".
void forbid(const Arguments& arguments, const std::vector<std::string>& names,
            const std::string& reason);

std::optional<double> read_positive(const Arguments& arguments, const std::string& name,
                                    Dimension dimension);
std::optional<double> read_within(const Arguments& arguments, const std::string& name,
                                  Interval limits);

/// A range of positive values, which must be given.
Interval read_span(const Arguments& arguments, const std::string& name, Dimension dimension);

/// "20.4 bar, 580 K"
flow::PressureTemperature read_state(const Arguments& arguments, const std::string& name);

/// --total, --back-pressure and --shape, which several commands take.
Option total_option();
Option back_pressure_option();
Option shape_option();
/// Each use of the option is "X, SIZE".
flow::Profile read_profile(const Arguments& arguments, const std::string& name, Dimension size);

}  // namespace fluidtab::cli::flows
