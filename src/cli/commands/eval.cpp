#include <unistd.h>

#include <cmath>
#include <iostream>

#include "cli/csv/evaluate.hpp"
#include "cli/csv/options.hpp"
#include "cli/input_file.hpp"
#include "cli/output_file.hpp"
#include "cli/progress.hpp"
#include "cli/report.hpp"
#include "cli/shared_options.hpp"
#include "cli/states.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

constexpr int default_digits = 10;

int eval_one_state(const Table& table, const std::vector<Value>& inputs,
                   std::vector<WantedOutput> outputs, const Arguments& arguments) {
    if (inputs.size() != 2) {
        throw RequestError("a state needs two inputs, such as p=80bar h=400kJ/kg, not " +
                           std::to_string(inputs.size()));
    }
    for (const char* name :
         {"--output", "--pair", "--column", "--encoding", "--separator", "--decimal"}) {
        if (arguments.has(name)) {
            throw RequestError(name + std::string(" is for a file of states; give --input too"));
        }
    }
    require_pair(table, {inputs[0].property, inputs[1].property});
    const auto digits = arguments.count("--digits", 1, 17).value_or(default_digits);
    const bool chosen = !outputs.empty();
    if (!chosen) {
        outputs = all_outputs(table.info());
    }
    std::vector<double> values(outputs.size());
    std::vector<Column> columns;
    for (std::size_t n = 0; n < outputs.size(); ++n) {
        columns.push_back({outputs[n].output, &values[n]});
    }
    Status status = Status::ok;
    table.eval(1, {inputs[0].property, &inputs[0].value}, {inputs[1].property, &inputs[1].value},
               columns, &status, read_look_up_options(arguments));

    const bool answered = has_answer(status);
    Report report;
    for (std::size_t n = 0; n < outputs.size(); ++n) {
        const WantedOutput& wanted = outputs[n];
        const std::string key = name(wanted.output);
        const std::string shown = Datum::number(wanted.unit.from_si(values[n]), wanted.unit_name,
                                                static_cast<int>(digits))
                                      .shown;
        const bool worth_a_line = answered && (chosen || !std::isnan(values[n]));
        report.add(key, worth_a_line ? key : "",
                   wanted.output == Property::phase ? Datum(name(phase_of(values[n])))
                                                    : Datum(values[n]).shown_as(shown));
    }
    report.add("status", answered && status != Status::ok ? "status" : "",
               Datum(name(status)).shown_as(std::string(description(status))));
    report.print(arguments);
    const Options options = read_look_up_options(arguments);
    if (const auto phase =
            answered ? unused_hint(table, inputs[0], inputs[1], options) : std::nullopt) {
        std::cerr << "fluidtab: "
                  << unused_hint_note(options.hint,
                                      "the stable state is " + std::string(name(*phase)))
                  << '\n';
    }
    if (!answered) {
        const bool movable = status == Status::outside_range && !arguments.has("--outside");
        std::cerr << "fluidtab: " << why_no_answer(table.info(), inputs[0], inputs[1], status)
                  << (movable ? "; build a wider table, or see --outside\n" : "\n");
    }
    return answered ? exit_ok : exit_miss;
}

CsvEvaluation read_csv_request(const std::vector<Value>& inputs, const Arguments& arguments) {
    if (inputs.size() > 1) {
        throw RequestError("with --input, at most one input can be given on the command line");
    }
    if (arguments.has("--json") && !arguments.has("--output")) {
        throw RequestError("--json reports on the rows, which then need a file; give -o too");
    }
    const std::vector<Pair> pairs = read_pairs(arguments, "--pair");
    if (pairs.size() > 1) {
        throw RequestError("--pair takes one pair, such as p,h");
    }
    return {.format = read_csv_format(arguments),
            .pair = pairs.empty() ? std::nullopt : std::optional(pairs[0]),
            .fixed = inputs.empty() ? std::nullopt : std::optional(inputs[0]),
            .names = read_column_names(arguments),
            .options = read_look_up_options(arguments),
            .digits = static_cast<int>(arguments.count("--digits", 1, 17).value_or(default_digits)),
            .mark_encoding = arguments.has("--output")};
}

