#include "cli/compare_entries.hpp"

#include "cli/shared_options.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {

std::pair<std::string, Parameters> parse_entry(const std::string& text) {
    const std::vector<std::string> words = split(text, " ");
    Parameters settings;
    for (std::size_t n = 1; n < words.size(); ++n) {
        const std::size_t equals = words[n].find('=');
        if (equals == std::string::npos) {
            throw RequestError("write a name and its settings like 'mesh nodes=4785'");
        }
        settings[words[n].substr(0, equals)] = words[n].substr(equals + 1);
    }
    return {words.empty() ? "" : words[0], settings};
}

std::vector<std::string> read_entries(const Arguments& arguments, const std::string& option) {
    std::vector<std::string> entries;
    for (const std::string& text : arguments.all(option)) {
        for (const std::string& entry :
             split(text, text.find('=') == std::string::npos ? ", " : "")) {
            entries.push_back(entry);
        }
    }
    return entries;
}

BuildRequest request_of(const std::string& entry, BuildRequest request) {
    std::tie(request.method, request.options) = parse_entry(entry);
    if (const auto given = request.options.extract("tol")) {
        request.tolerance = parse_quantity(given.mapped(), Dimension::number);
    }
    if (const auto given = request.options.extract("pairs")) {
        request.pairs = read_pairs(Arguments({{"pairs", {given.mapped()}}}), "pairs");
    }
    return request;
}

}  // namespace fluidtab::cli
