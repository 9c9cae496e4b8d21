// Measures a mixture's table against its source, through the public look-up.
#pragma once

#include "fit/mixture/flasher.hpp"
#include "fit/verify/verify.hpp"

namespace fluidtab::mixtures {

/// Throws SourceError, naming states, if the source fails on more than one in ten.
Accuracy verify_table(const Table& table, Flasher& flasher, std::size_t states, Draw draw);

}  // namespace fluidtab::mixtures
