#include "studies/results.hpp"

#include <algorithm>
#include <cmath>

namespace fluidtab::flow {

std::vector<double> Series::scales() const {
    std::vector<double> sizes(values.size());
    std::ranges::transform(values, sizes.begin(), [](double value) { return std::abs(value); });
    if (scale == Scale::largest_value) {
        std::ranges::fill(sizes, std::ranges::max(sizes));
    }
    return sizes;
}

const Series& Result::operator[](std::string_view name) const {
    return columns.at(static_cast<std::size_t>(std::ranges::find(columns, name, &Series::name) -
                                               columns.begin()));
}

void Result::add_row(std::initializer_list<double> values) {
    std::size_t column = 0;
    for (const double value : values) {
        columns.at(column++).values.push_back(value);
    }
}

Result result_of_states(std::vector<Series> leading, Scale mach_scale) {
    leading.push_back({"M", "", mach_scale});
    for (const Property property : {Property::rho, Property::c, Property::T, Property::p}) {
        leading.push_back({std::string(name(property)), std::string(unit(property)), Scale::value});
    }
    return {std::move(leading)};
}

void add_state(Result& result, std::initializer_list<double> leading, double speed,
               const flow::FluidState& state) {
    result.add_row(leading);
    std::size_t column = leading.size();
    for (const double value : {speed / state.c, state.rho, state.c, state.T, state.p}) {
        result.columns[column++].values.push_back(value);
    }
}

std::vector<double> resampled(const Result& result, std::string_view name, const Result& like) {
    const std::vector<double>& x = result.columns.front().values;
    const std::vector<double>& y = result[name].values;
    if (x == like.columns.front().values) {
        return y;
    }
    std::vector<double> values;
    std::size_t n = 1;
    for (const double at : like.columns.front().values) {
        while (n + 1 < x.size() && x[n] < at) {
            ++n;
        }
        values.push_back(
            std::lerp(y[n - 1], y[n], std::clamp((at - x[n - 1]) / (x[n] - x[n - 1]), 0.0, 1.0)));
    }
    return values;
}

Difference difference(const Result& result, const Result& other, const Series& column) {
    const std::vector<double> theirs = resampled(other, column.name, result);
    const std::vector<double> scales = column.scales();
    Difference found;
    for (std::size_t n = 0; n < theirs.size(); ++n) {
        const double gap = std::abs(theirs[n] - column.values[n]);
        const double relative = gap == 0 ? 0 : gap / scales[n];
        found.largest = std::max(found.largest, relative);
        found.mean += relative / static_cast<double>(theirs.size());
    }
    return found;
}

}  // namespace fluidtab::flow
