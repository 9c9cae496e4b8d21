// Fitting a table to a source, and checking one against it. Link libfluidtab_fit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fluidtab/source.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab {

inline constexpr double default_tolerance = 1e-6;
inline constexpr Interval tolerance_limits{1e-9, 1e-2};
inline constexpr unsigned max_threads = 1024;
inline constexpr std::size_t max_check_states = 10'000'000;

/// Called often, on the thread that called build() or check(), with a line such as
/// "p,h surface: round 3, 40 x 52 intervals". Return false to stop: the call throws Cancelled.
using Progress = std::function<bool(std::string_view stage)>;

struct BuildRequest {
    std::optional<Interval> p;        ///< Pa; default_range() if absent
    std::optional<Interval> T;        ///< K; default_range() if absent
    std::optional<double> tolerance;  ///< the method's default if absent
    std::vector<Pair> pairs;          ///< the native surfaces; if empty, (p,h) and (rho,u)
    std::string method = "spline";
    Parameters options;    ///< settings of the method; see its manual page
    unsigned threads = 0;  ///< 0: all cores. The bytes do not depend on it
    Progress progress;
};

struct CheckRequest {
    std::size_t states = 100'000;
    std::uint64_t seed = 1;  ///< no seed draws the states that the builder verified on
    unsigned threads = 0;
    Progress progress;
};

struct Range {
    Interval p;  ///< Pa
    Interval T;  ///< K
};

/// All of the source's temperatures; pressures from half the triple point's (kept between 1 Pa
/// and 1 kPa) to ten times the critical one (at most 100 MPa, and the source's own limit).
Range default_range(const SourceInfo& source);

/// Fits and verifies a table. A missed limit is no exception: info().accuracy reports it.
/// Throws RequestError, SourceError or Cancelled.
Table build(const Source& source, const BuildRequest& request = {});

/// Compares every pair of `table` with `source` on fresh states, the saturation line, edges and
/// corners included.
Accuracy check(const Table& table, const Source& source, const CheckRequest& request = {});

}  // namespace fluidtab
