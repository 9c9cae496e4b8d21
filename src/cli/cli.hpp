// The fluidtab command. The plain executable and the Python package both run it from here.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace fluidtab::cli {

/// A command that the host program implements, such as Python's `plot`.
struct HostCommand {
    std::string name;
    std::string summary;
    /// Takes the arguments after the command's name, and returns the exit status.
    std::function<int(const std::vector<std::string>&)> run;
};

/// `arguments` exclude the program's name. Prints to the standard streams, handles Ctrl-C itself,
/// never throws, and returns the exit status.
int run(const std::vector<std::string>& arguments, const std::vector<HostCommand>& extra = {});

}  // namespace fluidtab::cli
