// The options of a duct, which `duct` and `uq` share.
#pragma once

#include "cli/flow/study.hpp"

namespace fluidtab::cli::flows {

OptionList duct_options();
Case read_duct_case(const Arguments& arguments);

}  // namespace fluidtab::cli::flows
