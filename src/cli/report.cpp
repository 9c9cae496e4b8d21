#include "cli/report.hpp"

#include <algorithm>
#include <cmath>
#include <iostream>

#include "base/text.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

std::size_t letters_in(std::string_view text) {
    return static_cast<std::size_t>(std::count_if(
        text.begin(), text.end(), [](unsigned char byte) { return (byte & 0xc0U) != 0x80; }));
}

std::string padding(std::string_view text, std::size_t width) {
    std::string blanks(width - std::min(width, letters_in(text)), ' ');
    return blanks;
}

// One line for the labels and one per row, with numbers to the right of their column.
std::vector<std::string> aligned(const std::vector<Report::Heading>& headings,
                                 const std::vector<Report::Row>& rows) {
    std::vector<std::string> lines(rows.size() + 1);
    for (std::size_t column = 0; column < headings.size(); ++column) {
        if (headings[column].label.empty()) {
            continue;
        }
        std::size_t width = letters_in(headings[column].label);
        bool numeric = false;
        for (const Report::Row& row : rows) {
            const Datum& cell = row.at(column);
            width = std::max(width, letters_in(cell.shown));
            numeric |= cell.kind == Datum::Kind::real || cell.kind == Datum::Kind::integer;
        }
        for (std::size_t n = 0; n < lines.size(); ++n) {
            const std::string& cell = n == 0 ? headings[column].label : rows[n - 1][column].shown;
            lines[n] +=
                "  " + (numeric ? padding(cell, width) + cell : cell + padding(cell, width));
        }
    }
    return lines;
}

}  // namespace

Datum::Datum(double value)
    : kind(Kind::real), real(value), shown(std::isnan(value) ? "-" : short_text(value)) {}

Datum Datum::number(double value, std::string_view unit, int digits) {
    Datum datum(value);
    if (!std::isnan(value)) {
        datum.shown = short_text(value, digits) + (unit.empty() ? "" : " ") + std::string(unit);
    }
    return datum;
}

Datum Datum::range(Interval range, std::string_view unit) {
    return list({range.min, number(range.max, unit)}, " to ");
}

Datum Datum::list(std::vector<Datum> items, std::string_view separator) {
    Datum datum;
    datum.kind = Kind::list;
    for (std::size_t n = 0; n < items.size(); ++n) {
        datum.shown = (n == 0 ? "" : datum.shown + std::string(separator)) + items[n].shown;
    }
    datum.items = std::move(items);
    return datum;
}

Datum Datum::words(const std::vector<std::string>& words, std::string_view separator) {
    return list({words.begin(), words.end()}, separator);
}

Datum Datum::record(std::vector<std::pair<std::string, Datum>> members) {
    Datum datum;
    datum.kind = Kind::record;
    datum.shown = members.empty() ? datum.shown : "";
    for (auto& member : members) {
        datum.shown.append(datum.keys.empty() ? "" : ", ").append(member.first);
        datum.shown.append(" = ").append(member.second.shown);
        datum.keys.push_back(std::move(member.first));
        datum.items.push_back(std::move(member.second));
    }
    return datum;
}

Datum Datum::shown_as(std::string text) && {
    shown = std::move(text);
    return std::move(*this);
}

void Report::add(const std::string& key, const std::string& label, Datum value) {
    if (!label.empty()) {
        lines_.push_back({label, value.shown});
    }
    if (!key.empty()) {
        members_.emplace_back(key, std::move(value));
    }
}

void Report::add_lines(const std::string& key, const std::string& label,
                       const std::vector<std::string>& lines) {
    add(key, "", Datum::words(lines));
    for (const std::string& line : lines) {
        add("", label, line);
    }
}

void Report::add_table(const std::string& key, const std::string& title,
                       const std::vector<Heading>& headings, const std::vector<Row>& rows) {
    std::vector<Datum> records;
    for (const Row& row : rows) {
        std::vector<std::pair<std::string, Datum>> members;
        for (std::size_t column = 0; column < headings.size(); ++column) {
            if (!headings[column].key.empty()) {
                members.emplace_back(headings[column].key, row.at(column));
            }
        }
        records.push_back(Datum::record(std::move(members)));
    }
    add(key, "", Datum::list(std::move(records)));
    if (title.empty()) {
        return;
    }
    if (!lines_.empty()) {
        lines_.emplace_back();
    }
    lines_.push_back({"", title});
    for (std::string& line : aligned(headings, rows)) {
        lines_.push_back({"", std::move(line)});
    }
}

std::string Report::text() const {
    std::size_t width = 0;
    for (const Line& line : lines_) {
        width = std::max(width, letters_in(line.label));
    }
    std::string text;
    bool after_table = false;
    for (const Line& line : lines_) {
        std::string written = line.text;
        if (!line.label.empty()) {
            text += after_table ? "\n" : "";
            written.insert(0, line.label + padding(line.label, width + 2));
        }
        after_table = line.label.empty();
        written.erase(written.find_last_not_of(' ') + 1);
        text += printable(written) + '\n';
    }
    return text;
}

std::string Report::json() const { return json_text(Datum::record(members_)) + '\n'; }

void Report::print(const Arguments& arguments) const {
    std::cout << (arguments.has("--json") ? json() : text()) << std::flush;
}

}  // namespace fluidtab::cli
