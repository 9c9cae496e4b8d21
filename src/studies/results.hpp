// Results as named columns of numbers: what goes into a CSV file, and what is compared.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::flow {

/// What a difference between two models is divided by.
enum class Scale : std::uint8_t { not_compared, value, largest_value };

struct Series {
    std::string name;
    std::string unit;  ///< SI; empty for a pure number
    Scale scale;
    std::vector<double> values;

    /// "p [Pa]"
    std::string heading() const { return unit.empty() ? name : name + " [" + unit + "]"; }
    /// What a difference from each value is divided by.
    std::vector<double> scales() const;
};

/// Columns of one length. Models are compared along the first, which then rises.
struct Result {
    std::vector<Series> columns;

    /// The column must be there.
    const Series& operator[](std::string_view name) const;
    std::size_t rows() const { return columns.front().values.size(); }
    void add_row(std::initializer_list<double> values);
};

/// `leading`, and then M, rho, c, T and p.
Result result_of_states(std::vector<Series> leading, Scale mach_scale = Scale::value);
/// Adds a row to such a result.
void add_state(Result& result, std::initializer_list<double> leading, double speed,
               const flow::FluidState& state);

/// The column `name` of `result`, interpolated to the positions in the first column of `like`.
std::vector<double> resampled(const Result& result, std::string_view name, const Result& like);

struct Difference {
    double largest = 0;
    double mean = 0;
};
Difference difference(const Result& result, const Result& other, const Series& column);

}  // namespace fluidtab::flow
