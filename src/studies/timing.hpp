// Times look-ups and sources in this thread's processor time, which other programs disturb least.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "fluidtab/source.hpp"
#include "fluidtab/table.hpp"

namespace fluidtab::studies {

/// The quickest of several runs of `work`, in nanoseconds for each of its `count` states.
double nanoseconds_each(std::size_t count, const std::function<void()>& work);

/// Single-phase states, random in log p and T over the range. Always the same ones.
std::vector<State> single_phase_states(const Table& table, std::size_t count);
/// Two-phase states, random in T and Q. There are none if the range misses the dome.
std::vector<State> two_phase_states(const Table& table, std::size_t count);

struct LookUpTimes {
    double batch = no_value;   ///< ns per state, through Table::eval
    double single = no_value;  ///< ns per state, through Table::at
};

/// For those of p, T, rho, s and c that are not inputs; for (p,Q) and (T,Q), h instead of c.
LookUpTimes time_look_ups(const Table& table, Pair pair, const std::vector<State>& states);

/// Nanoseconds per state for the source to give the first few of these single-phase or (p,Q) or
/// (T,Q) states, by Newton's method from 1 % away. NaN if it gives none.
double time_source(const Source& source, Pair pair, const std::vector<State>& states);

}  // namespace fluidtab::studies
