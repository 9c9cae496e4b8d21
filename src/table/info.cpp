#include "fluidtab/info.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace fluidtab {

bool Accuracy::met() const {
    return states > 0 && std::none_of(worst.begin(), worst.end(),
                                      [](const Measurement& m) { return m.missed(); });
}

std::vector<std::string> Accuracy::misses() const {
    std::vector<std::string> sentences;
    for (const Measurement& m : worst) {
        if (!m.missed()) {
            continue;
        }
        const std::string place =
            place_text(m.p, m.T) + (std::isnan(m.Q) ? "" : ", Q = " + short_text(m.Q));
        if (m.quantity == "status") {
            sentences.push_back("(" + m.pair + ") has no answer for " +
                                short_text(100 * m.error, 2) + " % of the states, such as " +
                                place);
        } else if (m.quantity == "stability") {
            sentences.push_back("the entropy is not concave at " + short_text(100 * m.error, 2) +
                                " % of the states tried, such as " + place +
                                "; look-ups refuse those");
        } else {
            sentences.push_back(m.quantity + " from (" + m.pair + ") is off by " +
                                short_text(m.error, 2) + ", over the limit of " +
                                short_text(m.limit, 2) + ", at " + place);
        }
    }
    return sentences;
}

std::vector<std::string> Accuracy::grouped_misses() const {
    const auto severity = [](const Measurement& m) {
        return std::isnan(m.error) ? HUGE_VAL : m.limit > 0 ? m.error / m.limit : m.error;
    };
    Accuracy groups;
    std::vector<std::size_t> others;
    for (const Measurement& m : worst) {
        if (!m.missed()) {
            continue;
        }
        const auto group = std::ranges::find(groups.worst, m.quantity, &Measurement::quantity);
        if (group == groups.worst.end()) {
            groups.worst.push_back(m);
            others.push_back(0);
        } else {
            ++others[group - groups.worst.begin()];
            *group = severity(m) > severity(*group) ? m : *group;
        }
    }
    std::vector<std::string> sentences = groups.misses();
    for (std::size_t n = 0; n < sentences.size(); ++n) {
        sentences[n] +=
            others[n] == 0 ? "" : "; and " + std::to_string(others[n]) + " more like it";
    }
    return sentences;
}

}  // namespace fluidtab
