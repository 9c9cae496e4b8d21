#include "fit/workers.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include "fluidtab/core/quiet_arithmetic.hpp"

namespace fluidtab {

Workers::Workers(const Source& source, unsigned threads, Progress progress)
    : progress_(std::move(progress)) {
    if (threads > max_threads) {
        throw RequestError("cannot use " + std::to_string(threads) + " threads; the limit is " +
                           std::to_string(max_threads));
    }
    if (!source.info().parallel) {
        threads = 1;
    } else if (threads == 0) {
        threads = std::clamp(std::thread::hardware_concurrency(), 1U, max_threads);
    }
    for (unsigned n = 0; n < threads; ++n) {
        samplers_.emplace_back(source.clone());
    }
}

void Workers::stage(std::string text) {
    stage_ = std::move(text);
    poll();
}

void Workers::poll() const {
    if (progress_ && !progress_(stage_)) {
        throw Cancelled();
    }
}

void Workers::for_each(std::size_t count, const std::function<void(std::size_t, Sampler&)>& task) {
    std::atomic<std::size_t> next{0};
    std::mutex mutex;
    std::exception_ptr failure;
    const auto work = [&](std::size_t worker) {
        const core::QuietArithmetic quiet;
        try {
            for (std::size_t index = next++; index < count; index = next++) {
                task(index, samplers_[worker]);
                if (worker == 0) {
                    poll();
                }
            }
        } catch (...) {
            next = count;
            const std::scoped_lock lock(mutex);
            failure = failure ? failure : std::current_exception();
        }
    };
    {
        std::vector<std::jthread> helpers;
        for (std::size_t worker = 1; worker < std::min(samplers_.size(), count); ++worker) {
            helpers.emplace_back(work, worker);
        }
        work(0);
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace fluidtab
