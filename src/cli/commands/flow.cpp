#include "cli/flow/case_file.hpp"
#include "cli/flow/solver_case.hpp"

namespace fluidtab::cli {

Command flow_command() {
    return flows::with_case_file(
        {"flow",
         "Solve a sound wave, a shock tube or a planar nozzle by finite volumes",
         OptionList{flows::case_argument()} + flows::solver_options() +
             flows::study_options("flow") +
             OptionList{
                 option("--vtk", "FILE", "Also write the flow as a .vtk file, for ParaView")},
         {"fluidtab flow examples/flows/mm-nozzle.case --against pr --vtk nozzle.vtk",
          "fluidtab flow --problem wave --on co2.ftab --mean 100bar,320K --viscous yes"},
         [](const Arguments& arguments) {
             return flows::run_study(arguments, "flow", flows::read_solver_case(arguments));
         }});
}

}  // namespace fluidtab::cli
