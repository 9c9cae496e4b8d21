// Threads that each own a clone of the source.
#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <vector>

#include "fit/sampler.hpp"
#include "fluidtab/build.hpp"

namespace fluidtab {

class Workers {
public:
    /// `threads` = 0 takes all cores. Throws RequestError above max_threads.
    Workers(const Source& source, unsigned threads, Progress progress);

    /// The calling thread's own sampler.
    Sampler& sampler() { return samplers_.front(); }
    const SourceInfo& source() const { return samplers_.front().info(); }

    /// Names what happens next, for the progress callback. Throws Cancelled.
    void stage(std::string text);
    /// Gives the progress callback a chance to cancel. Call it on the calling thread only.
    void poll() const;

    /// Runs task(0) to task(count - 1) in any order. For results that do not depend on the thread
    /// count, a task writes only to its own slot. Rethrows what a task throws.
    void for_each(std::size_t count, const std::function<void(std::size_t, Sampler&)>& task);

private:
    std::vector<Sampler> samplers_;
    Progress progress_;
    std::string stage_;
};

}  // namespace fluidtab
