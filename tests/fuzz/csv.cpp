// Any bytes as a file of states: it is refused with FileError, or each row has numbers or a fault.
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "cli/csv/state_reader.hpp"
#include "cli/csv/writer.hpp"
#include "cli/data_rows.hpp"
#include "fluidtab/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fluidtab;
    using enum Property;
    std::istringstream stream(std::string(data, data + size));
    try {
        cli::StateReader reader(stream, {.candidates = {p, T, rho, h, Q}, .molar_mass = 0.044});
        cli::CsvWriter writer;
        cli::CsvRow row;
        for (std::vector<double> values; reader.next(row, values);) {
            if (row.cells.size() < reader.csv().header().size() ||
                std::isnan(values.at(0)) == row.fault.empty()) {
                std::abort();
            }
            for (const std::string& cell : row.cells) {
                writer.text(cell);
            }
        }
        std::istringstream again(std::string(data, data + size));
        DataRequest request;
        cli::read_data_rows(again, {}, {}, request);
        for (const auto& [property, values] : request.columns) {
            if (values.size() != request.lines.size()) {
                std::abort();
            }
        }
    } catch (const FileError&) {
        return 0;
    }
    return 0;
}
