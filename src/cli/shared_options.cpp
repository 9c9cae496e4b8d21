#include "cli/shared_options.hpp"

#include <iostream>

#include "base/text.hpp"
#include "cli/states.hpp"
#include "cli/words.hpp"

namespace fluidtab::cli {
namespace {

std::optional<Dimension> parameter_dimension(const std::string& key) {
    using enum Dimension;
    static const std::map<std::string, Dimension> dimensions{
        {"Tc", temperature},       {"T_min", temperature},   {"T_max", temperature},
        {"T_triple", temperature}, {"pc", pressure},         {"p_max", pressure},
        {"p_triple", pressure},    {"rhoc", density},        {"molar_mass", molar_mass},
        {"M", molar_mass},         {"R", specific_entropy},  {"gas_constant", specific_entropy},
        {"cp", specific_entropy},  {"cv", specific_entropy}, {"cp0", specific_entropy},
        {"mu", viscosity},         {"k", conductivity}};
    const auto found = dimensions.find(key);
    return found == dimensions.end() ? std::nullopt : std::optional(found->second);
}

// A number with a unit becomes SI. The source reads anything else, such as a list of numbers.
std::string in_si_units(const std::string& key, const std::string& value) {
    const std::optional<Dimension> dimension = parameter_dimension(key);
    std::string_view unit = value;
    if (!dimension || !take_number(unit) || unit.empty()) {
        return value;
    }
    if (std::string_view next = trim(unit); next.starts_with(',') || take_number(next)) {
        return value;
    }
    return about("--param " + key, [&] { return exact_text(parse_quantity(value, *dimension)); });
}

// A range that ends this low is more often typed in another unit than meant in SI.
void remark_on_bare_range(const Arguments& arguments, const std::string& name,
                          const std::optional<Interval>& range, double low, const char* si,
                          const char* usual) {
    const std::string text = arguments.text(name);
    if (range && range->max <= low &&
        text.find_first_not_of("0123456789.:eE+- ") == std::string::npos) {
        std::cerr << "fluidtab: " << name << ' ' << text << " has no unit, so it is in " << si
                  << "; for another, write it like " << text << usual << '\n';
    }
}

}  // namespace

Option table_argument() { return positional("TABLE", "A file that 'fluidtab build' wrote"); }

Table read_table(const Arguments& arguments) { return Table::open(arguments.text("TABLE")); }

Option fluid_argument() {
    return positional("FLUID", "As CoolProp spells it, such as CO2; for other sources, a label");
}

OptionList source_options() {
    return {option("--source", "NAME", "The equation of state, if not CoolProp's"),
            repeated(option("--param", "KEY=VALUE", "A constant of the source, such as pc=74bar"))};
}

SourceOptions read_source_options(const Arguments& arguments) {
    SourceOptions options;
    options.source = arguments.text("--source", options.source);
    for (const auto& [key, value] : arguments.settings("--param")) {
        options.parameters[key] = in_si_units(key, value);
    }
    return options;
}

std::unique_ptr<Source> open_table_source(const Table& table, const Arguments& arguments) {
    const SourceOptions given = read_source_options(arguments);
    if (arguments.has("--source")) {
        return open_source(table.info().fluid, given);
    }
    Info info = table.info();
    for (const auto& [key, value] : given.parameters) {
        info.source_parameters[key] = value;
    }
    return open_source(info);
}

OptionList range_options() {
    return {option("-p,--pressure", "LOW:HIGH", "The pressure range, such as 1bar:500bar"),
            option("-T,--temperature", "LOW:HIGH", "The temperature range, such as 220K:1000K")};
}

Option threads_option() { return option("--threads", "N", "Threads to use (default: all cores)"); }

unsigned read_threads(const Arguments& arguments) {
    return static_cast<unsigned>(arguments.count("--threads", 0, max_threads).value_or(0));
}

OptionList build_options() {
    return range_options() +
           OptionList{
               option("--tol", "X", "The largest relative error (default: 1e-6 for splines)"),
               repeated(option("--pairs", "A,B", "A surface to fit (default: p,h and rho,u)")),
               option("--method", "NAME", "The kind of table (default: spline)"),
               repeated(option("--option", "KEY=VALUE", "A setting of the method")),
               threads_option()};
}

BuildRequest read_build_request(const Arguments& arguments) {
    const Arguments given = arguments.with_absent(
        {"--pressure", "--temperature", "--tol", "--pairs", "--method", "--option", "--threads"});
    BuildRequest request;
    request.p = given.interval("--pressure", Dimension::pressure);
    request.T = given.interval("--temperature", Dimension::temperature);
    remark_on_bare_range(given, "--pressure", request.p, 1000, "Pa", "bar");
    remark_on_bare_range(given, "--temperature", request.T, 100, "K", "degC");
    request.tolerance = given.number("--tol");
    request.pairs = read_pairs(given, "--pairs");
    request.method = given.text("--method", request.method);
    request.options = given.settings("--option");
    request.threads = read_threads(given);
    return request;
}

std::vector<Pair> read_pairs(const Arguments& arguments, const std::string& name) {
    std::vector<Pair> pairs;
    for (const std::string& text : arguments.all(name)) {
        const std::vector<std::string> names = split(text, ",; ");
        if (names.empty() || names.size() % 2 != 0) {
            throw RequestError(name + ": " + in_quotes(text) + " is not a pair; write it like p,h");
        }
        for (std::size_t n = 0; n < names.size(); n += 2) {
            pairs.push_back(about(name, [&] {
                return Pair{parse_property_name(names[n]), parse_property_name(names[n + 1])};
            }));
        }
    }
    return pairs;
}

OptionList look_up_options() {
    return {option("--outside", "RULE", "Outside the range: nan (default), clamp or extrapolate"),
            option("--phase", "SIDE", "For (p,T) on the saturation line: liquid or vapour"),
            flag("--strict", "No answer where the outputs are not verified")};
}

Options read_look_up_options(const Arguments& arguments) {
    const auto outside = arguments.choice<Outside>(
        "--outside",
        {{"nan", Outside::nan}, {"clamp", Outside::clamp}, {"extrapolate", Outside::extrapolate}});
    const auto hint = arguments.choice<Phase>("--phase", {{"liquid", Phase::liquid},
                                                          {"vapour", Phase::vapour},
                                                          {"vapor", Phase::vapour},
                                                          {"gas", Phase::vapour}});
    return {outside.value_or(Outside::nan), hint.value_or(Phase::unknown),
            arguments.has("--strict")};
}

}  // namespace fluidtab::cli
