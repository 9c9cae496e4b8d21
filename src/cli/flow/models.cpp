#include "cli/flow/models.hpp"

#include <algorithm>
#include <cmath>

#include "base/near_names.hpp"
#include "base/text.hpp"
#include "cli/flow/values.hpp"
#include "cli/shared_options.hpp"
#include "cli/words.hpp"
#include "fit/methods.hpp"
#include "source/cubic/constants.hpp"
#include "studies/flow/fluid/survey.hpp"

namespace fluidtab::cli::flows {
namespace {

bool is_equation(const std::string& name) {
    return std::ranges::count(cubic::equation_names, lower_case(name)) > 0;
}

bool is_method(const std::string& name) {
    return std::ranges::count(all_methods(), lower_case(name), &Method::name) > 0;
}

bool is_direct(const std::string& name) { return lower_case(name) == "direct"; }

bool is_file(const std::string& name) {
    return !is_direct(name) && !is_equation(name) && !is_method(name);
}

Table open_table_file(const std::string& name) {
    if (std::error_code absent;
        name.find_first_of("./") == std::string::npos && !std::filesystem::exists(name, absent)) {
        std::vector<std::string_view> known{"direct"};
        known.insert(known.end(), cubic::equation_names.begin(), cubic::equation_names.end());
        for (const Method& method : all_methods()) {
            known.push_back(method.name);
        }
        throw RequestError(in_quotes(name) + " is neither a table's file nor a model" +
                           choices(name, known));
    }
    return Table::open(name);
}

// `value` rounded down or up to three significant digits.
double rounded(double value, bool up) {
    const double unit = std::pow(10.0, std::floor(std::log10(value)) - 2);
    return unit * (up ? std::ceil(value / unit) : std::floor(value / unit));
}

// With a margin, for the overshoots of a search or a shock.
Range padded(Range range) {
    const double margin = 0.01 * range.T.min + 0.05 * (range.T.max - range.T.min);
    return {{rounded(range.p.min / 1.2, false), rounded(range.p.max * 1.05, true)},
            {rounded(std::max(range.T.min - margin, range.T.min / 2), false),
             rounded(range.T.max + margin, true)}};
}

Range within(Range range, const SourceInfo& source) {
    return {{std::fmax(range.p.min, source.p_min), std::fmin(range.p.max, source.p_max)},
            {std::fmax(range.T.min, source.T.min), std::fmin(range.T.max, source.T.max)}};
}

}  // namespace

OptionList equation_options() {
    return OptionList{option("--fluid", "NAME", "As CoolProp spells it; a table names its own")} +
           source_options();
}

OptionList model_options() {
    OptionList options =
        equation_options() +
        OptionList{option("--table,--on", "MODEL",
                          "A table's file; a method such as spline, to build one for the case; "
                          "an equation such as pr or ideal; or direct (default)")} +
        build_options();
    std::erase_if(options, [](const Option& option) { return option.names == "--method"; });
    return options;
}

Models::Models(const Arguments& arguments, std::vector<std::string> names, TableNeeds needs,
               ProgressLine& progress)
    : arguments_(arguments),
      names_(std::move(names)),
      needs_(std::move(needs)),
      progress_(progress) {
    if (is_file(names_.front())) {
        own_table_ = about("--on", [&] { return open_table_file(names_.front()); });
    } else {
        require(arguments, "--fluid", "Toluene");
    }
}

std::string Models::fluid_name() const {
    return own_table_ ? own_table_->info().fluid : arguments_.text("--fluid");
}

// --param belongs to --source. Without one, it belongs to the built-in equations among the models.
SourceOptions Models::reference_options() const {
    SourceOptions given = read_source_options(arguments_);
    if (arguments_.has("--source")) {
        return given;
    }
    SourceOptions options;
    if (own_table_) {
        options = {own_table_->info().source, own_table_->info().source_parameters};
    }
    if (is_equation(options.source) || std::ranges::none_of(names_, is_equation)) {
        for (const auto& [key, value] : given.parameters) {
            options.parameters[key] = value;
        }
    }
    return options;
}

const Source& Models::reference() {
    if (!reference_) {
        progress_.show("opening the source");
        if (own_table_ && !arguments_.has("--source")) {
            Info info = own_table_->info();
            info.source_parameters = reference_options().parameters;
            reference_ = open_source(info);
        } else {
            reference_ = open_source(fluid_name(), reference_options());
        }
    }
    return *reference_;
}

std::unique_ptr<Source> Models::equation(const std::string& name) {
    SourceOptions options = reference_options();
    if (!is_equation(options.source)) {
        options = arguments_.has("--source") ? SourceOptions() : read_source_options(arguments_);
    }
    options.source = lower_case(name);
    if (options.source != "prsv") {
        options.parameters.erase("kappa1");
    }
    return open_source(fluid_name(), options);
}

Range Models::range_of_case() {
    return flow::survey(*flow::source_fluid(reference()),
                        [&](flow::Fluid& fluid) { needs_.visit(fluid, progress_.callback()); });
}

Table Models::build_for_case(const std::string& method) {
    BuildRequest request = read_build_request(arguments_);
    request.method = method;
    request.progress = progress_.callback();
    // A spline would have both surfaces, and other methods only a plane of their own choice.
    if (request.pairs.empty() && method == "spline" && !needs_.by_density) {
        request.pairs = {{Property::p, Property::h}};
    } else if (request.pairs.empty() && method != "spline" && needs_.by_density) {
        request.pairs = {{Property::rho, Property::u}};
    }
    if (!request.p || !request.T) {
        try {
            const Range range = within(padded(range_of_case()), reference().info());
            request.p = request.p.value_or(range.p);
            request.T = request.T.value_or(range.T);
        } catch (const flow::NoState& error) {
            throw RequestError(std::string("cannot find the range for the table: ") + error.what() +
                               "; give the range with -p and -T");
        }
    }
    return build(reference(), request);
}

FluidModel Models::open(const std::string& name) {
    if (is_direct(name) || is_equation(name)) {
        const std::unique_ptr<Source> source =
            is_direct(name) ? reference().clone() : equation(name);
        const SourceInfo info = source->info();
        return {lower_case(name), info.fluid + ", directly from " + info.name + " " + info.version,
                flow::source_fluid(*source)};
    }
    const Table table = is_method(name) ? build_for_case(lower_case(name))
                        : own_table_ && name == names_.front()
                            ? *own_table_
                            : about("--against", [&] { return open_table_file(name); });
    const Info& info = table.info();
    const std::string label =
        is_method(name) ? info.method : std::filesystem::path(name).filename().string();
    if (const std::string named = arguments_.text("--fluid", fluid_name());
        is_file(name) && simplified(named) != simplified(info.fluid)) {
        notes_.push_back(label + " is a table of " + info.fluid + ", and the case names " + named);
    }
    if (!info.accuracy.misses().empty()) {
        notes_.push_back(label + " missed a limit when built: " + info.accuracy.misses().front());
    }
    return {label,
            info.fluid + ", from a table (" + info.method + ", " + short_text(info.p.min) + " to " +
                short_text(info.p.max) + " Pa, " + short_text(info.T.min) + " to " +
                short_text(info.T.max) + " K)",
            flow::table_fluid(table), table, is_method(name)};
}

std::vector<std::filesystem::path> Models::inputs() const {
    std::vector<std::filesystem::path> paths{arguments_.text("CASE")};
    std::ranges::copy_if(names_, std::back_inserter(paths), is_file);
    return paths;
}

void Models::explain(const flow::NoState& error, const FluidModel& model) {
    const std::string message =
        (names_.size() > 1 ? "on " + model.label + ", " : "") + error.what();
    if (!model.table || std::isnan(error.beyond().p)) {
        throw RequestError(message);
    }
    // The state that failed is only the first, so the source is asked for the whole case.
    Range range;
    SourceInfo limits;
    try {
        limits = reference().info();
        range = range_of_case();
    } catch (const Cancelled&) {
        throw;
    } catch (const Error&) {
        range = {};
        flow::include(range, {error.beyond().p / 2, error.beyond().T * 0.97});
    }
    flow::include(range, error.beyond());
    range = within(padded(range), limits);
    const Info& info = model.table->info();
    flow::include(range, {info.p.min, info.T.min});
    flow::include(range, {info.p.max, info.T.max});
    throw RequestError(message + (model.built_here ? "; run it again with" : "; build one with") +
                       " -p " + short_text(range.p.min) + "Pa:" + short_text(range.p.max) +
                       "Pa -T " + short_text(range.T.min) + "K:" + short_text(range.T.max) + "K");
}

}  // namespace fluidtab::cli::flows
