// Runs a batch through the core. Each kernels_*.cpp compiles this file for its own instruction
// set, so everything here has internal linkage.
#pragma once

#include "fluidtab/core/look_up.hpp"
#include "table/spline/kernels.hpp"

namespace fluidtab {
namespace {  // NOLINT(cert-dcl59-cpp,google-build-namespaces): see above.

// Two vectors, so that one can work while the other waits for a result.
using Lanes = core::Pack<2 * FLUIDTAB_VECTOR_WIDTH>;
inline constexpr std::size_t group = core::lane_count<Lanes>;

// Takes a block's states first as single-phase ones, in their order. Those that are left close up,
// and are taken as two-phase ones.
template <class Number>
class BlockRunner {
public:
    BlockRunner(const core::View& view, const Batch& batch, std::size_t start, std::size_t size)
        : view_(view),
          batch_(batch),
          route_(route_of(view, batch.pair)),
          start_(start),
          size_(size),
          first_(contiguous(batch.first, scratch_[0])),
          second_(contiguous(batch.second, scratch_[1])) {}

    std::size_t run(Slot* unsure) {
        Slot left[block_size + group];
        const std::size_t count = run_single_phase(left);
        return count == 0 ? 0 : run_two_phase(left, count, unsure);
    }

private:
    // Whole groups of densities or other values, side by side.
    const double* contiguous(const Input& input, double* scratch) const {
        const double* values = input.values + static_cast<std::ptrdiff_t>(start_) * input.stride;
        if (input.stride == 1 && input.property != Property::v && size_ % group == 0) {
            return values;
        }
        std::size_t n = 0;
        for (; n < size_; ++n) {
            const double value = values[static_cast<std::ptrdiff_t>(n) * input.stride];
            scratch[n] = input.property == Property::v ? 1 / value : value;
        }
        for (; n % group != 0; ++n) {
            scratch[n] = scratch[n - 1];
        }
        return scratch;
    }

    static core::LaneSet first_lanes(std::size_t count) {
        return count < group ? (1U << count) - 1 : core::all_lanes<Lanes>;
    }

    // `slots` rise.
    void write(const core::LocalState<Number>& state, Pair axes, const Slot* slots,
               std::size_t first_slot, std::size_t count) const {
        const bool side_by_side =
            count >= group && (slots == nullptr || slots[group - 1] == first_slot + group - 1);
        for (const Column& column : batch_.columns) {
            const Lanes* ready = held_output(state, column.output, axes);
            const Lanes values =
                ready != nullptr ? *ready : output_of(state, column.output, view_.fluid);
            double* out = column.values + start_;
            if (side_by_side) {
                values.store(out + first_slot);
                continue;
            }
            for (std::size_t n = 0; n < group && n < count; ++n) {
                out[slots == nullptr ? first_slot + n : slots[n]] =
                    lane(values, static_cast<int>(n));
            }
        }
    }

    [[gnu::noinline]] std::size_t run_single_phase(Slot* left) const {
        // All cells first: the sums then start on addresses that are ready.
        core::SurfacePoint<Lanes> points[block_size / group];
        const bool native = route_.kind == core::Route::Kind::native;
        for (std::size_t n = 0; native && n < size_; n += group) {
            core::SurfacePoint<Lanes>& point = points[n / group];
            locate(route_.surface->x(), point.x = Lanes::load(first_ + n), point.cell.along[0]);
            locate(route_.surface->y(), point.y = Lanes::load(second_ + n), point.cell.along[1]);
        }
        core::LaneSet dry[block_size / group];
        for (std::size_t n = 0; native && n * group < size_; ++n) {
            dry[n] = single_phase_lanes(view_, route_, points[n]);
        }
        std::size_t count = 0;
        core::LocalState<Number> state;
        for (std::size_t n = 0; n < size_; n += group) {
            core::LaneSet found = 0;
            if (native) {
                found = answer_native(view_, route_, points[n / group], dry[n / group],
                                      batch_.needs, state);
            } else if (route_.kind != core::Route::Kind::saturated) {
                found = answer_inverted(view_, route_, Lanes::load(first_ + n),
                                        Lanes::load(second_ + n), batch_.needs, state);
            }
            if (found != 0) {
                write(
                    state,
                    route_.surface->over_pressure ? core::pressure_enthalpy : core::density_energy,
                    nullptr, n, size_ - n);
            }
            for (core::LaneSet rest = first_lanes(size_ - n) & ~found; rest != 0;
                 rest &= rest - 1) {
                left[count++] = static_cast<Slot>(n + core::first_lane(rest));
            }
        }
        return count;
    }

    [[gnu::noinline]] std::size_t run_two_phase(Slot* slots, std::size_t size, Slot* unsure) const {
        for (std::size_t n = size; n % group != 0; ++n) {
            slots[n] = slots[n - 1];
        }
        std::size_t count = 0;
        core::LocalState<Number> state;
        for (std::size_t n = 0; n < size; n += group) {
            const auto input = [&](const double* values) {
                return core::gather<Lanes>([&](int k) { return values[slots[n + k]]; });
            };
            const core::LaneSet found =
                answer_two_phase(view_, route_, input(first_), input(second_), batch_.needs, state);
            if (found != 0) {
                write(state, {Property::phase, Property::phase}, slots + n, slots[n], size - n);
            }
            for (core::LaneSet rest = first_lanes(size - n) & ~found; rest != 0; rest &= rest - 1) {
                unsure[count++] = slots[n + core::first_lane(rest)];
            }
        }
        return count;
    }

    const core::View& view_;
    const Batch& batch_;
    core::Route route_;
    std::size_t start_;
    std::size_t size_;
    double scratch_[2][block_size];
    const double* first_;
    const double* second_;
};

inline std::size_t eval_block(const core::View& view, const Batch& batch, std::size_t start,
                              std::size_t size, Slot* unsure) {
    return batch.needs.slopes ? BlockRunner<core::Dual<Lanes>>(view, batch, start, size).run(unsure)
                              : BlockRunner<Lanes>(view, batch, start, size).run(unsure);
}

constexpr Kernels kernels_named(const char* name) noexcept {
    return {name,
            core::at,
            core::flow,
            core::solve<core::Dual<double>>,
            core::write_outputs<double>,
            core::write_outputs<core::Dual<double>>,
            eval_block};
}

}  // namespace
}  // namespace fluidtab
