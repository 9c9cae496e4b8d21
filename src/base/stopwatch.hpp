#pragma once

#include <ctime>

namespace fluidtab {

/// The processor time of all threads.
class Stopwatch {
public:
    double seconds() const { return static_cast<double>(std::clock() - start_) / CLOCKS_PER_SEC; }

private:
    std::clock_t start_ = std::clock();
};

}  // namespace fluidtab
