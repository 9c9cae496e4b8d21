// A table's Info as the text section "info": one record per line, with tab-separated fields.
#pragma once

#include "fluidtab/info.hpp"
#include "table/file/archive.hpp"

namespace fluidtab {

void write_info(ArchiveWriter& archive, const Info& info);

/// Skips records that it does not know. Throws FileError on a missing or unusable one.
Info read_info(const Archive& archive);

}  // namespace fluidtab
