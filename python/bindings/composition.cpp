// A composition file, through the command line's CSV reader.
#include "cli/csv/composition.hpp"

#include <sstream>

#include "support/python.hpp"

namespace fluidtab::python {

void bind_composition(nb::module_& module) {
    module.def("read_composition", [](const nb::bytes& contents, std::string_view basis) {
        std::istringstream stream(std::string(contents.c_str(), contents.size()));
        const cli::CompositionFile file = cli::read_composition(stream, cli::basis_in(basis));
        nb::list fractions;
        for (const auto& [component, fraction] : file.fractions) {
            fractions.append(nb::make_tuple(to_text(component), fraction));
        }
        nb::list notes;
        for (const std::string& note : file.notes) {
            notes.append(to_text(note));
        }
        return nb::make_tuple(fractions, cli::basis_name(file.basis), notes);
    });
}

}  // namespace fluidtab::python
