// build() and check() for a mixture. They call the source from one thread.
#pragma once

#include "fluidtab/build.hpp"
#include "fluidtab/mixture_source.hpp"

namespace fluidtab::mixtures {

Table build_table(const MixtureSource& source, const BuildRequest& request);
Accuracy check_table(const Table& table, const MixtureSource& source, const CheckRequest& request);

}  // namespace fluidtab::mixtures
