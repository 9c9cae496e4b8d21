#include "cli/csv/evaluate.hpp"

#include <algorithm>
#include <array>

#include "cli/csv/qualifiers.hpp"
#include "cli/csv/writer.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

constexpr std::size_t rows_per_batch = 512;
constexpr std::size_t faults_listed = 10;

// With no header to show the separator, a blank between digits may be one.
bool is_one_number(const std::string& cell) {
    const WrittenNumber number = read_written_number(cell);
    const std::string_view digits =
        trim(trim(cell).substr(0, trim(cell).size() - number.rest.size()));
    return number.valid() && digits.find(' ') == std::string_view::npos &&
           number.rest.find_first_of(" \t,;|") == std::string_view::npos;
}

StateLayout layout_for(const Table& table, const CsvEvaluation& request) {
    using enum Property;
    StateLayout layout{request.format,
                       {p, T, rho, v, u, h, s, Q},
                       request.fixed ? 1U : 2U,
                       request.names,
                       table.info().constants.molar_mass};
    if (request.pair) {
        require_pair(table, *request.pair);
        layout.candidates = {request.pair->first, request.pair->second};
    }
    const auto require_candidate = [&](Property property) {
        if (!layout.candidates.contains(property)) {
            throw RequestError(std::string(name(property)) + " cannot be an input" +
                               (request.pair ? " of the pair " + name(*request.pair) : " here"));
        }
    };
    if (request.fixed) {
        require_candidate(request.fixed->property);
        layout.candidates.erase(request.fixed->property);
    }
    for (const ColumnName& given : request.names) {
        require_candidate(given.property);
    }
    if (request.pair && request.names.empty()) {
        Cells names;
        for (const Property property : {request.pair->first, request.pair->second}) {
            if (layout.candidates.contains(property)) {
                names.emplace_back(name(property));
            }
        }
        layout.format.stand_in_header = [names](const Cells& row, char /*separator*/) {
            return row.size() == names.size() && std::ranges::all_of(row, is_one_number) ? names
                                                                                         : Cells();
        };
    }
    return layout;
}

template <class Read>
auto reading(const std::string& label, Read read) {
    try {
        return read();
    } catch (const FileError& error) {
        throw FileError("cannot read " + label + ": " + error.what());
    }
}

class RowEvaluator {
public:
    RowEvaluator(const Table& table, StateReader& reader, const CsvEvaluation& request)
        : table_(table),
          reader_(reader),
          request_(request),
          pair_{reader.columns()[0].property(),
                request.fixed ? request.fixed->property : reader.columns()[1].property()},
          outputs_(request.outputs),
          writer_(reader.csv().separator() == ' ' ? '\t' : reader.csv().separator(),
                  reader.csv().decimal(), request.digits) {
        require_pair(table, pair_);
        if (outputs_.empty()) {
            outputs_ = all_outputs(table.info());
            std::erase_if(outputs_, [&](const WantedOutput& wanted) {
                return wanted.output == pair_.first || wanted.output == pair_.second;
            });
        }
        results_.resize(outputs_.size() * rows_per_batch);
        for (const WantedOutput& wanted : outputs_) {
            columns_.push_back({wanted.output, &results_[columns_.size() * rows_per_batch]});
        }
        write_header();
    }

    /// False if no row was left.
    bool add_batch(CsvOutcome& outcome) {
        std::vector<CsvRow> rows;
        std::vector<double> values;
        CsvRow row;
        for (std::size_t bytes = 0;
             rows.size() < rows_per_batch && bytes < max_line_bytes && reader_.next(row, values);) {
            first_[rows.size()] = values[0];
            second_[rows.size()] = request_.fixed ? request_.fixed->value : values[1];
            for (const std::string& cell : row.cells) {
                bytes += sizeof(std::string) + cell.size();
            }
            rows.push_back(row);
        }
        table_.eval(rows.size(), {pair_.first, first_.data()}, {pair_.second, second_.data()},
                    columns_, status_.data(), request_.options);
        for (std::size_t n = 0; n < rows.size(); ++n) {
            write_row(rows[n], n, outcome);
        }
        return !rows.empty();
    }