CsvOutcome stream_rows(const Table& table, const CsvEvaluation& request,
                       const Arguments& arguments) {
    const std::string path = arguments.text("--input", "-");
    InputFile input(path);
    if (!arguments.has("--output")) {
        return evaluate_csv(table, input.stream(), input.label(), request,
                            [](std::string_view text) {
                                if (!(std::cout << text << std::flush)) {
                                    throw FileError("cannot write to standard output");
                                }
                            });
    }
    ProgressLine progress;
    check_output(arguments.text("--output"), {arguments.text("TABLE"), path});
    OutputFile output(arguments.text("--output"));
    std::size_t bytes = 0;
    CsvOutcome outcome =
        evaluate_csv(table, input.stream(), input.label(), request, [&](std::string_view text) {
            output.write(text);
            progress.show(size_text(bytes += text.size()) + " written");
        });
    output.commit();
    return outcome;
}

int eval_rows(const Table& table, const CsvEvaluation& request, const Arguments& arguments) {
    const CsvOutcome outcome = stream_rows(table, request, arguments);
    Report report;
    if (arguments.has("--output")) {
        report.add("file", "file", arguments.text("--output"));
    }
    if (arguments.has("--output") || outcome.bad_rows > 0) {
        report.add("rows", "rows", outcome.rows);
        report.add("bad_rows", "bad rows", outcome.bad_rows);
    }
    report.add_lines("first_faults", "fault", outcome.first_faults);
    report.add_lines("notes", "note", outcome.notes);
    if (arguments.has("--output")) {
        report.print(arguments);
    } else {
        std::cerr << report.text();
    }
    return outcome.bad_rows == 0 ? exit_ok : exit_miss;
}

int run_eval(const Arguments& arguments) {
    const Table table = read_table(arguments);
    std::vector<Value> inputs;
    for (const std::string& text : arguments.all("INPUTS")) {
        inputs.push_back(parse_value(text, table.info()));
    }
    std::vector<WantedOutput> outputs;
    for (const std::string& text : arguments.list("--get")) {
        outputs.push_back(parse_wanted(text, table.info()));
    }
    if (!arguments.has("--input") && (!inputs.empty() || ::isatty(STDIN_FILENO) == 1)) {
        return eval_one_state(table, inputs, outputs, arguments);
    }
    CsvEvaluation request = read_csv_request(inputs, arguments);
    request.outputs = outputs;
    return eval_rows(table, request, arguments);
}

}  // namespace

Command eval_command() {
    return {"eval",
            "Look up one state, or each row of a CSV file",
            OptionList{table_argument(),
                       repeated(positional("INPUTS", "Two inputs, such as p=80bar h=400kJ/kg")),
                       repeated(option("-g,--get", "NAMES",
                                       "Outputs, such as 'T[degC],rho,drho/dp|h' (default: all)")),
                       option("--digits", "N", "Significant digits to print (default: 10)")} +
                look_up_options() +
                OptionList{
                    option("-i,--input", "FILE", "A CSV file of states; - for standard input"),
                    option("-o,--output", "FILE", "Where the rows go (default: standard output)"),
                    option("--pair", "A,B", "The input columns, if more than two could be"),
                    column_option()} +
                csv_options() + OptionList{json_option()},
            {"fluidtab eval co2.ftab p=80bar h=400kJ/kg",
             "fluidtab eval co2.ftab T=20degC Q=1 --get 'p[bar],sigma,dp/dT|Q'",
             "fluidtab eval co2.ftab --input states.csv --get rho,mu -o results.csv"},
            run_eval};
}

}  // namespace fluidtab::cli
