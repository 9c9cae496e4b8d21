// What the tests of the methods share.
#pragma once

#include "fit/job.hpp"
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
inline Table unverified(const BuildRequest& request) {
    const Method& method = find_method(request.method);
    Workers workers(cubic_co2(), request.threads, {});
    Job job{workers, request, describe_request(request, method, workers), {}};
    method.fit(job);
    write_info(job.archive, job.info);
    return Table(open_model(job.archive.finish()));
}

inline Table table_of(const std::string& method, const std::string& pair, Range range,
                      double tolerance, const Parameters& options = {}) {
    return unverified(request_of(method, pair, range, tolerance, options));
}

inline std::string detail(const Table& table, const std::string& label) {
    const Parameters details(table.info().details.begin(), table.info().details.end());
    return details.at(label);
}

inline State look_up(const Table& table, Pair pair, const State& like, Options options = {}) {
    return table.at(input(like, pair.first), input(like, pair.second), options);
}

}  // namespace fluidtab::test
