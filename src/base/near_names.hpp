// Help with misspelt names.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fluidtab {

/// In lower case, without spaces, hyphens and underscores.
std::string simplified(std::string_view name);

/// "; did you mean A or B?", or nothing if no name is near. `known` maps each spelling to what it
/// stands for, and only the nearest spelling of each is offered.
std::string suggestion(std::string_view name, const std::map<std::string, std::string>& known);

/// For a short list: "; choose from A, B, C", and then the suggestion.
std::string choices(std::string_view name, const std::vector<std::string_view>& known);

}  // namespace fluidtab
