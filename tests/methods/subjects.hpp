// What the tests of the methods share.
#pragma once

#include "fit/job.hpp"
#include "fluidtab/data.hpp"
#include "fluidtab/sources.hpp"
#include "support/matchers.hpp"
#include "support/reference_states.hpp"
#include "table/file/info_section.hpp"
#include "table/model.hpp"

namespace fluidtab::test {

inline const Source& cubic_co2() {
    static const std::unique_ptr<Source> source = make_source(Equation::pr, {.name = "CO2",
                                                                             .M = 0.04401,
                                                                             .Tc = 304.13,
                                                                             .pc = 7.3773e6,
                                                                             .omega = 0.2239,
                                                                             .cp = {520, 1.1}});
    return *source;
}

inline constexpr Range dense_gas{{2e6, 6e6}, {330, 450}};
inline constexpr Range round_the_dome{{2e6, 2e7}, {250, 450}};
inline constexpr Range across_the_dome{{2e6, 5e6}, {250, 330}};
inline constexpr Range near_the_top{{4.5e6, 6e6}, {282, 330}};

inline BuildRequest request_of(const std::string& method, const std::string& pair, Range range,
                               double tolerance, const Parameters& options = {}) {
    return {.p = range.p,
            .T = range.T,
            .tolerance = tolerance,
            .pairs = {parse_pair(pair)},
            .method = method,
            .options = options,
            .threads = 1};
}

/// build() less its verification, which takes far longer than the fit of a small table.
inline Table unverified(const BuildRequest& request, const Source& source = cubic_co2()) {
    const Method& method = find_method(request.method);
    Workers workers(source, request.threads, {});
    Job job{workers, request, describe_request(request, method, workers), {}};
    method.fit(job);
    write_info(job.archive, job.info);
    return Table(open_model(job.archive.finish()));
}

inline Table table_of(const std::string& method, const std::string& pair, Range range,
                      double tolerance, const Parameters& options = {}) {
    return unverified(request_of(method, pair, range, tolerance, options));
}

inline DataRequest data_of(const std::vector<State>& states,
                           const std::vector<Property>& properties) {
    DataRequest request;
    for (const Property property : properties) {
        for (const State& state : states) {
            request.columns[property].push_back(state[property]);
        }
    }
    return request;
}

inline std::string detail(const Table& table, const std::string& label) {
    const Parameters details(table.info().details.begin(), table.info().details.end());
    return details.at(label);
}

inline State look_up(const Table& table, Pair pair, const State& like, Options options = {}) {
    return table.at(input(like, pair.first), input(like, pair.second), options);
}

inline void expect_batch_like_singles(const Table& table, Pair pair,
                                      const std::vector<State>& states) {
    using enum Property;
    const Info& range = table.info();
    std::vector<double> inputs;
    for (const State& state : states) {
        inputs.insert(inputs.end(), {state[pair.first], state[pair.second]});
    }
    for (const std::vector<Output>& outputs :
         {std::vector<Output>{T, rho, Q, phase}, {p, cp, Z}, {u, Output{rho, p, h}}}) {
        std::vector<double> values(outputs.size() * states.size());
        std::vector<Column> columns;
        columns.reserve(outputs.size());
        for (const Output output : outputs) {
            columns.push_back({output, &values[columns.size() * states.size()]});
        }
        std::vector<Status> statuses(states.size());
        table.eval(states.size(), {pair.first, inputs.data(), 2}, {pair.second, &inputs[1], 2},
                   columns, statuses.data());
        for (std::size_t n = 0; n < states.size(); ++n) {
            // A corner of the range is a node, where either triangle beside it may give the slope.
            const bool on_a_node = (states[n].p == range.p.min || states[n].p == range.p.max) &&
                                   (states[n].T == range.T.min || states[n].T == range.T.max);
            const double slope_margin = on_a_node && range.method == "mesh" ? 0.02 : 1e-5;
            for (const Column& column : columns) {
                Status status{};
                const double alone = table.get(column.output, input(states[n], pair.first),
                                               input(states[n], pair.second), {}, &status);
                const double margin =
                    (column.output.is_derivative ? slope_margin : 1e-9) * std::abs(alone);
                ASSERT_TRUE(status == statuses[n] &&
                            (std::abs(column.values[n] - alone) <= margin ||
                             (std::isnan(alone) && std::isnan(column.values[n]))))
                    << name(column.output) << " from " << name(pair) << " at " << place(states[n])
                    << ": " << column.values[n] << " against " << alone;
            }
        }
    }
}

}  // namespace fluidtab::test
