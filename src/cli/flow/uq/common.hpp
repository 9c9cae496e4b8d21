// What the studies of `fluidtab uq` share.
#pragma once

#include "cli/flow/study.hpp"
#include "studies/uncertainty/parameters.hpp"

namespace fluidtab::cli::flows {

/// --vary and --seed
OptionList spread_options();
flow::Changes read_spreads(const Arguments& arguments);
std::uint64_t read_seed(const Arguments& arguments);
/// "Tc 3 %, pc 5 %, ..."
Datum spreads_datum(const flow::Changes& spreads);

/// The Peng-Robinson equation of the case's fluid.
flow::CubicModel nominal_model(Models& models);

/// --noise, a relative standard deviation.
Option noise_option();
double read_noise(const Arguments& arguments);

/// --points
Option points_option();

/// The states of --isobar or --isotherm.
std::vector<flow::PressureTemperature> read_line(const Arguments& arguments);

/// --output, which is checked against the files that are read.
std::filesystem::path checked_output(const Arguments& arguments,
                                     const std::vector<std::filesystem::path>& inputs);

}  // namespace fluidtab::cli::flows
