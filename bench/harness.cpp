// The C++ loops that the benchmarks time, so that Python's overhead flatters neither side.
#include <cstddef>
#include <sstream>
#include <vector>

#include "fluidtab/table.hpp"
#include "source/coolprop_binding.hpp"

using fluidtab::Table;

namespace {

// Two inputs and then the outputs, such as "p h T rho". Each output has a column of `count` values.
struct Question {
    fluidtab::Pair pair{};
    std::vector<fluidtab::Column> columns;

    Question(const char* names, std::size_t count, double* out) {
        std::istringstream words(names);
        std::string first;
        std::string second;
        words >> first >> second;
        pair = fluidtab::parse_pair(first + "," + second);
        for (std::string word; words >> word; out += count) {
            columns.push_back({fluidtab::parse_output(word), out});
        }
    }
};

std::size_t failed(fluidtab::Status status) { return status == fluidtab::Status::ok ? 0 : 1; }

}  // namespace

// Each run_* returns the number of states with no answer.
extern "C" {

Table* open_subject(const char* path) { return new Table(Table::open(path)); }

const char* kernels_in_use() { return fluidtab::kernel_name().data(); }

std::size_t run_batch(const Table* table, const char* names, const double* first,
                      const double* second, std::size_t count, double* out) {
    const Question question(names, count, out);
    return table->eval(count, {question.pair.first, first}, {question.pair.second, second},
                       question.columns);
}

std::size_t run_eval(const Table* table, const char* names, const double* first,
                     const double* second, std::size_t count, double* out) {
    const Question question(names, 1, out);
    std::size_t failures = 0;
    for (std::size_t n = 0; n < count; ++n) {
        failures += table->eval(1, {question.pair.first, first + n},
                                {question.pair.second, second + n}, question.columns);
    }
    return failures;
}

// For outputs that are not derivatives.
std::size_t run_at(const Table* table, const char* names, const double* first, const double* second,
                   std::size_t count, double* out) {
    const Question question(names, 1, out);
    fluidtab::PropertySet wanted;
    for (const fluidtab::Column& column : question.columns) {
        wanted.insert(column.output.property);
    }
    std::size_t failures = 0;
    for (std::size_t n = 0; n < count; ++n) {
        const fluidtab::State state =
            table->at({question.pair.first, first[n]}, {question.pair.second, second[n]}, wanted);
        out[n] = state.T + state.rho + state.p;
        failures += failed(state.status);
    }
    return failures;
}

// The last output alone.
std::size_t run_get(const Table* table, const char* names, const double* first,
                    const double* second, std::size_t count, double* out) {
    const Question question(names, 1, out);
    const fluidtab::Output output = question.columns.back().output;
    std::size_t failures = 0;
    for (std::size_t n = 0; n < count; ++n) {
        fluidtab::Status status{};
        out[n] = table->get(output, {question.pair.first, first[n]},
                            {question.pair.second, second[n]}, {}, &status);
        failures += failed(status);
    }
    return failures;
}

std::size_t run_flow(const Table* table, const char* /*names*/, const double* rho, const double* u,
                     std::size_t count, double* out) {
    std::size_t failures = 0;
    for (std::size_t n = 0; n < count; ++n) {
        const fluidtab::FlowState state =
            table->flow(fluidtab::Density{rho[n]}, fluidtab::InternalEnergy{u[n]});
        out[n] = state.p + state.dp_du;
        failures += failed(state.status);
    }
    return failures;
}

void* make_coolprop(const fluidtab::CoolPropCalls* calls, const char* backend, const char* fluid) {
    return calls->make(backend, fluid);
}

// `keys` are the number of outputs, CoolProp's input pair, and then three keys for each output: a
// property and two zeros, or a derivative.
std::size_t run_coolprop(const fluidtab::CoolPropCalls* calls, void* state, const long* keys,
                         const double* first, const double* second, std::size_t count,
                         double* out) {
    std::size_t failures = 0;
    for (std::size_t n = 0; n < count; ++n) {
        calls->update(state, keys[1], first[n], second[n]);
        bool answered = calls->last_error() == nullptr;
        for (long column = 0; answered && column < keys[0]; ++column) {
            const long* key = keys + 2 + 3 * column;
            out[column * count + n] =
                key[1] == 0 ? calls->keyed_output(state, key[0])
                            : calls->first_partial_deriv(state, key[0], key[1], key[2]);
            answered = calls->last_error() == nullptr;
        }
        failures += answered ? 0 : 1;
    }
    return failures;
}
}
