// What a command prints, described once for both people and --json.
#pragma once

#include <concepts>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/command.hpp"

namespace fluidtab::cli {

/// A JSON value, and the text that people see for it.
struct Datum {
    enum class Kind : std::uint8_t { null, boolean, integer, real, string, list, record };

    // NOLINTBEGIN(google-explicit-constructor): reports are written as lists of plain values.
    Datum() = default;
    Datum(bool value) : kind(Kind::boolean), real(value ? 1 : 0), shown(value ? "yes" : "no") {}
    template <std::integral Integer>
    Datum(Integer value)
        : kind(Kind::integer), string(std::to_string(value)), shown(std::to_string(value)) {}
    /// NaN and infinity are null in JSON.
    Datum(double value);
    Datum(std::string value) : kind(Kind::string), string(value), shown(std::move(value)) {}
    Datum(std::string_view value) : Datum(std::string(value)) {}
    Datum(const char* value) : Datum(std::string(value)) {}
    // NOLINTEND(google-explicit-constructor)

    static Datum number(double value, std::string_view unit, int digits = 6);
    /// [min, max] in JSON.
    static Datum range(Interval range, std::string_view unit);
    static Datum list(std::vector<Datum> items, std::string_view separator = ", ");
    static Datum words(const std::vector<std::string>& words, std::string_view separator = ", ");
    static Datum record(std::vector<std::pair<std::string, Datum>> members);

    Datum shown_as(std::string text) &&;

    Kind kind = Kind::null;
    double real = 0;
    std::string string;
    std::vector<std::string> keys;  ///< of a record's items
    std::vector<Datum> items;
    std::string shown = "-";
};

/// Valid JSON whatever the strings hold: bytes that are not UTF-8 become U+FFFD.
std::string json_text(const Datum& datum);

/// Everything has a key for JSON and a label for people. An empty one leaves it out of that form.
class Report {
public:
    struct Heading {
        std::string key;
        std::string label;
    };
    using Row = std::vector<Datum>;

    void add(const std::string& key, const std::string& label, Datum value);
    /// A list of strings in JSON; for people, one line each, with the label before it.
    void add_lines(const std::string& key, const std::string& label,
                   const std::vector<std::string>& lines);
    /// A list of records in JSON; for people, aligned columns under a title.
    void add_table(const std::string& key, const std::string& title,
                   const std::vector<Heading>& headings, const std::vector<Row>& rows);

    std::string text() const;
    std::string json() const;
    /// To standard output, in the form that json_option() chose.
    void print(const Arguments& arguments) const;

private:
    struct Line {
        std::string label;  // empty for a line that stands alone
        std::string text;
    };

    std::vector<std::pair<std::string, Datum>> members_;
    std::vector<Line> lines_;
};

inline Option json_option() { return flag("--json", "Print the report as JSON, in SI units"); }

}  // namespace fluidtab::cli
