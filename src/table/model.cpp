#include "table/model.hpp"

#include <array>
#include <cmath>
#include <utility>

#include "fluidtab/core/quiet_arithmetic.hpp"
#include "table/outside.hpp"
#include "table/own_phases.hpp"

namespace fluidtab {
namespace {

core::Request request_of(Output output) {
    core::Request request;
    request.add(output);
    return request;
}

}  // namespace

Model::Model(Archive archive, Info info, bool has_second_derivatives)
    : archive_(std::move(archive)),
      info_(std::move(info)),
      known_misses_(archive_, info_),
      has_second_derivatives_(has_second_derivatives) {
    info_.properties = with_derived_properties(info_);
    differentiable_ = info_.properties;
    differentiable_.erase(Property::verified);
    // A mixture's table stores these. A pure fluid's makes them of slopes.
    for (const Property property : {Property::alpha, Property::mu_JT}) {
        if (!is_mixture(info_)) {
            differentiable_.erase(of_phase(property, Side::liquid));
            differentiable_.erase(of_phase(property, Side::vapour));
            if (!has_second_derivatives) {
                differentiable_.erase(property);
            }
        }
    }
}

Status Model::answer(const Query& query, Needs needs, Options options,
                     LocalState& state) const noexcept {
    if (!accepts(query.pair)) {
        return Status::unsupported_pair;
    }
    if (!std::isfinite(query.first) || !std::isfinite(query.second)) {
        return Status::invalid_input;
    }
    Status status = solve(query, needs, options.hint, state);
    if (status == Status::outside_range && options.outside != Outside::nan) {
        status = continue_outside(*this, query, needs, options, state);
    }
    if (status == Status::outside_range || status == Status::not_covered) {
        state = {};
    }
    return status;
}

State Model::at(Value first, Value second, PropertySet wanted, Options options) const noexcept {
    const core::QuietArithmetic quiet;
    LocalState state;
    Status status =
        answer(make_query(first, second), Needs::of(wanted & state_members), options, state);
    if (status == Status::ok && !info_.properties.contains_all(wanted)) {
        status = Status::missing_property;
    }
    return values_of(state, status, state_members, info_.constants);
}

FlowState Model::flow(double rho, double u, Options options) const noexcept {
    const core::QuietArithmetic quiet;
    LocalState state;
    const Status status = answer({density_energy, rho, u}, {.slopes = true}, options, state);
    return flow_of(state, status);
}

Status Model::eval_state(Value first, Value second, std::span<const Column> columns,
                         Options options) const noexcept {
    Status status = Status::ok;
    run({1,
         {first.property, &first.value},
         {second.property, &second.value},
         columns,
         &status,
         options});
    return status;
}

std::size_t Model::run(Batch batch) const noexcept {
    const core::QuietArithmetic quiet;
    batch.success = gives(batch.request) ? Status::ok : Status::missing_property;
    const std::size_t flagged = eval(batch);
    const bool marks = batch.options.strict || batch.request.valued.contains(Property::verified);
    return marks ? flagged + mark_unverified(batch) : flagged;
}

// Looks the states up once more for their p and T. Returns how many `strict` flags.
std::size_t Model::mark_unverified(const Batch& batch) const noexcept {
    constexpr std::size_t most = 256;
    std::array<std::array<double, most>, 2> place;
    std::array<Status, most> found;
    const std::array columns{Column{Property::p, place[0].data()},
                             Column{Property::T, place[1].data()}};
    const Kinds needed = kinds_needed(batch.request);
    std::size_t flagged = 0;
    for (std::size_t start = 0; start < batch.count; start += most) {
        const auto from_start = [&](Input input) {
            input.values += static_cast<std::ptrdiff_t>(start) * input.stride;
            return input;
        };
        const std::size_t count = std::min(most, batch.count - start);
        eval({count,
              from_start(batch.first),
              from_start(batch.second),
              columns,
              found.data(),
              {.hint = batch.options.hint}});
        for (std::size_t n = 0; n < count; ++n) {
            const bool answered = found[n] == Status::ok;
            const bool verified =
                answered && known_misses_.is_verified(needed, place[0][n], place[1][n]);
            for (const Column& column : batch.columns) {
                if (column.output == Property::verified) {
                    column.values[start + n] = verified ? 1 : 0;
                }
            }
            Status* status = batch.status != nullptr ? &batch.status[start + n] : nullptr;
            if (batch.options.strict && answered && !verified &&
                (status != nullptr ? *status : batch.success) == Status::ok) {
                ++flagged;
                if (status != nullptr) {
                    *status = Status::unverified;
                }
            }
        }
    }
    return flagged;
}

// Second derivatives, derivatives by Q, and a pure fluid's phases. Beyond the range, the first and
// the last are those on its edge. False if a phase lies outside the table.
bool Model::write_rare_outputs(const Batch& batch, std::size_t index,
                               Status status) const noexcept {
    const Query query = batch.query(index);
    const Query inside = status == Status::ok ? query : nearest_inside(*this, query);
    const FluidConstants& fluid = info_.constants;
    const auto write = [&](auto applies, auto value) {
        for (const Column& column : batch.columns) {
            if (applies(request_of(column.output))) {
                column.values[index] = value(column.output);
            }
        }
    };

    const auto is_curved = [](const core::Request& request) { return request.derivatives() == 2; };
    const auto by_quality = [](const core::Request& request) {
        return request.differentiates_quality();
    };
    Needs equilibrium = batch.needs;
    equilibrium.equilibrium = true;
    if (by_quality(batch.request)) {
        LocalState state;
        answer(query, equilibrium, batch.options, state);
        write(by_quality, [&](Output output) { return output_of(state, output, fluid); });
    }
    if (is_curved(batch.request)) {
        CurvedState state;
        solve_curved(inside, batch.needs, batch.options.hint, state);
        write(is_curved, [&](Output output) { return output_of(state, output, fluid); });
        if (by_quality(batch.request)) {
            state = {};
            solve_curved(inside, equilibrium, batch.options.hint, state);
            write(
                [&](const core::Request& request) {
                    return is_curved(request) && by_quality(request);
                },
                [&](Output output) { return output_of(state, output, fluid); });
        }
    }

    const auto is_own = [](const core::Request& request) {
        return request.used().contains_any(own_phase_properties);
    };
    if (!is_own(batch.request) || is_mixture(info_)) {
        return true;
    }
    const OwnPhases phases(*this, inside, batch.request, batch.options.hint);
    write(is_own, [&](Output output) { return phases.output(output); });
    return phases.complete();
}

Status Model::eval_one(const Batch& batch, std::size_t index) const noexcept {
    LocalState state;
    Status status = answer(batch.query(index), batch.needs, batch.options, state);
    for (const Column& column : batch.columns) {
        column.values[index] = output_of(state, column.output, info_.constants);
    }
    const bool answered =
        status == Status::ok || status == Status::clamped || status == Status::extrapolated;
    const bool complete =
        !answered || is_ordinary(batch.request) || write_rare_outputs(batch, index, status);
    if (status == Status::ok) {
        status = complete ? batch.success : Status::missing_property;
    }
    if (batch.status != nullptr) {
        batch.status[index] = status;
    }
    return status;
}

std::size_t Model::eval(const Batch& batch) const noexcept {
    std::size_t flagged = 0;
    for (std::size_t index = 0; index < batch.count; ++index) {
        flagged += eval_one(batch, index) == Status::ok ? 0U : 1U;
    }
    return flagged;
}

}  // namespace fluidtab
