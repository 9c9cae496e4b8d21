// GoogleTest's view of fluidtab's types.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ostream>
#include <string>

#include "fluidtab/state.hpp"

namespace fluidtab {

inline void PrintTo(Status status, std::ostream* out) { *out << name(status); }
inline void PrintTo(Phase phase, std::ostream* out) { *out << name(phase); }
inline void PrintTo(Pair pair, std::ostream* out) { *out << name(pair); }
inline void PrintTo(Output output, std::ostream* out) { *out << name(output); }

namespace test {

/// The message of the `Exception` that `action` throws. Any other exception passes through.
template <class Exception, class Action>
std::string message_of(Action action) {
    try {
        action();
    } catch (const Exception& error) {
        return error.what();
    }
    return "(nothing was thrown)";
}

}  // namespace test
}  // namespace fluidtab
