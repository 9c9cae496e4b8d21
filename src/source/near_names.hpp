// Help with misspelt names.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace fluidtab {

/// In lower case, without spaces, hyphens and underscores.
std::string simplified(std::string_view name);

/// "; did you mean A or B?", or nothing if no name is near. `known` maps each spelling to what it
/// stands for, and only the nearest spelling of each is offered.
std::string suggestion(std::string_view name, const std::map<std::string, std::string>& known);

}  // namespace fluidtab
