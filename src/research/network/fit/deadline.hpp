#pragma once

#include <chrono>

namespace fluidtab::entropy {

/// A time budget, by the clock on the wall.
class Deadline {
public:
    explicit Deadline(double seconds) : seconds_(seconds) {}

    double seconds_left() const {
        return seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
    }
    bool passed() const { return seconds_left() <= 0; }

private:
    using Clock = std::chrono::steady_clock;

    double seconds_;
    Clock::time_point start_ = Clock::now();
};

}  // namespace fluidtab::entropy
