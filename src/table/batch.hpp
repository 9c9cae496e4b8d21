// The arguments of Table::eval, prepared once for all its states.
#pragma once

#include <span>

#include "fluidtab/core/query.hpp"
#include "table/outputs.hpp"

namespace fluidtab {

/// Whether one state with first derivatives gives every output.
FLUIDTAB_INLINE bool is_ordinary(const core::Request& request) noexcept {
    return request.derivatives() < 2 && !request.differentiates_quality() &&
           !request.used().contains_any(own_phase_properties);
}

struct Batch {
    FLUIDTAB_INLINE Batch(std::size_t states, Input a, Input b, std::span<const Column> outputs,
                          Status* statuses, Options settings) noexcept
        : count(states),
          pair(core::canonical({a.property, b.property})),
          first(core::rank(b.property) < core::rank(a.property) ? b : a),
          second(core::rank(b.property) < core::rank(a.property) ? a : b),
          columns(outputs),
          status(statuses),
          options(settings) {
        for (const Column& column : columns) {
            request.add(column.output);
        }
        needs = request.needs();
    }

    FLUIDTAB_INLINE core::Query query(std::size_t index) const noexcept {
        const auto at = static_cast<std::ptrdiff_t>(index);
        const double value = first.values[at * first.stride];
        return {pair, first.property == Property::v ? core::density_of(value) : value,
                second.values[at * second.stride]};
    }

    std::size_t count;
    Pair pair;
    Input first;  ///< in canonical order; it may still be v
    Input second;
    std::span<const Column> columns;
    Status* status;
    Options options;
    core::Request request;
    core::Needs needs;
    Status success = Status::ok;  ///< missing_property if the table lacks an output
};

}  // namespace fluidtab
