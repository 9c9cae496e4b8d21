// constant/physicalProperties for OpenFOAM 9 to 14 of the OpenFOAM Foundation: uniform (p,T)
// tables, which it interpolates bilinearly.
#include "base/text.hpp"
#include "export/pt_grid.hpp"

namespace fluidtab::exporting {
namespace {

std::string foam_table(const std::string& key, const NodeGrid& grid, std::size_t output) {
    std::string text = "        " + key + "\n        {\n";
    text += "            low (" + exact_text(grid.x.front()) + " " + exact_text(grid.y.front()) +
            ");\n";
    text +=
        "            high (" + exact_text(grid.x.back()) + " " + exact_text(grid.y.back()) + ");\n";
    text += "            values " + std::to_string(grid.x.size()) + " " +
            std::to_string(grid.y.size()) + "\n            (\n";
    for (std::size_t i = 0; i < grid.x.size(); ++i) {
        for (std::size_t j = 0; j < grid.y.size(); ++j) {
            text.append(j == 0 ? "(" : " ").append(short_text(grid.record(i, j)[2 + output], 10));
        }
        text += ")\n";
    }
    return text + "            );\n        }\n";
}

// The table's own viscosity and conductivity, or constants that the user gives.
std::string foam_transport(const Task& task, const NodeGrid& grid, bool tabulated) {
    if (tabulated) {
        return foam_table("mu", grid, 4) + foam_table("kappa", grid, 5);
    }
    NodeGrid flat{{task.p.min, task.p.max}, {task.T.min, task.T.max}, 4};
    for (int corner = 0; corner < 4; ++corner) {
        flat.records.insert(flat.records.end(),
                            {0, 0, task.number("mu", 0, {0, 1e6}), task.number("k", 0, {0, 1e6})});
    }
    return foam_table("mu", flat, 0) + foam_table("kappa", flat, 1);
}

Export write_openfoam(const Task& task) {
    using enum Property;
    const bool enthalpy = task.choice("energy", {"h", "u"}) == "h";
    const Parameters& options = task.request.options;
    const bool tabulated = !options.contains("mu") && !options.contains("k");
    if (tabulated ? !task.info().properties.contains_all({mu, k})
                  : !options.contains("mu") || !options.contains("k")) {
        throw RequestError(
            "OpenFOAM needs a viscosity and a conductivity; where the table has "
            "none, give constants in SI units as the options mu and k");
    }
    std::vector<Output> outputs{rho, enthalpy ? h : u, cp, cv};
    if (tabulated) {
        outputs.insert(outputs.end(), {mu, k});
    }
    const NodeGrid grid = choose_pt_grid(task, {outputs, chosen_fill(task, Fill::both), true});

    Export result = describe_pt_grid(grid);
    std::string& text = result.text;
    text = "// " + task.provenance() + "\n\n";
    text +=
        "FoamFile\n{\n    version 2.0;\n    format ascii;\n    class dictionary;\n"
        "    object physicalProperties;\n}\n\n"
        "thermoType\n{\n    type heRhoThermo;\n    mixture pureMixture;\n"
        "    transport tabulated;\n    equationOfState rhoTabulated;\n    specie specie;\n";
    text += enthalpy ? "    thermo hTabulated;\n    energy sensibleEnthalpy;\n"
                     : "    thermo eTabulated;\n    energy sensibleInternalEnergy;\n";
    text += "}\n\nmixture\n{\n    specie\n    {\n        molWeight " +
            short_text(1000 * task.info().constants.molar_mass, 10) + ";\n    }\n";
    text += "    equationOfState\n    {\n" + foam_table("rho", grid, 0) + "    }\n";
    // Releases 9 to 11 need these capitals, and later ones accept them.
    text += "    thermodynamics\n    {\n        Hf 0;\n        Sf 0;\n";
    text += foam_table(enthalpy ? "Hs" : "Es", grid, 1) + foam_table("Cp", grid, 2) +
            foam_table("Cv", grid, 3) + "    }\n";
    text += "    transport\n    {\n" + foam_transport(task, grid, tabulated) + "    }\n}\n";
    return result;
}

}  // namespace

Format openfoam_format() {
    return {{"openfoam",
             "",
             "physicalProperties for OpenFOAM 9 to 14 (Foundation)",
             {"energy", "mu", "k", "phase", "band", "max_nodes"}},
            write_openfoam};
}

}  // namespace fluidtab::exporting
