// The C++ loops that look_up.py times, so that Python's overhead flatters neither side.
#include <algorithm>
#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "fluidtab/table.hpp"
#include "source/coolprop_binding.hpp"
#include "table/spline/spline_model.hpp"

using fluidtab::Property;

namespace {

constexpr std::size_t output_count = 4;

struct Subject {
    fluidtab::Table table;
    std::vector<fluidtab::spline::Spot> spots;

    const fluidtab::Surface& surface() const {
        const auto& model = dynamic_cast<const fluidtab::SplineModel&>(table.model());
        return model.native_chart(fluidtab::pressure_enthalpy)->surface();
    }
};

}  // namespace

// `out` takes four columns of `count` values.
extern "C" {

Subject* open_subject(const char* path) { return new Subject{fluidtab::Table::open(path), {}}; }

const char* kernels_in_use() { return fluidtab::kernel_name().data(); }

// `names` are the two inputs, then the outputs. Returns the number of states with no answer.
std::size_t run_batch(const Subject* subject, const char* const* names, const double* first,
                      const double* second, std::size_t count, double* out) {
    std::vector<fluidtab::Column> columns;
    for (std::size_t n = 0; n < output_count; ++n) {
        columns.push_back({fluidtab::parse_output(names[2 + n]), out + n * count});
    }
    return subject->table.eval(count, {fluidtab::parse_property(names[0]), first},
                               {fluidtab::parse_property(names[1]), second}, columns);
}

void run_one_by_one(const Subject* subject, const double* p, const double* h, std::size_t count,
                    double* out) {
    for (std::size_t n = 0; n < count; ++n) {
        const fluidtab::State state =
            subject->table.at(fluidtab::Pressure{p[n]}, fluidtab::Enthalpy{h[n]},
                              {Property::T, Property::rho, Property::s, Property::c});
        out[n] = state.T;
        out[count + n] = state.rho;
        out[2 * count + n] = state.s;
        out[3 * count + n] = state.c;
    }
}

void locate_cells(Subject* subject, const double* p, const double* h, std::size_t count) {
    subject->spots.resize(count);
    const fluidtab::Grid& grid = subject->surface().grid();
    std::transform(p, p + count, h, subject->spots.begin(),
                   [&](double x, double y) { return grid.locate(x, y); });
}

// The floor: the loads and multiply-adds alone, on the cells that locate_cells() found.
void run_bare_kernel(const Subject* subject, double* out) {
    using fluidtab::spline::block_size;
    const fluidtab::Surface& surface = subject->surface();
    std::array<std::uint8_t, block_size> cells{};
    cells.fill(fluidtab::cell::fitted);
    const std::size_t count = subject->spots.size();
    for (std::size_t start = 0; start < count; start += block_size) {
        double* first = out + start;
        const std::array columns{first, first + count, first + 2 * count, first + 3 * count};
        surface.kernels().sweep4(surface.main(), &subject->spots[start], cells.data(),
                                 std::min(block_size, count - start), columns.data());
    }
}

void* make_coolprop(const fluidtab::CoolPropCalls* calls, const char* backend, const char* fluid) {
    return calls->make(backend, fluid);
}

// `keys` are CoolProp's input pair, then its outputs. Returns the number of failed updates.
std::size_t run_coolprop(const fluidtab::CoolPropCalls* calls, void* state, const long* keys,
                         const double* first, const double* second, std::size_t count,
                         double* out) {
    std::size_t failures = 0;
    for (std::size_t n = 0; n < count; ++n) {
        calls->update(state, keys[0], first[n], second[n]);
        if (calls->last_error() != nullptr) {
            ++failures;
            continue;
        }
        for (std::size_t column = 0; column < output_count; ++column) {
            out[column * count + n] = calls->keyed_output(state, keys[1 + column]);
        }
    }
    return failures;
}
}
