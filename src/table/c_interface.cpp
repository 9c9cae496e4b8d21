// The C interface: checks its numbers and pointers, and keeps exceptions from crossing it.
#include <algorithm>
#include <array>
#include <exception>
#include <new>
#include <optional>

#include "fluidtab/fluidtab.h"
#include "fluidtab/table.hpp"
#include "table/outputs.hpp"

struct fluidtab_table {
    fluidtab::Table table;
};

namespace fluidtab::c_interface {
namespace {

static_assert(FLUIDTAB_GAMMA == static_cast<int>(Property::Gamma));
static_assert(FLUIDTAB_KAPPA_VAPOUR == static_cast<int>(Property::kappa_vapour));
static_assert(FLUIDTAB_VERIFIED == property_count - 1);
static_assert(FLUIDTAB_UNKNOWN_PHASE == static_cast<int>(Phase::unknown));
static_assert(FLUIDTAB_UNVERIFIED == static_cast<int>(Status::unverified));

thread_local std::array<char, 1024> last_error{};

// Returns what `action` does, or keeps its exception's message and returns `failure`.
template <class Result, class Action>
Result guarded(Result failure, Action action) noexcept {
    try {
        return action();
    } catch (const std::exception& error) {
        last_error[std::string_view(error.what()).copy(last_error.data(), last_error.size() - 1)] =
            '\0';
        return failure;
    }
}

void require(const void* pointer, const char* name) {
    if (pointer == nullptr) {
        throw RequestError(std::string(name) + " is a null pointer");
    }
}

std::optional<Property> to_property(int code) {
    if (code < 0 || code >= static_cast<int>(property_count)) {
        return std::nullopt;
    }
    return static_cast<Property>(code);
}

std::optional<Output> to_output(int code) {
    if (const auto property = to_property(code)) {
        return *property;
    }
    const auto of = to_property(code % 256);
    const auto by = to_property(code / 256 % 256 - 1);
    const auto held = to_property(code / 65536 % 256 - 1);
    if (!of || !by || !held || by == held) {
        return std::nullopt;
    }
    const Output first(*of, *by, *held);
    const int second = code / 16777216 - 1;
    if (second < 0) {
        return first;
    }
    const Output output =
        first.derivative(static_cast<Property>(second % 8), static_cast<Property>(second / 8));
    return is_valid_second_derivative(output) ? std::optional(output) : std::nullopt;
}

// The arguments that all look-ups share.
struct Call {
    Property first;
    Property second;
    Options options;
};

std::optional<Call> to_call(const fluidtab_table* table, int first, int second, int options) {
    constexpr std::array outside{Outside::nan, Outside::clamp, Outside::extrapolate};
    constexpr std::array hint{Phase::unknown, Phase::liquid, Phase::vapour};
    const int rest = options & ~FLUIDTAB_STRICT;
    const auto a = to_property(first);
    const auto b = to_property(second);
    if (table == nullptr || !a || !b || options < 0 || rest % 4 == 3 || rest / 4 > 2) {
        return std::nullopt;
    }
    return Call{*a, *b, {outside[rest % 4], hint[rest / 4], rest != options}};
}

// Column has no default value, and a look-up may not allocate.
class Columns {
public:
    bool add(int code, double* values) {
        const auto output = to_output(code);
        if (!output || values == nullptr || size_ == FLUIDTAB_MAX_OUTPUTS) {
            return false;
        }
        new (&storage_[size_++ * sizeof(Column)]) Column{*output, values};
        return true;
    }
    std::span<Column> all() { return {reinterpret_cast<Column*>(storage_.data()), size_}; }

private:
    alignas(Column) std::array<std::byte, FLUIDTAB_MAX_OUTPUTS * sizeof(Column)> storage_;
    std::size_t size_ = 0;
};

}  // namespace
}  // namespace fluidtab::c_interface

namespace c_side = fluidtab::c_interface;

fluidtab_table* fluidtab_open(const char* path) {
    return c_side::guarded<fluidtab_table*>(nullptr, [&] {
        c_side::require(path, "the path");
        return new fluidtab_table{fluidtab::Table::open(path)};
    });
}

fluidtab_table* fluidtab_from_bytes(const void* bytes, size_t size) {
    return c_side::guarded<fluidtab_table*>(nullptr, [&] {
        c_side::require(bytes, "the table's data");
        return new fluidtab_table{
            fluidtab::Table::from_bytes({static_cast<const std::byte*>(bytes), size})};
    });
}

void fluidtab_close(fluidtab_table* table) { delete table; }

const char* fluidtab_last_error() { return c_side::last_error.data(); }

fluidtab_info fluidtab_describe(const fluidtab_table* table) {
    static const fluidtab::Info nothing;
    const fluidtab::Info& info = table != nullptr ? table->table.info() : nothing;
    const fluidtab::FluidConstants& fluid = info.constants;
    return {.fluid = table != nullptr ? info.fluid.c_str() : nullptr,
            .tolerance = info.tolerance,
            .p_min = info.p.min,
            .p_max = info.p.max,
            .T_min = info.T.min,
            .T_max = info.T.max,
            .molar_mass = fluid.molar_mass,
            .gas_constant = fluid.gas_constant,
            .Tc = fluid.Tc,
            .pc = fluid.pc,
            .rhoc = fluid.rhoc,
            .accuracy_met = info.accuracy.met() ? 1 : 0};
}

