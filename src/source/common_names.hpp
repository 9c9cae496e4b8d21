// What engineers call fluids, where CoolProp does not know the name.
#pragma once

#include <map>
#include <string>

namespace fluidtab {

/// CoolProp's own name for "steam", "c1", "ic4" and so on. The keys are as simplified() gives them.
const std::map<std::string, std::string>& common_names();

}  // namespace fluidtab
