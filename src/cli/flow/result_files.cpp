#include "cli/flow/result_files.hpp"

#include "cli/csv/writer.hpp"
#include "cli/progress.hpp"

namespace fluidtab::cli::flows {

void write_csv(OutputFile& file, std::span<const LabelledResult> results,
               const std::string& label_heading) {
    CsvWriter writer(',', '.', 12);
    for (const Series& column : results.front().result->columns) {
        writer.text(column.heading());
    }
    writer.text(label_heading);
    writer.end_row();
    for (const auto& [label, result] : results) {
        for (std::size_t row = 0; row < result->rows(); ++row) {
            for (const Series& column : result->columns) {
                writer.number(column.values[row]);
            }
            writer.text(label);
            writer.end_row();
            if (row % 1024 == 0) {
                stop_if_interrupted();
                file.write(writer.take());
            }
        }
    }
    file.write(writer.take());
}

void write_csv(const std::filesystem::path& path, std::span<const LabelledResult> results,
               const std::string& label_heading) {
    OutputFile file(path);
    write_csv(file, results, label_heading);
    file.commit();
}

}  // namespace fluidtab::cli::flows
