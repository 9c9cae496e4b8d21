// The options of the finite-volume solver, which `flow` and `uq` share.
#pragma once

#include "cli/flow/study.hpp"

namespace fluidtab::cli::flows {

OptionList solver_options();
/// It also reads --threads.
Case read_solver_case(const Arguments& arguments);

}  // namespace fluidtab::cli::flows
