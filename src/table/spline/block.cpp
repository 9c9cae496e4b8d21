#include "table/spline/block.hpp"

#include <algorithm>

namespace fluidtab {
namespace {

using spline::BlockRow;
using spline::Slot;
using enum Property;

// Runs one batch, block by block.
class BlockRunner {
public:
    BlockRunner(const Model& model, const Chart& chart, const Inversion* line, const Batch& batch)
        : model_(model), chart_(chart), surface_(chart.surface()), line_(line), batch_(batch) {
        // An inversion carries the error of the surface into x or y.
        block_.line_margin = line != nullptr ? 50 * chart.slack() : 1e-7;
    }

    std::size_t run(std::size_t start, std::size_t size) {
        start_ = start;
        block_.size = size;
        block_.cut.size = block_.dome.size = block_.leftover.size = 0;
        read_inputs();
        choose_rows();
        evaluate();
        write_outputs();
        return finish();
    }

private:
    const double* contiguous(const Input& input, BlockRow& scratch) const {
        const double* values = input.values + static_cast<std::ptrdiff_t>(start_) * input.stride;
        if (input.stride == 1 && input.property != v) {
            return values;
        }
        for (std::size_t n = 0; n < block_.size; ++n) {
            const double value = values[static_cast<std::ptrdiff_t>(n) * input.stride];
            scratch[n] = input.property == v ? 1 / value : value;
        }
        return scratch;
    }

    void read_inputs() {
        first_ = contiguous(batch_.first, first_scratch_);
        second_ = contiguous(batch_.second, second_scratch_);
        block_.x = first_;
        block_.y = second_;
        if (line_ != nullptr) {
            solve_lines(*line_, first_, second_, block_.size, solved_);
            block_.x = line_->line().along_y() ? first_ : solved_;
            block_.y = line_->line().along_y() ? solved_ : first_;
        }
    }

    // Values that the caller asks for go straight into its columns.
    void choose_rows() {
        for (std::size_t n = 0; n < scratch_.size(); ++n) {
            block_.channels[n] = scratch_[n];
        }
        for (const Column& column : batch_.columns) {
            const auto index = channel_of(surface_.pair(), column.output.property);
            if (index && !column.output.is_derivative &&
                column.output.property != batch_.pair.second) {
                block_.channels[*index] = column.values + start_;
            }
        }
    }

    void evaluate() {
        static_assert(cell::fitted == 1, "the kernels know a plain cell by that byte");
        const spline::Kernels& kernels = surface_.kernels();
        Slots unusual;
        unusual.size =
            kernels.locate(surface_.plane(), block_.x, block_.y, block_.size, block_.spots.data(),
                           block_.cells.data(), unusual.items.data());
        if (batch_.needs.slopes || batch_.needs.heat_capacities || batch_.needs.transport) {
            fitted_.size = 0;
            for (std::size_t n = 0; n < block_.size; ++n) {
                fitted_.add_if((block_.cells[n] & cell::fitted) != 0, n);
            }
        }
        if (batch_.needs.slopes) {
            kernels.gradients4(surface_.main(), block_.spots.data(), fitted_.begin(), fitted_.size,
                               block_.channels.data());
        } else {
            kernels.sweep4(surface_.main(), block_.spots.data(), block_.cells.data(), block_.size,
                           block_.channels.data());
        }

        Slots candidates;
        for (const Slot slot : unusual) {
            if (block_.cells[slot] == 0 &&
                !surface_.grid().contains(block_.x[slot], block_.y[slot])) {
                block_.leftover.add(slot);
            } else {
                const bool doubtful = cell::may_be_two_phase(block_.cells[slot]);
                candidates.add_if(doubtful, slot);
                block_.cut.add_if(!doubtful, slot);
            }
        }
        if (candidates.size > 0) {
            split_phases(chart_, candidates, block_);
        }
        check_boundaries();
    }