int fluidtab_accepts(const fluidtab_table* table, int first, int second) {
    const auto call = c_side::to_call(table, first, second, 0);
    return call && table->table.accepts({call->first, call->second}) ? 1 : 0;
}

int fluidtab_has(const fluidtab_table* table, int property) {
    const auto which = c_side::to_property(property);
    return table != nullptr && which && table->table.info().properties.contains(*which) ? 1 : 0;
}

fluidtab_state fluidtab_at(const fluidtab_table* table, int first, double first_value, int second,
                           double second_value, int options) {
    const auto call = c_side::to_call(table, first, second, options);
    const fluidtab::State at = call ? table->table.at({call->first, first_value},
                                                      {call->second, second_value}, call->options)
                                    : fluidtab::State{};
    return {.p = at.p,
            .T = at.T,
            .rho = at.rho,
            .v = at.v,
            .u = at.u,
            .h = at.h,
            .s = at.s,
            .c = at.c,
            .cp = at.cp,
            .cv = at.cv,
            .Z = at.Z,
            .mu = at.mu,
            .k = at.k,
            .Q = at.Q,
            .sigma = at.sigma,
            .phase = static_cast<int>(at.phase),
            .status = call ? static_cast<int>(at.status) : FLUIDTAB_BAD_ARGUMENT};
}

double fluidtab_get(const fluidtab_table* table, int output, int first, double first_value,
                    int second, double second_value, int options, int* status) {
    double value = fluidtab::no_value;
    double* const column = &value;
    const int result = fluidtab_eval(table, 1, first, &first_value, second, &second_value, 1,
                                     &output, &column, options, nullptr);
    if (status != nullptr) {
        *status = result;
    }
    return value;
}

fluidtab_flow_state fluidtab_flow(const fluidtab_table* table, double rho, double u, int options) {
    const auto call = c_side::to_call(table, FLUIDTAB_RHO, FLUIDTAB_U, options);
    const fluidtab::FlowState at =
        call ? table->table.flow(fluidtab::Density{rho}, fluidtab::InternalEnergy{u}, call->options)
             : fluidtab::FlowState{};
    return {.p = at.p,
            .T = at.T,
            .c = at.c,
            .dp_drho = at.dp_drho,
            .dp_du = at.dp_du,
            .dT_drho = at.dT_drho,
            .dT_du = at.dT_du,
            .status = call ? static_cast<int>(at.status) : FLUIDTAB_BAD_ARGUMENT};
}

int fluidtab_eval(const fluidtab_table* table, size_t count, int first, const double* first_values,
                  int second, const double* second_values, size_t output_count, const int* outputs,
                  double* const* columns, int options, int* statuses) {
    const auto call = c_side::to_call(table, first, second, options);
    if (call && count == 0) {
        return FLUIDTAB_OK;
    }
    if (!call || first_values == nullptr || second_values == nullptr ||
        (output_count > 0 && (outputs == nullptr || columns == nullptr))) {
        return FLUIDTAB_BAD_ARGUMENT;
    }
    c_side::Columns wanted;
    for (std::size_t n = 0; n < output_count; ++n) {
        if (!wanted.add(outputs[n], columns[n])) {
            return FLUIDTAB_BAD_ARGUMENT;
        }
    }

    int result = FLUIDTAB_OK;
    std::array<fluidtab::Status, 2048> found;
    for (std::size_t start = 0; start < count; start += found.size()) {
        const std::size_t size = std::min(found.size(), count - start);
        const std::size_t flagged = table->table.eval(size, {call->first, first_values + start},
                                                      {call->second, second_values + start},
                                                      wanted.all(), found.data(), call->options);
        for (std::size_t n = 0; flagged > 0 && result == FLUIDTAB_OK && n < size; ++n) {
            result = static_cast<int>(found[n]);
        }
        for (std::size_t n = 0; statuses != nullptr && n < size; ++n) {
            statuses[start + n] = static_cast<int>(found[n]);
        }
        for (fluidtab::Column& column : wanted.all()) {
            column.values += size;
        }
    }
    return result;
}

int fluidtab_parse_output(const char* name) {
    return c_side::guarded(-1, [&] {
        c_side::require(name, "the name");
        const fluidtab::Output output = fluidtab::parse_output(name);
        const auto code = [](fluidtab::Property property) { return static_cast<int>(property); };
        if (!output.is_derivative) {
            return code(output.property);
        }
        const int first =
            FLUIDTAB_DERIVATIVE(code(output.property), code(output.by), code(output.constant));
        return output.is_second_derivative
                   ? FLUIDTAB_SECOND_DERIVATIVE(first, code(output.second_by),
                                                code(output.second_constant))
                   : first;
    });
}

// Both texts are views of string literals, and so end in a zero.
const char* fluidtab_status_text(int status) {
    if (status == FLUIDTAB_BAD_ARGUMENT) {
        return "an argument is a null pointer, or not a known property, output or option";
    }
    const std::string_view text = status >= 0 && status <= 255
                                      ? fluidtab::description(static_cast<fluidtab::Status>(status))
                                      : "";
    return text.empty() ? "unknown status" : text.data();
}

const char* fluidtab_version() { return fluidtab::version().data(); }
