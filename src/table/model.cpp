#include "table/model.hpp"

#include <cmath>
#include <utility>

#include "table/outside.hpp"

namespace fluidtab {
namespace {

constexpr int rank(Property property) {
    switch (property) {
        case Property::rho:
        case Property::v: return 0;
        case Property::p: return 1;
        case Property::T: return 2;
        case Property::h: return 3;
        case Property::s: return 4;
        case Property::u: return 5;
        default: return 6;
    }
}

constexpr Property rho_for_v(Property property) {
    return property == Property::v ? Property::rho : property;
}

bool involves_quality(Output output) {
    return output.is_derivative &&
           PropertySet{output.property, output.by, output.constant}.contains_any(
               {Property::Q, Property::sigma});
}

}  // namespace

Pair canonical(Pair pair) noexcept {
    if (rank(pair.second) < rank(pair.first)) {
        std::swap(pair.first, pair.second);
    }
    return {rho_for_v(pair.first), rho_for_v(pair.second)};
}

Query make_query(Value first, Value second) noexcept {
    if (rank(second.property) < rank(first.property)) {
        std::swap(first, second);
    }
    // An infinite v must stay invalid, and not become a density of zero.
    const bool invert = first.property == Property::v && std::isfinite(first.value);
    return {{rho_for_v(first.property), rho_for_v(second.property)},
            invert ? 1 / first.value : first.value,
            second.value};
}

Batch::Batch(const Info& info, std::size_t states, Input a, Input b,
             std::span<const Column> outputs, Status* statuses, Options settings) noexcept
    : count(states),
      pair(canonical({a.property, b.property})),
      first(rank(b.property) < rank(a.property) ? b : a),
      second(rank(b.property) < rank(a.property) ? a : b),
      columns(outputs),
      status(statuses),
      options(settings) {
    PropertySet used;
    for (const Column& column : columns) {
        for (const Property property :
             {column.output.property, column.output.by, column.output.constant}) {
            used.insert(property);
            (column.output.is_derivative ? differentiated : valued).insert(property);
        }
    }
    needs = Needs::of(used);
    needs.slopes = needs.slopes || !differentiated.empty();
    if (!info.properties.contains_all(used)) {
        success = Status::missing_property;
    }
}

Query Batch::query(std::size_t index) const noexcept {
    const auto at = static_cast<std::ptrdiff_t>(index);
    return make_query({first.property, first.values[at * first.stride]},
                      {second.property, second.values[at * second.stride]});
}

Model::Model(Archive archive, Info info) : archive_(std::move(archive)), info_(std::move(info)) {}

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

State Model::at(const Query& query, PropertySet wanted, Options options) const noexcept {
    LocalState state;
    Status status = answer(query, Needs::of(wanted), options, state);
    if (status == Status::ok && !info_.properties.contains_all(wanted)) {
        status = Status::missing_property;
    }
    return values_of(state, status, info_.constants.gas_constant);
}

Status Model::eval_one(const Batch& batch, std::size_t index) const noexcept {
    const Query query = batch.query(index);
    const double gas_constant = info_.constants.gas_constant;
    LocalState state;
    Status status = answer(query, batch.needs, batch.options, state);
    for (const Column& column : batch.columns) {
        column.values[index] = output_of(state, column.output, gas_constant);
    }

    // A saturated phase has its own derivatives, which know nothing of Q.
    if ((state.Q.value == 0 || state.Q.value == 1) &&
        batch.differentiated.contains_any({Property::Q, Property::sigma})) {
        Needs needs = batch.needs;
        needs.equilibrium = true;
        state = {};
        answer(query, needs, batch.options, state);
        for (const Column& column : batch.columns) {
            if (involves_quality(column.output)) {
                column.values[index] = output_of(state, column.output, gas_constant);
            }
        }
    }

    if (status == Status::ok) {
        status = batch.success;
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
