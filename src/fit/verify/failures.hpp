// The states where a source had no answer.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "base/text.hpp"

namespace fluidtab {

class Failures {
public:
    /// An empty `reason` means that there is no such state, which is no failure.
    void add(double p, double T, const std::string& reason) {
        if (reason.empty()) {
            return;
        }
        if (++count_ <= max_examples) {
            examples_.push_back(place_text(p, T) + " (" + reason.substr(0, max_reason) + ")");
        }
    }

    void merge(const Failures& other) {
        count_ += other.count_;
        for (const std::string& example : other.examples_) {
            if (examples_.size() < max_examples) {
                examples_.push_back(example);
            }
        }
    }

    std::size_t count() const { return count_; }

    /// "the source gave no state at 3 of 64 states tried, such as p = ..."
    std::string sentence(const std::string& what, std::size_t tried) const {
        std::string text = "the source gave no " + what + " at " + std::to_string(count_) + " of " +
                           std::to_string(tried) + " points tried, such as ";
        for (const std::string& example : examples_) {
            text += (&example == examples_.data() ? "" : "; ") + example;
        }
        return text;
    }

private:
    static constexpr std::size_t max_examples = 3;
    static constexpr std::size_t max_reason = 200;

    std::size_t count_ = 0;
    std::vector<std::string> examples_;
};

}  // namespace fluidtab
