#include "cli/flow/case_file.hpp"
#include "cli/flow/duct_case.hpp"

namespace fluidtab::cli {

Command duct_command() {
    return flows::with_case_file(
        {"duct",
         "Solve steady flow through a varying area, on a table or an equation",
         OptionList{flows::case_argument()} + flows::duct_options() + flows::study_options("duct"),
         {"fluidtab duct examples/flows/mdm-duct.case --compare",
          "fluidtab duct --on co2.ftab --total 50bar,400K --area 0m,4cm2 --area 1m,1cm2"},
         [](const Arguments& arguments) {
             return flows::run_study(arguments, "duct", flows::read_duct_case(arguments));
         }});
}

}  // namespace fluidtab::cli
