// What a case runs on: a table's file, a table built for it, a built-in equation, or the reference
// equation itself.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "cli/progress.hpp"
#include "fluidtab/sources.hpp"
#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::cli::flows {

/// --fluid, --source and --param
OptionList equation_options();
/// Those, --on, and the options of a build.
OptionList model_options();

struct FluidModel {
    std::string label;        ///< "spline", "pr", "mm.ftab"
    std::string description;  ///< "a spline table of MM, from CoolProp 8.1.0"
    std::unique_ptr<flow::Fluid> fluid;
    std::optional<Table> table;
    bool built_here = false;
};

/// What a table that is built for a case must offer.
struct TableNeeds {
    /// Finds in a fluid the states that bound the case.
    std::function<void(flow::Fluid&, const Progress&)> visit;
    bool by_density = false;  ///< whether most look-ups are by (rho,u)
};

class Models {
public:
    /// `names` are all that will be opened, the case's own first. The arguments and the progress
    /// line must outlive this.
    Models(const Arguments& arguments, std::vector<std::string> names, TableNeeds needs,
           ProgressLine& progress);

    FluidModel open(const std::string& name);
    /// The source of the case's table, or else the one that --fluid and --source name.
    const Source& reference();
    /// A built-in equation, such as "pr", for the case's fluid.
    std::unique_ptr<Source> equation(const std::string& name);

    /// The files that are read, which no output may replace.
    std::vector<std::filesystem::path> inputs() const;
    /// What the user should hear of the tables.
    const std::vector<std::string>& notes() const { return notes_; }

    /// Throws RequestError. If the state left a table, the message ends with the range to build.
    [[noreturn]] void explain(const flow::NoState& error, const FluidModel& model);

private:
    std::string fluid_name() const;
    SourceOptions reference_options() const;
    Range range_of_case();
    Table build_for_case(const std::string& method);

    const Arguments& arguments_;
    std::vector<std::string> names_;
    TableNeeds needs_;
    ProgressLine& progress_;
    std::optional<Table> own_table_;
    std::unique_ptr<Source> reference_;
    std::vector<std::string> notes_;
};

}  // namespace fluidtab::cli::flows
