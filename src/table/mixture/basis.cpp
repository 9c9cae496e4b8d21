#include "table/mixture/basis.hpp"

#include "base/spline_basis.hpp"

namespace fluidtab::mixtures {
namespace {

// In the layout of spline::basis_matrices().
std::vector<double> hermite_matrices(std::span<const double> breaks) {
    std::vector<double> matrices((breaks.size() - 1) * spline::basis_size);
    for (std::size_t interval = 0; interval + 1 < breaks.size(); ++interval) {
        const double r = 1 / (breaks[interval + 1] - breaks[interval]);
        const std::array<std::array<double, 4>, 4> by_power{
            {{1, 0, 0, 0},
             {0, 1, 0, 0},
             {-3 * r * r, -2 * r, 3 * r * r, -r},
             {2 * r * r * r, r * r, -2 * r * r * r, r * r}}};
        for (std::size_t power = 0; power < by_power.size(); ++power) {
            std::copy(by_power[power].begin(), by_power[power].end(),
                      &matrices[interval * spline::basis_size + power * spline::row_size]);
        }
    }
    return matrices;
}

}  // namespace

Basis::Basis(Form form, std::span<const double> breaks)
    : axis_(breaks),
      step_(form == Form::quintic ? 1 : 2),
      matrices_(form == Form::quintic ? spline::basis_matrices(breaks) : hermite_matrices(breaks)) {
}

}  // namespace fluidtab::mixtures
