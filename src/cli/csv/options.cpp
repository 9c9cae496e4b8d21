#include "cli/csv/options.hpp"

#include "cli/states.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {

OptionList csv_options() {
    return {option("--encoding", "NAME", "The file's code page, such as windows-1251"),
            option("--separator", "NAME", "comma, semicolon, tab, bar or space (default: found)"),
            option("--decimal", "MARK", "point or comma (default: found)")};
}

CsvFormat read_csv_format(const Arguments& arguments) {
    const auto letter = [&](const std::string& name,
                            const std::vector<std::pair<std::string, char>>& words) {
        for (const auto& [word, meaning] : words) {
            if (arguments.text(name) == std::string(1, meaning)) {
                return meaning;
            }
        }
        return arguments.choice(name, words).value_or('\0');
    };
    return {
        arguments.text("--encoding"),
        letter("--separator",
               {{"comma", ','}, {"semicolon", ';'}, {"tab", '\t'}, {"bar", '|'}, {"space", ' '}}),
        letter("--decimal", {{"point", '.'}, {"comma", ','}})};
}

Option column_option() {
    return repeated(
        option("--column", "NAME=HEADING", "A column with another name, such as 'p[bar]=inlet'"));
}

std::vector<ColumnName> read_column_names(const Arguments& arguments) {
    std::vector<ColumnName> names;
    PropertySet named;
    for (const auto& [key, heading] : arguments.settings("--column")) {
        const Heading given = split_heading(key);
        const Property property =
            about("--column", [&] { return parse_property_name(given.name); });
        if (heading.empty() || named.contains(property)) {
            throw RequestError("--column: give one heading for " + in_quotes(given.name));
        }
        named.insert(property);
        names.push_back({property, heading, given.unit});
    }
    return names;
}

}  // namespace fluidtab::cli
