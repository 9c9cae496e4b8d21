#include "table/file/info_section.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <initializer_list>

#include "base/text.hpp"

namespace fluidtab {
namespace {

constexpr std::size_t max_info_bytes = std::size_t{1} << 20;

using Fields = std::vector<std::string>;

void put_record(std::string& text, std::string_view key, const Fields& fields) {
    text += key;
    for (const std::string& field : fields) {
        text += '\t';
        for (const char letter : field) {
            switch (letter) {
                case '\t': text += "\\t"; break;
                case '\n': text += "\\n"; break;
                case '\\': text += "\\\\"; break;
                default: text += letter;
            }
        }
    }
    text += '\n';
}

Fields split_record(std::string_view line) {
    Fields fields(1);
    for (std::size_t n = 0; n < line.size(); ++n) {
        if (line[n] == '\t') {
            fields.emplace_back();
        } else if (line[n] == '\\' && n + 1 < line.size()) {
            const char code = line[++n];
            fields.back() += code == 't' ? '\t' : code == 'n' ? '\n' : code;
        } else {
            fields.back() += line[n];
        }
    }
    return fields;
}

class Records {
public:
    explicit Records(std::string_view text) {
        while (!text.empty()) {
            const std::size_t end = std::min(text.find('\n'), text.size());
            Fields fields = split_record(text.substr(0, end));
            const std::string key = fields.front();
            fields.erase(fields.begin());
            by_key_[key].push_back(std::move(fields));
            text.remove_prefix(std::min(end + 1, text.size()));
        }
    }

    // Every record with this key. Each has at least `size` fields.
    const std::vector<Fields>& all(const std::string& key, std::size_t size) {
        const std::vector<Fields>& records = by_key_[key];
        for (const Fields& fields : records) {
            if (fields.size() < size) {
                throw_malformed("info: " + key, "has too few fields");
            }
        }
        return records;
    }

    const Fields& one(const std::string& key, std::size_t size) {
        const std::vector<Fields>& records = all(key, size);
        if (records.size() != 1) {
            throw_malformed("info: " + key, "must appear once");
        }
        return records.front();
    }

private:
    std::map<std::string, std::vector<Fields>> by_key_;
};

template <class Number = double>
Number to_number(const std::string& field) {
    Number number{};
    const char* end = field.data() + field.size();
    const auto result = std::from_chars(field.data(), end, number);
    if (result.ec != std::errc() || result.ptr != end) {
        throw_malformed("info", "has text in place of a number");
    }
    return number;
}

Interval read_interval(Records& records, const std::string& key) {
    const Fields& fields = records.one(key, 2);
    const Interval interval{to_number(fields[0]), to_number(fields[1])};
    if (!std::isfinite(interval.max - interval.min) || interval.min > interval.max) {
        throw_malformed("info: " + key, "is not a range");
    }
    return interval;
}

Accuracy read_accuracy(Records& records) {
    Accuracy accuracy;
    accuracy.states = to_number<std::size_t>(records.one("verified", 1)[0]);
    for (const Fields& f : records.all("error", 8)) {
        accuracy.worst.push_back({f[0], f[1], f[2] == "critical", to_number(f[3]), to_number(f[4]),
                                  to_number(f[5]), to_number(f[6]), to_number(f[7])});
    }
    for (const Fields& fields : records.all("note", 1)) {
        accuracy.notes.push_back(fields[0]);
    }
    return accuracy;
}

}  // namespace

void write_info(ArchiveWriter& archive, const Info& info) {
    std::string text;
    put_record(text, "fluid", {info.fluid});
    put_record(text, "source", {info.source, info.source_version});
    for (const auto& [key, value] : info.source_parameters) {
        put_record(text, "parameter", {key, value});
    }
    put_record(text, "method", {info.method});
    put_record(text, "tolerance", {exact_text(info.tolerance)});
    for (const auto& [key, range] :
         {std::pair{"p", info.p}, {"T", info.T}, {"rho", info.rho}, {"s", info.s}}) {
        put_record(text, key, {exact_text(range.min), exact_text(range.max)});
    }
    const FluidConstants& fluid = info.constants;
    put_record(text, "constants",
               {exact_text(fluid.molar_mass), exact_text(fluid.gas_constant), exact_text(fluid.Tc),
                exact_text(fluid.pc), exact_text(fluid.rhoc), fluid.condenses ? "fluid" : "gas"});
    for (const Pair pair : info.native_pairs) {
        put_record(text, "pair", {std::string(name(pair.first)), std::string(name(pair.second))});
    }
    Fields properties;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (info.properties.contains(static_cast<Property>(n))) {
            properties.emplace_back(name(static_cast<Property>(n)));
        }
    }
    put_record(text, "properties", properties);
    for (const auto& [label, detail] : info.details) {
        put_record(text, "detail", {label, detail});
    }
    put_record(text, "verified", {std::to_string(info.accuracy.states)});
    for (const Measurement& m : info.accuracy.worst) {
        put_record(
            text, "error",
            {m.pair, m.quantity, m.critical_box ? "critical" : "regular", exact_text(m.error),
             exact_text(m.limit), exact_text(m.p), exact_text(m.T), exact_text(m.Q)});
    }
    for (const std::string& note : info.accuracy.notes) {
        put_record(text, "note", {note});
    }
    archive.put("info", text);
}

Info read_info(const Archive& archive) {
    const std::span<const char> text = archive.array<char>("info");
    if (text.size() > max_info_bytes) {
        throw_malformed("info", "is longer than 1 MiB");
    }
    Records records({text.data(), text.size()});

    Info info;
    info.fluid = records.one("fluid", 1)[0];
    info.source = records.one("source", 2)[0];
    info.source_version = records.one("source", 2)[1];
    for (const Fields& fields : records.all("parameter", 2)) {
        info.source_parameters[fields[0]] = fields[1];
    }
    info.method = records.one("method", 1)[0];
    info.tolerance = to_number(records.one("tolerance", 1)[0]);
    info.p = read_interval(records, "p");
    info.T = read_interval(records, "T");
    info.rho = read_interval(records, "rho");
    info.s = read_interval(records, "s");
    const Fields& fluid = records.one("constants", 6);
    info.constants = {to_number(fluid[0]), to_number(fluid[1]), to_number(fluid[2]),
                      to_number(fluid[3]), to_number(fluid[4]), fluid[5] != "gas"};
    for (const Fields& fields : records.all("pair", 2)) {
        const auto first = find_property(fields[0]);
        const auto second = find_property(fields[1]);
        if (!first || !second) {
            throw_malformed("info: pair", "names an unknown property");
        }
        info.native_pairs.push_back({*first, *second});
    }
    for (const std::string& field : records.one("properties", 0)) {
        if (const auto property = find_property(field)) {
            info.properties.insert(*property);
        }
    }
    for (const Fields& fields : records.all("detail", 2)) {
        info.details.emplace_back(fields[0], fields[1]);
    }
    info.accuracy = read_accuracy(records);
    return info;
}

}  // namespace fluidtab
