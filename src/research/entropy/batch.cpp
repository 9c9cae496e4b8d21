// Batches by (rho,u), a block at a time. States near the dome or an edge go one by one.
#include <algorithm>

#include "research/entropy/entropy_model.hpp"

namespace fluidtab::entropy {
namespace {

// The row of a block that holds `output`, or null.
const double* row_of(const Block& block, Output output, bool consistent) {
    using enum Property;
    const Derived<Block::Row>& rows = block.derived;
    if (output.is_derivative) {
        const double* row = output == Output{p, rho, u}   ? rows.dp_drho
                            : output == Output{p, u, rho} ? rows.dp_du
                            : output == Output{T, rho, u} ? rows.dT_drho
                            : output == Output{T, u, rho} ? rows.dT_du
                                                          : nullptr;
        return consistent ? row : nullptr;
    }
    switch (output.property) {
        case p: return rows.p;
        case T: return rows.T;
        case rho: return block.rho;
        case u: return block.u;
        case h: return rows.h;
        case s: return block.jet[0];
        case c: return block.c;
        case cp: return rows.cp;
        case cv: return rows.cv;
        default: return nullptr;
    }
}

}  // namespace

std::size_t EntropyModel::eval(const Batch& batch) const noexcept {
    constexpr std::size_t fewest = 4;  // fewer states are quicker one by one
    const bool consistent = surface_.potential().consistent();
    Block block;
    if (batch.pair != native_pair || batch.first.property != Property::rho ||
        batch.count < fewest || batch.success != Status::ok ||
        std::ranges::any_of(batch.columns, [&](const Column& column) {
            return row_of(block, column.output, consistent) == nullptr;
        })) {
        return Model::eval(batch);
    }

    const Interval pressures = info().p;
    const Interval temperatures = info().T;
    const Derived<Block::Row>& rows = block.derived;
    std::size_t flagged = 0;
    for (std::size_t start = 0; start < batch.count; start += Block::size) {
        const std::size_t count = std::min(Block::size, batch.count - start);
        std::array<bool, Block::size> plain;
        for (std::size_t n = 0; n < count; ++n) {
            const auto index = static_cast<std::ptrdiff_t>(start + n);
            block.rho[n] = batch.first.values[index * batch.first.stride];
            block.u[n] = batch.second.values[index * batch.second.stride];
            plain[n] = surface_.outline().surely_single_phase({block.rho[n], block.u[n]});
        }
        surface_.potential().evaluate(block, count);
        for (const Column& column : batch.columns) {
            std::copy_n(row_of(block, column.output, consistent), count, column.values + start);
        }
        if (batch.status != nullptr) {
            std::fill_n(batch.status + start, count, Status::ok);
        }
        for (std::size_t n = 0; n < count; ++n) {
            if (!(plain[n] && pressures.contains(rows.p[n]) && temperatures.contains(rows.T[n]) &&
                  is_stable(rows.T[n], rows.cv[n], rows.stiffness[n]))) {
                flagged += eval_one(batch, start + n) == Status::ok ? 0U : 1U;
            }
        }
    }
    return flagged;
}

}  // namespace fluidtab::entropy