    // The row of p, T, rho, s or c, or of an input.
    const double* row(Property property) const {
        if (property == batch_.pair.first || property == batch_.pair.second) {
            return property == batch_.pair.first ? first_ : second_;
        }
        if (property == surface_.pair().first || property == surface_.pair().second) {
            return property == surface_.pair().first ? block_.x : block_.y;
        }
        const auto index = channel_of(surface_.pair(), property);
        return index ? block_.channels[*index] : nullptr;
    }

    // Leaves over what may be outside the range, or needs more than the blocks computed.
    void check_boundaries() {
        const double* pressure = row(p);
        const double* temperature = row(T);
        const auto inside = [&, range = chart_.range()](Slot slot) {
            return range.contains(pressure[slot], temperature[slot], pressure[slot]);
        };
        const bool by_temperature = batch_.pair == Pair{p, T};
        for (const Slot slot : block_.cut) {
            const std::uint8_t flags = block_.cells[slot];
            const bool side_in_doubt = by_temperature && (flags & cell::saturation) != 0 &&
                                       line_->near_saturation(pressure[slot], temperature[slot]);
            block_.leftover.add_if((flags & cell::fitted) == 0 || !inside(slot) || side_in_doubt,
                                   slot);
        }
        // A line's solution on the surface's continuation under the dome means nothing.
        const Needs needs = batch_.needs;
        const bool complete = line_ == nullptr && !needs.slopes && !needs.heat_capacities &&
                              !needs.transport && !needs.surface_tension;
        for (const Slot slot : block_.dome) {
            block_.leftover.add_if(!complete || !inside(slot), slot);
        }
    }

    template <class Function>
    void fill(double* out, Function value_at) const {
        for (std::size_t n = 0; n < block_.size; ++n) {
            out[n] = value_at(n);
        }
    }

    void write_value(Property property, double* out) {
        if (const double* stored = row(property)) {
            if (stored != out) {
                std::copy_n(stored, block_.size, out);
            }
            return;
        }
        const double* P = row(p);
        const double* density = row(rho);
        const double* temperature = row(T);
        const FluidConstants& fluid = chart_.fluid();
        switch (property) {
            case v: fill(out, [&](std::size_t n) { return 1 / density[n]; }); break;
            case u:
                fill(out, [&](std::size_t n) { return block_.y[n] - P[n] / density[n]; });
                break;
            case h:
                fill(out, [&](std::size_t n) { return block_.y[n] + P[n] / density[n]; });
                break;
            case Z:
                fill(out, [&](std::size_t n) {
                    return P[n] / (density[n] * fluid.gas_constant * temperature[n]);
                });
                break;
            case phase:
                fill(out, [&](std::size_t n) {
                    return static_cast<double>(
                        single_phase_label(P[n], temperature[n], density[n], fluid));
                });
                for (const Slot slot : block_.dome) {
                    out[slot] = static_cast<double>(Phase::two_phase);
                }
                break;
            case Q:
                std::fill_n(out, block_.size, no_value);
                for (const Slot slot : block_.dome) {
                    out[slot] = block_.Q[slot];
                }
                break;
            case cp:
                fill(out, [&](std::size_t n) { return 1 / std::max(heat_[0][n], positive_floor); });
                break;
            case cv:
                fill(out, [&](std::size_t n) { return std::max(heat_[1][n], positive_floor); });
                break;
            case mu:
            case k:
                fill(out, [&, values = transport_[property == mu ? 0 : 1]](std::size_t n) {
                    return std::exp(values[n]);
                });
                break;
            default: std::fill_n(out, block_.size, no_value);
        }
    }

    // The stored row of a channel's derivative by one coordinate with the other held, or null.
    const double* slope_row(Output output) const {
        const Pair axes = surface_.pair();
        const auto index = channel_of(axes, output.property);
        if (index && Pair{output.by, output.constant} == axes) {
            return block_.channels[channel::count + *index];
        }
        if (index && Pair{output.constant, output.by} == axes) {
            return block_.channels[2 * channel::count + *index];
        }
        return nullptr;
    }