    std::string take_text() { return writer_.take(); }
    std::size_t unused_hints() const { return unused_hints_; }

private:
    void write_header() {
        Cells header = reader_.csv().header();
        const Cells& units = reader_.unit_row();
        for (std::size_t n = 0; n < std::min(header.size(), units.size()); ++n) {
            const Heading below = split_heading(units[n]);
            const std::string unit(below.name.empty() ? below.unit : trim(units[n]));
            header[n] +=
                unit.empty() || !split_heading(header[n]).unit.empty() ? "" : " [" + unit + "]";
        }
        const auto append = [&](std::string name, const std::string& unit) {
            const std::string suffix = unit.empty() ? "" : " [" + unit + "]";
            while (std::find(header.begin(), header.end(), name + suffix) != header.end()) {
                name += "_table";
            }
            header.push_back(name + suffix);
        };
        for (const WantedOutput& wanted : outputs_) {
            append(name(wanted.output), wanted.unit_name);
        }
        append("status", "");
        for (const std::string& cell : header) {
            writer_.text(cell);
        }
        writer_.end_row();
    }

    void write_row(CsvRow& row, std::size_t index, CsvOutcome& outcome) {
        const Status status = status_[index];
        if (row.fault.empty() && !has_answer(status)) {
            row.fault = why_no_answer(table_.info(), {pair_.first, first_[index]},
                                      {pair_.second, second_[index]}, status);
        }
        const std::size_t width = reader_.csv().header().size();
        for (std::size_t n = 0; n < width; ++n) {
            writer_.text(row.cells[n]);
        }
        for (std::size_t n = 0; n < outputs_.size(); ++n) {
            const double value = row.fault.empty() ? columns_[n].values[index] : no_value;
            if (outputs_[n].output == Property::phase && row.fault.empty()) {
                writer_.text(name(phase_of(value)));
            } else {
                writer_.number(outputs_[n].unit.from_si(value));
            }
        }
        // It may be a stagnation state, so it is looked up all the same.
        if (outcome.notes.empty() && row.fault.empty() && names_total(row.cells[0])) {
            outcome.notes.push_back("line " + std::to_string(row.line) + " is labelled " +
                                    in_quotes(row.cells[0]) + ", but was looked up as a state");
        }
        ++outcome.rows;
        if (row.fault.empty() && unused_hint(table_, {pair_.first, first_[index]},
                                             {pair_.second, second_[index]}, request_.options)) {
            ++unused_hints_;
        }
        if (row.fault.empty()) {
            writer_.text(name(status));
        } else {
            const std::string fault = "line " + std::to_string(row.line) + ": " + row.fault;
            writer_.text(fault);
            if (++outcome.bad_rows <= faults_listed) {
                outcome.first_faults.push_back(fault);
            }
        }
        for (std::size_t n = width; n < row.cells.size(); ++n) {
            writer_.text(row.cells[n]);
        }
        writer_.end_row();
    }

    const Table& table_;
    StateReader& reader_;
    const CsvEvaluation& request_;
    Pair pair_;
    std::vector<WantedOutput> outputs_;
    CsvWriter writer_;
    std::vector<double> results_;
    std::vector<Column> columns_;
    std::array<double, rows_per_batch> first_{};
    std::array<double, rows_per_batch> second_{};
    std::array<Status, rows_per_batch> status_{};
    std::size_t unused_hints_ = 0;
};

}  // namespace

CsvOutcome evaluate_csv(const Table& table, std::istream& stream, const std::string& label,
                        const CsvEvaluation& request,
                        const std::function<void(std::string_view)>& write) {
    const StateLayout layout = layout_for(table, request);
    StateReader reader = reading(label, [&] { return StateReader(stream, layout); });
    RowEvaluator evaluator(table, reader, request);
    if (request.mark_encoding && !reader.csv().plain_utf8()) {
        write("\ufeff");
    }
    CsvOutcome outcome;
    for (bool more = true; more;) {
        more = reading(label, [&] { return evaluator.add_batch(outcome); });
        write(evaluator.take_text());
    }
    const std::vector<std::string> assumed = reader.notes();
    outcome.notes.insert(outcome.notes.begin(), assumed.begin(), assumed.end());
    if (evaluator.unused_hints() > 0) {
        outcome.notes.push_back(unused_hint_note(
            request.options.hint,
            std::to_string(evaluator.unused_hints()) + " row(s) are in another phase"));
    }
    return outcome;
}

}  // namespace fluidtab::cli
