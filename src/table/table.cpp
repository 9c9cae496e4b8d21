#include "fluidtab/table.hpp"

#include <array>
#include <utility>

#include "spline/kernels.hpp"
#include "table/model.hpp"
#include "table/quiet_arithmetic.hpp"

namespace fluidtab {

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
    const QuietArithmetic quiet;
    try {
        return Table(open_model(Archive(map_file(path))));
    } catch (const FileError& error) {
        throw FileError("cannot open '" + path.string() + "': " + error.what());
    }
}

Table Table::from_bytes(std::span<const std::byte> bytes) {
    const QuietArithmetic quiet;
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

State Table::at(Value first, Value second, Options options) const noexcept {
    PropertySet everything = info().properties;
    everything.erase(Property::Gamma);  // which State does not hold
    return at(first, second, everything, options);
}

State Table::at(Value first, Value second, PropertySet wanted, Options options) const noexcept {
    const QuietArithmetic quiet;
    const Pair pair{first.property, second.property};
    if (pair == Pair{Property::p, Property::h} || pair == Pair{Property::rho, Property::u}) {
        return model_->at({pair, first.value, second.value}, wanted, options);  // already in order
    }
    return model_->at(make_query(first, second), wanted, options);
}

double Table::get(Output output, Value first, Value second, Options options,
                  Status* status) const noexcept {
    double result = no_value;
    const Column column{output, &result};
    eval(1, {first.property, &first.value}, {second.property, &second.value}, {&column, 1}, status,
         options);
    return result;
}

FlowState Table::flow(Density rho, InternalEnergy u, Options options) const noexcept {
    const QuietArithmetic quiet;
    LocalState state;
    const Status status = model_->answer(make_query(rho, u), {.slopes = true}, options, state);
    return {.p = state.p.value,
            .T = state.T.value,
            .c = state.c.value,
            .dp_drho = partial(state.p, state.rho, state.u),
            .dp_du = partial(state.p, state.u, state.rho),
            .dT_drho = partial(state.T, state.rho, state.u),
            .dT_du = partial(state.T, state.u, state.rho),
            .status = status};
}

std::size_t Table::eval(std::size_t count, Input first, Input second,
                        std::span<const Column> columns, Status* status,
                        Options options) const noexcept {
    const QuietArithmetic quiet;
    return model_->eval(Batch(info(), count, first, second, columns, status, options));
}

std::string_view version() noexcept { return FLUIDTAB_VERSION; }

std::string_view kernel_name() noexcept { return spline::best_kernels().name; }

}  // namespace fluidtab
