#include "fluidtab/table.hpp"

#include <array>
#include <utility>

#include "fluidtab/core/quiet_arithmetic.hpp"
#include "table/model.hpp"
#include "table/spline/kernels.hpp"

namespace fluidtab {

namespace {

// The status that `strict` gives these outputs, in a state whose status was `status`.
Status strictly(const Model& model, Status status, const core::Request& request, double p,
                double T) {
    const core::QuietArithmetic quiet;
    const bool doubtful =
        status == Status::ok && !model.known_misses().is_verified(kinds_needed(request), p, T);
    return doubtful ? Status::unverified : status;
}

State at_strictly(const Model& model, Value first, Value second, PropertySet wanted,
                  Options options) {
    State state = model.at(first, second, wanted, options);
    state.status = strictly(model, state.status, {.valued = wanted}, state.p, state.T);
    return state;
}

}  // namespace

double State::operator[](Property property) const noexcept {
    constexpr std::array members{&State::p, &State::T,  &State::rho, &State::v,  &State::u,
                                 &State::h, &State::s,  &State::c,   &State::cp, &State::cv,
                                 &State::Z, &State::mu, &State::k,   &State::Q};
    if (const auto index = static_cast<std::size_t>(property); index < members.size()) {
        return this->*members[index];
    }
    return property == Property::sigma   ? sigma
           : property == Property::phase ? static_cast<double>(phase)
                                         : no_value;
}

Table::Table(std::shared_ptr<const Model> model) noexcept : model_(std::move(model)) {}

Table Table::open(const std::filesystem::path& path) {
    const core::QuietArithmetic quiet;
    try {
        return Table(open_model(Archive(map_file(path))));
    } catch (const FileError& error) {
        throw FileError("cannot open '" + path.string() + "': " + error.what());
    }
}

Table Table::from_bytes(std::span<const std::byte> bytes) {
    const core::QuietArithmetic quiet;
    try {
        return Table(open_model(Archive(copy_bytes(bytes))));
    } catch (const FileError& error) {
        throw FileError(std::string("cannot read the table's data: ") + error.what());
    }
}

void Table::save(const std::filesystem::path& path) const { write_atomically(path, bytes()); }

std::span<const std::byte> Table::bytes() const noexcept { return model_->archive().bytes(); }

const Info& Table::info() const noexcept { return model_->info(); }

bool Table::accepts(Pair pair) const noexcept { return model_->accepts(canonical(pair)); }

std::vector<Pair> Table::pairs() const {
    using enum Property;
    std::vector<Pair> accepted;
    for (const Property first : {p, rho, T, h, s}) {
        for (const Property second : {h, u, T, p, s, Q}) {
            const Pair pair{first, second};
            if (pair == canonical(pair) && model_->accepts(pair)) {
                accepted.push_back(pair);
            }
        }
    }
    return accepted;
}

bool Table::gives(Output output) const noexcept {
    core::Request request;
    request.add(output);
    return model_->gives(request);
}

State Table::at(Value first, Value second, Options options) const noexcept {
    return at(first, second, info().properties & state_members, options);
}

State Table::at(Value first, Value second, PropertySet wanted, Options options) const noexcept {
    return options.strict ? at_strictly(*model_, first, second, wanted, options)
                          : model_->at(first, second, wanted, options);
}

double Table::get(Output output, Value first, Value second, Options options,
                  Status* status) const noexcept {
    double result = no_value;
    const Column column{output, &result};
    const Status found = model_->eval_state(first, second, {&column, 1}, options);
    if (status != nullptr) {
        *status = found;
    }
    return result;
}

FlowState Table::flow(Density rho, InternalEnergy u, Options options) const noexcept {
    if (!options.strict) [[likely]] {
        return model_->flow(rho.value, u.value, options);
    }
    FlowState state = model_->flow(rho.value, u.value, options);
    state.status =
        strictly(*model_, state.status, {{Property::c}, {Property::p}}, state.p, state.T);
    return state;
}

std::size_t Table::eval(std::size_t count, Input first, Input second,
                        std::span<const Column> columns, Status* status,
                        Options options) const noexcept {
    if (count != 1) {
        return model_->run({count, first, second, columns, status, options});
    }
    const Status found = model_->eval_state({first.property, *first.values},
                                            {second.property, *second.values}, columns, options);
    if (status != nullptr) {
        *status = found;
    }
    return found == Status::ok ? 0 : 1;
}

std::string_view version() noexcept { return FLUIDTAB_VERSION; }

std::string_view kernel_name() noexcept { return best_kernels().name; }

}  // namespace fluidtab