    void write_derived_slope(Output output, double* out) const {
        LocalState state;
        for (const Slot slot : fitted_) {
            std::array<Dual, channel::count> channels;
            for (std::size_t n = 0; n < channel::count; ++n) {
                channels[n] = {block_.channels[n][slot], block_.channels[channel::count + n][slot],
                               block_.channels[2 * channel::count + n][slot]};
            }
            surface_.assemble(block_.x[slot], block_.y[slot], channels, state);
            out[slot] = output_of(state, output, chart_.fluid().gas_constant);
        }
    }

    void evaluate_rare_nets() {
        const spline::SurfaceKernel kernel = surface_.kernels().values2;
        const Slots& fitted = fitted_;
        if (batch_.needs.heat_capacities) {
            const std::array<double*, 2> rows{heat_[0], heat_[1]};
            kernel(surface_.heat_capacities(), block_.spots.data(), fitted.begin(), fitted.size,
                   rows.data());
        }
        if (const Grid* grid = surface_.transport_grid();
            batch_.needs.transport && grid != nullptr) {
            std::array<spline::Spot, spline::block_size> spots;
            const double* density = row(rho);
            const double* temperature = row(T);
            for (const Slot slot : fitted) {
                spots[slot] = grid->locate(density[slot], temperature[slot]);
            }
            const std::array<double*, 2> rows{transport_[0], transport_[1]};
            kernel(surface_.transport(), spots.data(), fitted.begin(), fitted.size, rows.data());
        }
    }

    void write_outputs() {
        evaluate_rare_nets();
        for (const Column& column : batch_.columns) {
            const Output output = column.output;
            double* out = column.values + start_;
            if (!model_.info().properties.contains(output.property)) {
                std::fill_n(out, block_.size, no_value);
            } else if (!output.is_derivative && output.property != Gamma) {
                write_value(output.property, out);
            } else if (const double* stored = slope_row(output)) {
                std::copy_n(stored, block_.size, out);
            } else {
                write_derived_slope(output, out);
            }
        }
    }

    std::size_t finish() const {
        if (batch_.status != nullptr) {
            std::fill_n(batch_.status + start_, block_.size, batch_.success);
        }
        std::size_t flagged = batch_.success == Status::ok ? 0 : block_.size - block_.leftover.size;
        for (const Slot slot : block_.leftover) {
            flagged += model_.eval_one(batch_, start_ + slot) == Status::ok ? 0U : 1U;
        }
        return flagged;
    }

    const Model& model_;
    const Chart& chart_;
    const Surface& surface_;
    const Inversion* line_;
    const Batch& batch_;
    std::size_t start_ = 0;
    const double* first_ = nullptr;
    const double* second_ = nullptr;
    Block block_;
    Slots fitted_;  // in a cell with a fit; listed only where an output needs it
    alignas(64) std::array<BlockRow, 3 * channel::count> scratch_;
    BlockRow first_scratch_;
    BlockRow second_scratch_;
    BlockRow solved_;
    std::array<BlockRow, 2> heat_;
    std::array<BlockRow, 2> transport_;
};

}  // namespace

bool suits_blocks(const Batch& batch) noexcept {
    return !batch.differentiated.contains_any({cp, cv, mu, k, Q, sigma});
}

std::size_t eval_in_blocks(const Model& model, const Chart& chart, const Inversion* line,
                           const Batch& batch) noexcept {
    BlockRunner runner(model, chart, line, batch);
    std::size_t flagged = 0;
    for (std::size_t start = 0; start < batch.count; start += spline::block_size) {
        flagged += runner.run(start, std::min(spline::block_size, batch.count - start));
    }
    return flagged;
}

}  // namespace fluidtab
