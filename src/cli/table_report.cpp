#include "cli/table_report.hpp"

#include <algorithm>
#include <cmath>

#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

// Orders measurements by their share of the limit. Those with no limit come last, by error.
std::pair<double, double> severity(const Measurement& m) {
    if (std::isnan(m.error)) {
        return {HUGE_VAL, 0};
    }
    return {std::isfinite(m.limit) && m.error > 0 ? m.error / m.limit : 0, m.error};
}

std::vector<Measurement> worst_by_quantity(const std::vector<Measurement>& all) {
    std::vector<Measurement> worst;
    for (const Measurement& m : all) {
        const auto same = std::find_if(worst.begin(), worst.end(), [&](const Measurement& other) {
            return other.quantity == m.quantity && other.critical_box == m.critical_box;
        });
        if (same == worst.end()) {
            worst.push_back(m);
        } else if (severity(m) > severity(*same)) {
            *same = m;
        }
    }
    std::stable_partition(worst.begin(), worst.end(),
                          [](const Measurement& m) { return !m.critical_box; });
    return worst;
}

void add_measurements(Report& report, const std::string& key, const std::string& title,
                      const std::vector<Measurement>& measurements) {
    std::vector<Report::Row> rows;
    rows.reserve(measurements.size());
    for (const Measurement& m : measurements) {
        rows.push_back({m.quantity, m.pair, Datum::number(m.error, "", 2),
                        std::isinf(m.limit) ? Datum() : Datum::number(m.limit, "", 2), m.p, m.T,
                        Datum::number(m.Q, "", 3),
                        Datum(m.critical_box).shown_as(m.critical_box ? "critical box" : ""),
                        Datum(m.missed()).shown_as(m.missed() ? "MISSED" : "")});
    }
    report.add_table(key, title,
                     {{"quantity", "quantity"},
                      {"pair", "from"},
                      {"error", "error"},
                      {"limit", "limit"},
                      {"p", "p [Pa]"},
                      {"T", "T [K]"},
                      {"Q", "Q"},
                      {"critical_box", " "},
                      {"missed", " "}},
                     rows);
}

}  // namespace

void add_summary(Report& report, const Table& table) {
    const Info& info = table.info();
    report.add("fluid", "fluid", info.fluid);
    report.add("source", "source",
               Datum(info.source).shown_as(info.source + " " + info.source_version));
    report.add("source_version", "", info.source_version);
    report.add("source_parameters", info.source_parameters.empty() ? "" : "parameters",
               Datum::record({info.source_parameters.begin(), info.source_parameters.end()}));
    report.add("method", "method", info.method);
    report.add("p", "pressure", Datum::range(info.p, "Pa"));
    report.add("T", "temperature", Datum::range(info.T, "K"));
    report.add("tolerance", "tolerance", info.tolerance);
    const std::size_t bytes = table.bytes().size();
    report.add("bytes", "size", Datum(bytes).shown_as(size_text(bytes)));
}

void add_details(Report& report, const std::vector<std::pair<std::string, std::string>>& details) {
    report.add("details", "", Datum::record({details.begin(), details.end()}));
    for (const auto& [label, text] : details) {
        report.add("", label, text);
    }
}

void add_accuracy(Report& report, const Accuracy& accuracy, bool with_table) {
    const std::vector<std::string> misses = accuracy.misses();
    const std::string sample = " on " + std::to_string(accuracy.states) + " fresh states";
    std::string verdict = "every limit met" + sample;
    if (accuracy.states == 0) {
        verdict = "not measured";
    } else if (!misses.empty()) {
        verdict = std::to_string(misses.size()) + (misses.size() == 1 ? " limit" : " limits") +
                  " missed" + sample;
    }
    report.add("met", "accuracy", Datum(accuracy.met()).shown_as(verdict));
    report.add("states", "", accuracy.states);
    report.add_lines("misses", "", misses);
    report.add_lines("", "miss", accuracy.grouped_misses());
    report.add_lines("notes", "note", accuracy.notes);
    add_measurements(report, "measurements", "", accuracy.worst);
    if (with_table && !accuracy.worst.empty()) {
        add_measurements(
            report, "", "Closest to the limit, over all pairs:", worst_by_quantity(accuracy.worst));
    }
}

void add_errors_without_limits(Report& report, const Accuracy& accuracy) {
    const auto largest = std::max_element(
        accuracy.worst.begin(), accuracy.worst.end(),
        [](const Measurement& a, const Measurement& b) { return a.error < b.error; });
    report.add("met", "accuracy",
               Datum().shown_as("no limit applies; " + largest->quantity + " is off by up to " +
                                Datum::number(largest->error, "", 2).shown + " on " +
                                std::to_string(accuracy.states) + " fresh states"));
    report.add("states", "", accuracy.states);
    report.add_lines("misses", "miss", {});
    report.add_lines("notes", "note", accuracy.notes);
    add_measurements(report, "measurements", "Largest errors:", accuracy.worst);
}

std::vector<std::string> pair_names(const std::vector<Pair>& pairs) {
    std::vector<std::string> names;
    names.reserve(pairs.size());
    for (const Pair pair : pairs) {
        names.push_back(name(pair));
    }
    return names;
}

}  // namespace fluidtab::cli
