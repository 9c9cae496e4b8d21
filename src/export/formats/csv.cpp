// One row per node of a (p,T) grid, for bilinear interpolation.
#include <algorithm>
#include <sstream>

#include "base/text.hpp"
#include "export/pt_grid.hpp"

namespace fluidtab::exporting {
namespace {

constexpr std::size_t max_csv_outputs = 32;

std::vector<Output> csv_outputs(const Task& task) {
    using enum Property;
    const PropertySet available = task.info().properties;
    std::vector<Output> outputs;
    if (!task.request.options.contains("outputs")) {
        outputs = {rho, u, h, s, c, cp, cv, mu, k};
        std::erase_if(outputs, [&](Output output) { return !available.contains(output.property); });
        return outputs;
    }
    std::istringstream names(task.option("outputs"));
    for (std::string word; std::getline(names, word, ',');) {
        const Output output = parse_output(word);
        const PropertySet used{output.property, output.by, output.constant};
        if (!task.table.gives(output) || used.contains_any({Q, phase, sigma})) {
            throw RequestError("the table has no " + name(output) + " to export by (p,T)");
        }
        if (output != p && output != T) {
            outputs.push_back(output);
        }
    }
    if (outputs.empty() || outputs.size() > max_csv_outputs) {
        throw RequestError("the option outputs must name 1 to " + std::to_string(max_csv_outputs) +
                           " outputs besides p and T, such as rho,h");
    }
    return outputs;
}

Export write_csv(const Task& task) {
    const std::vector<Output> outputs = csv_outputs(task);
    const NodeGrid grid = choose_pt_grid(task, {outputs, chosen_fill(task, Fill::both)});
    Export result = describe_pt_grid(grid);
    std::string& text = result.text;
    text = "p [Pa],T [K]";
    for (const Output output : outputs) {
        text += "," + name(output) + (unit(output).empty() ? "" : " [" + unit(output) + "]");
    }
    for (std::size_t n = 0; n < grid.records.size(); ++n) {
        text.append(n % grid.record_size == 0 ? "\n" : ",").append(short_text(grid.records[n], 10));
    }
    text += '\n';
    return result;
}

}  // namespace

Format csv_format() {
    return {{"csv",
             ".csv",
             "A (p,T) grid, one row per node",
             {"outputs", "phase", "band", "max_nodes"}},
            write_csv};
}

}  // namespace fluidtab::exporting
