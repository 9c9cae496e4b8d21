// Finds the cells of a block of states.
#pragma once

#include "spline/kernels.hpp"
#include "spline/search.hpp"

namespace fluidtab::spline {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see kernels_body.hpp.

// Sets one axis of each spot. Returns whether any value lies beyond the axis.
template <double Spot::*Offset, std::uint32_t Spot::*Interval>
inline bool locate_along(const Ruler axis, const double* values, std::size_t count,
                         Spot* __restrict spots) {
    alignas(64) std::uint64_t buckets[block_size];
    for (std::size_t n = 0; n < count; ++n) {  // apart, so that it runs on whole vectors
        buckets[n] = bucket_of(axis, values[n]);
    }
    bool beyond = false;
    for (std::size_t n = 0; n < count; ++n) {
        const double value = values[n];
        std::size_t interval = axis.buckets[buckets[n]];
        if (interval < crowded) [[likely]] {
            interval = step_from(axis, interval, value);
        } else {
            interval = find_place(axis, value).interval;
            beyond |= !(value >= axis.min && value <= axis.max);
        }
        spots[n].*Offset = value - axis.starts[interval];
        spots[n].*Interval = static_cast<std::uint32_t>(interval);
    }
    return beyond;
}

inline std::size_t locate(const Plane& shared_plane, const double* x, const double* y,
                          std::size_t count, Spot* __restrict spots, std::uint8_t* __restrict cells,
                          Slot* __restrict unusual) {
    const Plane plane = shared_plane;
    const bool beyond_x = locate_along<&Spot::dx, &Spot::ix>(plane.x, x, count, spots);
    const bool beyond_y = locate_along<&Spot::dy, &Spot::iy>(plane.y, y, count, spots);
    for (std::size_t n = 0; n < count; ++n) {
        cells[n] = plane.cells[spots[n].ix * plane.y_intervals + spots[n].iy];
    }
    for (std::size_t n = 0; (beyond_x || beyond_y) && n < count; ++n) {
        if (!(x[n] >= plane.x.min && x[n] <= plane.x.max && y[n] >= plane.y.min &&
              y[n] <= plane.y.max)) {
            cells[n] = 0;
        }
    }
    // Apart too: these stores' addresses would wait for all the loads above.
    Slot* next = unusual;
    for (std::size_t n = 0; n < count; ++n) {
        *next = static_cast<Slot>(n);
        next += static_cast<std::size_t>(cells[n] != 1);
    }
    return static_cast<std::size_t>(next - unusual);
}

}  // namespace
}  // namespace fluidtab::spline
