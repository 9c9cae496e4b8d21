// The studies of `fluidtab uq`, each with the options that it takes.
#pragma once

#include "cli/flow/study.hpp"

namespace fluidtab::cli::flows {

/// Of any case: the spread of its results over samples of the Peng-Robinson equation.
OptionList propagation_options();
int run_propagation(const Arguments& arguments, const Case& the_case);

/// Properties along an isobar or an isotherm, as a case.
OptionList property_options();
Case read_property_case(const Arguments& arguments);

OptionList likelihood_options();
int run_likelihood(const Arguments& arguments);

OptionList node_options();
int run_nodes(const Arguments& arguments);

}  // namespace fluidtab::cli::flows
