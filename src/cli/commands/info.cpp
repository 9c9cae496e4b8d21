#include "cli/shared_options.hpp"
#include "cli/states.hpp"
#include "cli/table_report.hpp"

namespace fluidtab::cli {
namespace {

void add_constants(Report& report, const FluidConstants& fluid) {
    report.add("molar_mass", "molar mass", Datum::number(fluid.molar_mass, "kg/mol"));
    report.add("gas_constant", "gas constant", Datum::number(fluid.gas_constant, "J/(kg K)"));
    report.add("critical_point", "critical point",
               fluid.condenses ? Datum::record({{"T", Datum::number(fluid.Tc, "K")},
                                                {"p", Datum::number(fluid.pc, "Pa")},
                                                {"rho", Datum::number(fluid.rhoc, "kg/m3")}})
                               : Datum());
}

int run_info(const Arguments& arguments) {
    const Table table = read_table(arguments);
    const Info& info = table.info();
    std::vector<std::string> outputs;
    for (const WantedOutput& wanted : all_outputs(info)) {
        outputs.push_back(name(wanted.output));
    }

    Report report;
    add_summary(report, table);
    report.add("rho", "density", Datum::range(info.rho, "kg/m3"));
    report.add("s", "entropy", Datum::range(info.s, "J/(kg K)"));
    add_constants(report, info.constants);
    report.add("native_pairs", "native pairs", Datum::words(pair_names(info.native_pairs), "  "));
    report.add("pairs", "pairs", Datum::words(pair_names(table.pairs()), "  "));
    report.add("outputs", "outputs", Datum::words(outputs, " "));
    add_details(report, info.details);
    add_accuracy(report, info.accuracy, true);
    report.print(arguments);
    return exit_ok;
}

}  // namespace

Command info_command() {
    return {"info",
            "Show what a table holds, and the errors measured when it was built",
            {table_argument(), json_option()},
            {"fluidtab info co2.ftab"},
            run_info};
}

}  // namespace fluidtab::cli
