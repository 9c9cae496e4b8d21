#include "cli/flow/case_file.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/near_names.hpp"
#include "cli/csv/lines.hpp"
#include "cli/input_file.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli::flows {
namespace {

std::string last_name(const Option& option) { return split(option.names, ",").back(); }

std::string setting_key(std::string_view setting) {
    return std::string(trim(setting.substr(0, setting.find('='))));
}

// A # starts a comment, unless it is within a word or quotes.
std::string_view without_comment(std::string_view text) {
    bool quoted = false;
    for (std::size_t n = 0; n < text.size(); ++n) {
        quoted ^= text[n] == '"';
        if (!quoted && text[n] == '#' && (n == 0 || trim(text.substr(n - 1, 1)).empty())) {
            return text.substr(0, n);
        }
    }
    return text;
}

std::string_view without_quotes(std::string_view text) {
    const bool quoted = text.size() >= 2 && text.front() == text.back() &&
                        (text.front() == '"' || text.front() == '\'');
    return quoted ? text.substr(1, text.size() - 2) : text;
}

const Option& option_for(std::string_view key, const OptionList& options) {
    const std::string wanted = simplified(key);
    std::map<std::string, std::string> known;
    for (const Option& option : options) {
        for (const std::string& name : split(option.names, ",")) {
            if (name.starts_with("--") && simplified(name) == wanted) {
                return option;
            }
            if (name.starts_with("--")) {
                known.emplace(name.substr(2), name.substr(2));
            }
        }
    }
    const std::string near = suggestion(key, known);
    throw FileError("unknown key " + in_quotes(key) +
                    (near.empty() ? "; the keys are the options that --help lists" : near));
}

std::string yes_or_no(std::string_view key, std::string_view value) {
    const std::string word = lower_case(value);
    if (word == "yes" || word == "true") {
        return "yes";
    }
    if (word == "no" || word == "false") {
        return "no";
    }
    throw FileError(in_quotes(key) + " takes yes or no, not " + in_quotes(value));
}

void add_entry(std::vector<CaseEntry>& entries, std::size_t line, std::string_view text,
               const OptionList& options) {
    const std::size_t mark = text.find_first_of("=:");
    if (mark == std::string_view::npos) {
        throw FileError("write " + in_quotes(text) + " as KEY = VALUE, or put a # before it");
    }
    const std::string_view key = trim(text.substr(0, mark));
    const std::string_view value = without_quotes(trim(text.substr(mark + 1)));
    const Option& option = option_for(key, options);
    const std::string name = last_name(option);
    if (value.empty()) {
        throw FileError(in_quotes(key) + " has no value");
    }
    // A case may come from anyone, so it may neither replace files nor load code.
    if (name == "--output" || name == "--vtk" || name == "--json") {
        throw FileError("a case does not name outputs; give " + name + " on the command line");
    }
    if (name == "--param" && simplified(setting_key(value)) == "library") {
        throw FileError("a case may not load code; give --param library on the command line");
    }
    const auto earlier =
        option.repeats ? entries.end() : std::ranges::find(entries, name, &CaseEntry::option);
    if (earlier != entries.end()) {
        throw FileError(in_quotes(key) + " is also given on line " + std::to_string(earlier->line));
    }
    entries.push_back(
        {line, name, option.value.empty() ? yes_or_no(key, value) : std::string(value)});
}

std::vector<CaseEntry> read_case_file(const std::string& path, const OptionList& options) {
    InputFile file(path);
    try {
        return read_case(file.stream(), options);
    } catch (const FileError& error) {
        throw FileError("cannot read " + file.label() + ": " + error.what());
    }
}

// Returns the entries that the command line does not override, and adds their values.
std::vector<CaseEntry> merge(const Command& command, const std::vector<CaseEntry>& entries,
                             const std::filesystem::path& folder, Arguments::Values& values) {
    std::vector<CaseEntry> used;
    for (const Option& option : command.options) {
        const std::string name = last_name(option);
        const std::vector<std::string> given = values[name];
        for (const CaseEntry& entry : entries) {
            const auto overrides = [&](const std::string& value) {
                return option.value != "KEY=VALUE" || value == "none" ||
                       setting_key(value) == setting_key(entry.value);
            };
            if (entry.option != name || std::ranges::any_of(given, overrides) ||
                (option.value.empty() && entry.value == "no")) {
                continue;
            }
            const bool is_path =
                option.value == "FILE" ||
                (option.value == "MODEL" && entry.value.find_first_of("./") != std::string::npos);
            values[name].push_back(is_path ? (folder / entry.value).string() : entry.value);
            used.push_back(entry);
        }
        if (name.starts_with("--")) {
            std::erase(values[name], "none");
        }
    }
    return used;
}

// The entry that a message of the form "--option: ..." is about, or null.
const CaseEntry* culprit(std::string_view message, const std::vector<CaseEntry>& entries) {
    const CaseEntry* first = nullptr;
    for (const CaseEntry& entry : entries) {
        if (message.starts_with(entry.option + ":") || message.starts_with(entry.option + " ")) {
            if (message.find(in_quotes(entry.value)) != std::string_view::npos ||
                message.starts_with(entry.option + " " + setting_key(entry.value) + ":")) {
                return &entry;
            }
            first = first != nullptr ? first : &entry;
        }
    }
    return first;
}

}  // namespace

std::vector<CaseEntry> read_case(std::istream& stream, const OptionList& options) {
    std::vector<CaseEntry> entries;
    LineReader lines(stream, "", "plain text");
    for (TextLine line; lines.next(line);) {
        try {
            if (line.number > max_case_lines) {
                throw FileError("a case has at most " + std::to_string(max_case_lines) + " lines");
            }
            if (line.too_long || line.text.size() > max_case_line_bytes) {
                throw FileError("a line has at most " + std::to_string(max_case_line_bytes) +
                                " bytes");
            }
            if (const std::string_view text = trim(without_comment(trim(line.text)));
                !text.empty()) {
                add_entry(entries, line.number, text, options);
            }
        } catch (const FileError& error) {
            throw FileError("line " + std::to_string(line.number) + ": " + error.what());
        }
    }
    return entries;
}

Option case_argument() {
    return {"CASE", "", "A file of these options, as lines of 'key = value'; flags override it"};
}

Command with_case_file(Command command) {
    command.run = [command](const Arguments& given) {
        Arguments::Values values;
        for (const Option& option : command.options) {
            values[last_name(option)] = given.all(last_name(option));
        }
        const std::string path = given.text("CASE");
        const std::vector<CaseEntry> used = merge(
            command,
            given.has("CASE") ? read_case_file(path, command.options) : std::vector<CaseEntry>(),
            std::filesystem::path(path).parent_path(), values);
        try {
            return command.run(Arguments(std::move(values)));
        } catch (const RequestError& error) {
            const std::string message = error.what();
            if (const CaseEntry* entry = culprit(message, used)) {
                throw RequestError("'" + path + "', line " + std::to_string(entry->line) + ": " +
                                   message.substr(2));
            }
            throw;
        }
    };
    return command;
}

}  // namespace fluidtab::cli::flows
