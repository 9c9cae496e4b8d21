// Maps the likelihood of each pair of Peng-Robinson parameters, given reference data.
#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "cli/csv/options.hpp"
#include "cli/csv/qualifiers.hpp"
#include "cli/flow/uq/common.hpp"
#include "cli/flow/uq/studies.hpp"
#include "cli/flow/values.hpp"
#include "cli/input_file.hpp"
#include "cli/shared_options.hpp"
#include "studies/uncertainty/likelihood.hpp"

namespace fluidtab::cli::flows {
namespace {

constexpr std::size_t max_reference_states = 10'000;
constexpr double mapped_rise = 14;  // of chi^2; the likelihood is then a thousandth of the best
constexpr std::array<double flow::FluidState::*, 3> measurable{
    &flow::FluidState::rho, &flow::FluidState::c, &flow::FluidState::cp};

// Each has p and T, and NaN for what was not measured.
using Measurements = std::vector<flow::FluidState>;

Measurements read_measurements(std::istream& stream, const Arguments& arguments, double molar_mass,
                               std::vector<std::string>& notes) {
    using enum Property;
    static const std::map<Property, double flow::FluidState::*> members{
        {p, &flow::FluidState::p},
        {T, &flow::FluidState::T},
        {rho, &flow::FluidState::rho},
        {c, &flow::FluidState::c},
        {cp, &flow::FluidState::cp}};
    StateReader reader(stream, {.format = read_csv_format(arguments),
                                .candidates = {p, T, rho, c, cp},
                                .count = 3,
                                .names = read_column_names(arguments),
                                .molar_mass = molar_mass,
                                .takes_all = true,
                                .may_be_empty = {rho, c, cp}});
    Measurements data;
    CsvRow row;
    for (std::vector<double> values; reader.next(row, values);) {
        const std::string line = "in line " + std::to_string(row.line) + ", ";
        if (std::ranges::any_of(row.cells, names_total)) {
            notes.push_back("line " + std::to_string(row.line) + " is a total, and was left out");
            continue;
        }
        if (!row.fault.empty()) {
            throw FileError(line + row.fault);
        }
        if (data.size() == max_reference_states) {
            throw FileError("it has more than " + std::to_string(max_reference_states) + " states");
        }
        flow::FluidState& state = data.emplace_back();
        for (std::size_t n = 0; n < values.size(); ++n) {
            const Property property = reader.columns()[n].property();
            if (values[n] <= 0 || std::isinf(values[n])) {
                throw FileError(line + std::string(name(property)) + " is not a positive number");
            }
            state.*members.at(property) = values[n];
        }
        if (std::isnan(state.p + state.T)) {
            throw FileError(line + "p or T is missing");
        }
    }
    const std::vector<std::string> assumed = reader.notes();
    notes.insert(notes.end(), assumed.begin(), assumed.end());
    return data;
}

Measurements reference_data(const Arguments& arguments, Models& models, double molar_mass,
                            std::vector<std::string>& notes) {
    if (arguments.has("--data")) {
        forbid(arguments, {"--isobar", "--isotherm", "--stations"}, "does not go with --data");
        InputFile input(arguments.text("--data"));
        try {
            return read_measurements(input.stream(), arguments, molar_mass, notes);
        } catch (const FileError& error) {
            throw FileError("cannot read " + input.label() + ": " + error.what());
        }
    }
    const std::vector<flow::PressureTemperature> line = read_line(arguments);
    const FluidModel reference = models.open("direct");
    notes.push_back("the data are the densities of " + reference.description);
    Measurements data;
    data.reserve(line.size());
    for (const flow::PressureTemperature place : line) {
        data.push_back({place.p, place.T, reference.fluid->at(place).rho});
    }
    return data;
}

std::vector<double> misfits_of(flow::Fluid& fluid, const Measurements& data, double noise) {
    std::vector<double> misfits;
    for (const flow::FluidState& datum : data) {
        const flow::FluidState state =
            fluid.find(Pressure{datum.p}, Temperature{datum.T}, {}).value_or(flow::FluidState{});
        for (const auto member : measurable) {
            if (!std::isnan(datum.*member)) {
                misfits.push_back((state.*member / datum.*member - 1) / noise);
            }
        }
    }
    return misfits;
}

void write_maps(const std::filesystem::path& path, const flow::Likelihood& likelihood,
                const std::vector<std::size_t>& varied, std::size_t points) {
    std::array<std::vector<double>, flow::parameter_count> axes;
    for (const std::size_t k : varied) {
        axes[k] = flow::evenly_spaced(likelihood.interval(k, mapped_rise), points);
    }
    std::vector<Result> results;
    std::vector<LabelledResult> labelled;
    results.reserve(varied.size() * varied.size());
    for (const std::size_t first : varied) {
        for (const std::size_t second : varied) {
            if (second <= first) {
                continue;
            }
            Result& result =
                results.emplace_back(Result{{{"first_change"}, {"second_change"}, {"likelihood"}}});
            for (const double ratio : likelihood.map(first, axes[first], second, axes[second])) {
                result.add_row({axes[first][result.rows() / points],
                                axes[second][result.rows() % points], ratio});
            }
            labelled.push_back({std::string(flow::parameter_names[first]) + " " +
                                    std::string(flow::parameter_names[second]),
                                &result});
        }
    }
    write_csv(path, labelled, "pair");
}

void add_best_fit(Report& report, const flow::Likelihood& likelihood, const cubic::Recipe& recipe,
                  const std::vector<std::size_t>& varied) {
    const flow::Changes nominal{recipe.fluid.Tc, recipe.fluid.pc, recipe.fluid.omega,
                                recipe.attraction().kappa0};
    const auto percent = [](double change) {
        return Datum(change).shown_as(short_text(100 * change, 3) + " %");
    };
    std::vector<Report::Row> rows;
    for (const std::size_t k : varied) {
        const Interval likely = likelihood.interval(k, 1);
        rows.push_back({flow::parameter_names[k], nominal[k], percent(likelihood.best().changes[k]),
                        percent(likely.min), percent(likely.max)});
    }
    report.add_table(
        "parameters", "The changes that fit best, and those within one deviation",
        {{"name", " "}, {"nominal", "nominal"}, {"best", "best"}, {"low", "from"}, {"high", "to"}},
        rows);
}

}  // namespace

OptionList likelihood_options() {
    return property_options() + spread_options() + equation_options() + range_options() +
           OptionList{option("--data", "FILE", "Likelihood: a CSV file of p, T, and rho, c or cp"),
                      column_option(), noise_option(), points_option()} +
           csv_options();
}

int run_likelihood(const Arguments& arguments) {
    const flow::Changes spreads = read_spreads(arguments);
    const double noise = read_noise(arguments);
    const std::size_t points = arguments.count("--points", 3, 200).value_or(25);
    std::vector<std::size_t> varied;
    for (std::size_t k = 0; k < spreads.size(); ++k) {
        if (spreads[k] > 0) {
            varied.push_back(k);
        }
    }
    if (varied.size() < 2) {
        throw RequestError("--vary: a map needs two parameters that vary");
    }
    Report report;
    {
        ProgressLine progress;
        Models models(arguments, {"pr"}, {}, progress);
        const std::filesystem::path path =
            checked_output(arguments, {arguments.text("CASE"), arguments.text("--data")});
        const flow::CubicModel equation = nominal_model(models);
        std::vector<std::string> notes;
        const Measurements data = reference_data(arguments, models, equation.recipe.fluid.M, notes);
        const flow::Misfits misfits = [&](const flow::Changes& changes) {
            progress.show("fitting");
            return misfits_of(*flow::changed_fluid(equation, changes), data, noise);
        };
        const std::size_t values = misfits({}).size();
        if (values == 0) {
            throw FileError("'" + arguments.text("--data") + "' has no value of rho, c or cp");
        }
        const flow::Likelihood likelihood(misfits, spreads, read_seed(arguments));
        const double chi_squared = likelihood.best().chi_squared;
        if (const double misfit = std::sqrt(chi_squared / static_cast<double>(values));
            misfit > 1.5) {
            notes.push_back("the best fit is off by " + short_text(100 * noise * misfit, 2) +
                            " %, more than --noise allows for, so the maps are too narrow");
        }
        for (const std::size_t k : varied) {
            if (std::abs(likelihood.best().changes[k]) == spreads[k]) {
                notes.push_back(std::string(flow::parameter_names[k]) +
                                " fits best at the end of its spread; --vary widens that");
            }
        }
        report.add("fluid", "fluid", equation.recipe.info.fluid);
        report.add("spreads", "Peng-Robinson", spreads_datum(spreads));
        report.add("values", "values", values);
        report.add("chi_squared", "least chi squared", chi_squared);
        add_best_fit(report, likelihood, equation.recipe, varied);
        write_maps(path, likelihood, varied, points);
        report.add_lines("notes", "note", notes);
        report.add("files", "wrote", Datum::words({path}));
    }
    report.print(arguments);
    return exit_ok;
}

}  // namespace fluidtab::cli::flows
