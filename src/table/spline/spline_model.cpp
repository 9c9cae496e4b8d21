#include "table/spline/spline_model.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "fluidtab/core/look_up.hpp"

namespace fluidtab {

SplineModel::SplineModel(Archive file, Info description, const Kernels& kernels)
    : Model(std::move(file), std::move(description), true),
      kernels_(kernels),
      view_(archive(), info()) {}

bool SplineModel::accepts(Pair pair) const noexcept {
    return route_of(view(), pair).kind != core::Route::Kind::unsupported;
}

Status SplineModel::solve(const Query& query, Needs needs, Phase hint,
                          LocalState& state) const noexcept {
    const Status status = kernels_.solve(view(), query, needs, hint, state);
    state.phase = static_cast<Phase>(static_cast<int>(phase_of(state, view().fluid)));
    return status;
}

void SplineModel::solve_curved(const Query& query, Needs needs, Phase hint,
                               CurvedState& state) const noexcept {
    core::solve(view(), query, needs, hint, state);
}

State SplineModel::at(Value first, Value second, PropertySet wanted,
                      Options options) const noexcept {
    const bool core_has_all =
        !wanted.contains_any(own_phase_properties | PropertySet{Property::verified});
    if (options.outside == Outside::nan && core_has_all) [[likely]] {
        return kernels_.at(view(), first, second, wanted, options.hint);
    }
    const State state = kernels_.at(view(), first, second, wanted, options.hint);
    return state.status == Status::ok ? state : Model::at(first, second, wanted, options);
}

FlowState SplineModel::flow(double rho, double u, Options options) const noexcept {
    if (options.outside == Outside::nan) [[likely]] {
        return kernels_.flow(view(), rho, u);
    }
    const FlowState state = kernels_.flow(view(), rho, u);
    return state.status == Status::ok ? state : Model::flow(rho, u, options);
}

Status SplineModel::eval_state(Value first, Value second, std::span<const Column> columns,
                               Options options) const noexcept {
    core::Request request;
    for (const Column& column : columns) {
        request.add(column.output);
    }
    if (is_ordinary(request) && gives(request) && !options.strict &&
        !request.valued.contains(Property::verified)) [[likely]] {
        const Needs needs = request.needs();
        const Status status = (needs.slopes ? kernels_.write_slopes : kernels_.write_values)(
            view(), first, second, needs, options.hint, columns.data(), columns.size());
        if (status != Status::outside_range || options.outside == Outside::nan) [[likely]] {
            return status;
        }
    }
    return Model::eval_state(first, second, columns, options);
}

std::size_t SplineModel::eval(const Batch& batch) const noexcept {
    if (batch.count < fewest_for_lanes || !is_ordinary(batch.request) || !accepts(batch.pair)) {
        return Model::eval(batch);
    }
    std::size_t flagged = 0;
    std::array<Slot, block_size> left;
    for (std::size_t start = 0; start < batch.count; start += block_size) {
        const std::size_t size = std::min(block_size, batch.count - start);
        const std::size_t unsure = kernels_.eval_block(view(), batch, start, size, left.data());
        if (batch.status != nullptr) {
            std::fill_n(batch.status + start, size, batch.success);
        }
        flagged += batch.success == Status::ok ? 0 : size - unsure;
        for (std::size_t n = 0; n < unsure; ++n) {
            flagged += eval_one(batch, start + left[n]) == Status::ok ? 0U : 1U;
        }
    }
    return flagged;
}

const core::View* view_of(const Model& model) noexcept {
    const auto* spline = dynamic_cast<const SplineModel*>(&model);
    return spline != nullptr ? &spline->view() : nullptr;
}

}  // namespace fluidtab
