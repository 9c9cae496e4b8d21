#include "fluidtab/build.hpp"

#include <algorithm>
#include <cmath>

#include "fit/job.hpp"
#include "fit/mixture/mixture_method.hpp"
#include "fit/verify/verify.hpp"
#include "fluidtab/core/quiet_arithmetic.hpp"
#include "table/file/info_section.hpp"
#include "table/model.hpp"

namespace fluidtab {
namespace {

// A looser table has fewer cells to go wrong in: their number goes with tol^(-1/3).
std::size_t verification_states(double tolerance) {
    const double thousands = std::clamp(40 * std::cbrt(default_tolerance / tolerance), 5.0, 100.0);
    return 1000 * static_cast<std::size_t>(std::lround(thousands));
}

Table finish(Job& job) {
    write_info(job.archive, job.info);
    return Table(open_model(job.archive.finish()));
}

}  // namespace

Table build(const Source& source, const BuildRequest& request) {
    const core::QuietArithmetic quiet;
    if (const auto* mixed = dynamic_cast<const MixtureSource*>(&source)) {
        return mixtures::build_table(*mixed, request);
    }
    const Method& method = find_method(request.method);
    Workers workers(source, request.threads, request.progress);
    Job job{workers, request, describe_request(request, method, workers), {}};
    method.fit(job);

    const Accuracy own = job.info.accuracy;  // what the method found
    Accuracy& accuracy = job.info.accuracy;
    std::vector<Kinds> miss_map;
    accuracy = verify(finish(job), workers, verification_states(job.info.tolerance),
                      {.for_builder = true}, &miss_map);
    if (!miss_map.empty()) {
        job.archive.put(MissGrid::section, miss_map);
    }
    accuracy.notes.insert(accuracy.notes.begin(), own.notes.begin(), own.notes.end());
    accuracy.worst.insert(accuracy.worst.end(), own.worst.begin(), own.worst.end());
    return finish(job);
}

Accuracy check(const Table& table, const Source& source, const CheckRequest& request) {
    const core::QuietArithmetic quiet;
    if (request.states == 0 || request.states > max_check_states) {
        throw RequestError("cannot check " + std::to_string(request.states) +
                           " states; choose from 1 to " + std::to_string(max_check_states));
    }
    const auto* mixed = dynamic_cast<const MixtureSource*>(&source);
    if ((mixed == nullptr) != components(table).empty()) {
        throw RequestError("cannot check the table of " + table.info().fluid + " against " +
                           source.info().fluid + ": only one of them is a mixture");
    }
    if (mixed != nullptr) {
        return mixtures::check_table(table, *mixed, request);
    }
    Workers workers(source, request.threads, request.progress);
    return verify(table, workers, request.states, {.seed = request.seed});
}

}  // namespace fluidtab
