// Any bytes as a duct's case: it is refused with an Error, or it names only the command's options.
#include "cli/flow/case_file.hpp"

#include <cstdlib>
#include <sstream>

#include "cli/flow/duct_case.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fluidtab::cli;
    static const OptionList options = flows::duct_options() + flows::study_options("duct");
    Arguments::Values values;
    for (const Option& option : options) {
        values[option.names.substr(option.names.rfind("--"))];
    }
    std::istringstream stream(std::string(data, data + size));
    try {
        for (const flows::CaseEntry& entry : flows::read_case(stream, options)) {
            if (!values.contains(entry.option) || entry.option == "--output" ||
                entry.value.empty()) {
                std::abort();
            }
            values[entry.option].push_back(entry.value);
        }
        values["--stations"] = {"2"};  // a million would only slow the search
        flows::read_duct_case(Arguments(std::move(values)));
    } catch (const fluidtab::Error&) {
        return 0;
    }
    return 0;
}
