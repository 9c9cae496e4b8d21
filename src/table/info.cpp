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

}  // namespace fluidtab
