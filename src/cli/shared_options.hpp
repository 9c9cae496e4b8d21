// Options that several commands take, each group with the function that reads it.
#pragma once

#include <memory>

#include "cli/command.hpp"
#include "fluidtab/build.hpp"
#include "fluidtab/sources.hpp"

namespace fluidtab::cli {

/// TABLE
Option table_argument();
Table read_table(const Arguments& arguments);

/// FLUID
Option fluid_argument();

/// --source and --param. Constants such as Tc and pc may have units.
OptionList source_options();
SourceOptions read_source_options(const Arguments& arguments);
/// The source that `table` was built from, as changed by --source and --param.
std::unique_ptr<Source> open_table_source(const Table& table, const Arguments& arguments);

/// --pressure and --temperature, as -p and -T too.
OptionList range_options();

/// --threads; 0 stands for all cores.
Option threads_option();
unsigned read_threads(const Arguments& arguments);

/// range_options(), --tol, --pairs, --method, --option and --threads.
OptionList build_options();
/// Reads those of build_options() that the command declares.
BuildRequest read_build_request(const Arguments& arguments);

/// The pairs in "p,h,rho,u", "p,h rho,u" or repeated uses of the option.
std::vector<Pair> read_pairs(const Arguments& arguments, const std::string& name);

/// --outside and --phase
OptionList look_up_options();
Options read_look_up_options(const Arguments& arguments);

}  // namespace fluidtab::cli
