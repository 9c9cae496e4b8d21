#include "cli/flow/field_output.hpp"

#include <cmath>
#include <functional>

#include "base/text.hpp"
#include "cli/progress.hpp"

namespace fluidtab::cli::flows {
namespace {

flow::FluidState cell_state(const flow::Field& field, std::size_t n) {
    return {.p = field.p[n], .T = field.T[n], .rho = field.rho[n], .c = field.c[n]};
}

double cell_speed(const flow::Field& field, std::size_t n) {
    return std::hypot(field.vx[n], field.vy[n]);
}

}  // namespace

Result centre_line(const flow::Grid& grid, const flow::Field& field) {
    Result result = flow::result_of_states({{"x", "m"}, {"u", "m/s", Scale::largest_value}},
                                           Scale::largest_value);
    for (int i = 0; i < grid.columns(); ++i) {
        const std::size_t n = grid.at(i, 0);
        add_state(result, {grid.x(i + 0.5), field.vx[n]}, cell_speed(field, n),
                  cell_state(field, n));
    }
    return result;
}

Result all_cells(const flow::Grid& grid, const flow::Field& field) {
    Result result = flow::result_of_states({{"x", "m"}, {"y", "m"}, {"u", "m/s"}, {"v", "m/s"}});
    for (int j = 0; j < grid.rows(); ++j) {
        for (int i = 0; i < grid.columns(); ++i) {
            const std::size_t n = grid.at(i, j);
            add_state(result, {grid.x(i + 0.5), grid.y(i + 0.5, j + 0.5), field.vx[n], field.vy[n]},
                      cell_speed(field, n), cell_state(field, n));
        }
    }
    return result;
}

void write_vtk(OutputFile& file, const flow::Grid& grid, const flow::Field& field) {
    const auto write_block = [&](const std::string& heading, int extra,
                                 const std::function<std::string(int, int)>& line) {
        file.write(heading + "\n");
        for (int j = 0; j < grid.rows() + extra; ++j) {
            stop_if_interrupted();
            for (int i = 0; i < grid.columns() + extra; ++i) {
                file.write(line(i, j) + "\n");
            }
        }
    };
    const auto vector = [](double x, double y) {
        return exact_text(x) + " " + exact_text(y) + " 0";
    };
    const std::string cells = std::to_string(grid.columns() * grid.rows());

    file.write("# vtk DataFile Version 3.0\nfluidtab flow, in SI units\nASCII\n");
    file.write("DATASET STRUCTURED_GRID\nDIMENSIONS " + std::to_string(grid.columns() + 1) + " " +
               std::to_string(grid.rows() + 1) + " 1\n");
    write_block("POINTS " + std::to_string((grid.columns() + 1) * (grid.rows() + 1)) + " double", 1,
                [&](int i, int j) { return vector(grid.x(i), grid.y(i, j)); });
    write_block("CELL_DATA " + cells + "\nVECTORS velocity double", 0, [&](int i, int j) {
        return vector(field.vx[grid.at(i, j)], field.vy[grid.at(i, j)]);
    });
    write_block("SCALARS M double 1\nLOOKUP_TABLE default", 0, [&](int i, int j) {
        return exact_text(cell_speed(field, grid.at(i, j)) / field.c[grid.at(i, j)]);
    });
    // Readers take only the first SCALARS unless told otherwise, but all of a FIELD.
    file.write("FIELD state 4\n");
    for (const auto& array :
         {std::pair{"rho", &field.rho}, {"c", &field.c}, {"T", &field.T}, {"p", &field.p}}) {
        write_block(array.first + (" 1 " + cells + " double"), 0,
                    [&](int i, int j) { return exact_text((*array.second)[grid.at(i, j)]); });
    }
}

}  // namespace fluidtab::cli::flows
