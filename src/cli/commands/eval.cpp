#include <cmath>
#include <iostream>

#include "cli/report.hpp"
#include "cli/shared_options.hpp"
#include "cli/states.hpp"
#include "cli/words.hpp"
#include "table/text.hpp"

namespace fluidtab::cli {
namespace {

constexpr int default_digits = 10;

std::string why_no_answer(const Info& table, Value first, Value second, Status status) {
    const auto text = [](Value input) {
        return std::string(name(input.property)) + " = " +
               Datum::number(input.value, unit(input.property), default_digits).shown;
    };
    std::string message = text(first) + ", " + text(second) + ": ";
    message += description(status);
    if (status == Status::outside_range) {
        message += " (" + Datum::range(table.p, "Pa").shown + ", " +
                   Datum::range(table.T, "K").shown + ")";
        message += first.property == Property::Q || second.property == Property::Q
                       ? "; Q needs a value from 0 to 1, and a state below the critical point"
                       : "; build a wider table, or see --outside";
    }
    return message;
}

int eval_one_state(const Table& table, const std::vector<Value>& inputs,
                   std::vector<WantedOutput> outputs, const Arguments& arguments) {
    if (inputs.size() != 2) {
        throw RequestError("a state needs two inputs, such as p=80bar h=400kJ/kg, not " +
                           std::to_string(inputs.size()));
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

    const bool answered =
        status == Status::ok || status == Status::clamped || status == Status::extrapolated;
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
    if (!answered) {
        std::cerr << "fluidtab: " << why_no_answer(table.info(), inputs[0], inputs[1], status)
                  << '\n';
    }
    return answered ? exit_ok : exit_miss;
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
    return eval_one_state(table, inputs, outputs, arguments);
}

}  // namespace

Command eval_command() {
    return {"eval",
            "Look a state up in a table",
            OptionList{table_argument(),
                       repeated(positional("INPUTS", "Two inputs, such as p=80bar h=400kJ/kg")),
                       repeated(option("-g,--get", "NAMES",
                                       "Outputs, such as 'T[degC],rho,drho/dp|h' (default: all)")),
                       option("--digits", "N", "Significant digits to print (default: 10)")} +
                look_up_options() + OptionList{json_option()},
            {"fluidtab eval co2.ftab p=80bar h=400kJ/kg",
             "fluidtab eval co2.ftab T=20degC Q=1 --get 'p[bar],sigma,dp/dT|Q'"},
            run_eval};
}

}  // namespace fluidtab::cli
