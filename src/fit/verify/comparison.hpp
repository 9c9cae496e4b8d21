// Looks reference states up in a table, and keeps the worst error of each quantity.
#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <tuple>

#include "fit/verify/references.hpp"
#include "fluidtab/table.hpp"
#include "table/known_misses.hpp"

namespace fluidtab {

/// A state where some outputs were refused, missed their limits, or came near to it.
struct Suspect {
    double p;
    double T;
    double Q;
    Kinds kinds;
    bool missed;
};

class Comparison {
public:
    explicit Comparison(const Table& table) : table_(&table), pairs_(table.pairs()) {}

    /// `source` gave the references.
    void add(std::span<const Reference> references, ReferenceDrawer& source);
    void merge(const Comparison& other);

    /// In the order of the table's pairs, then regular states before the critical box.
    std::vector<Measurement> measurements() const;
    const std::vector<Suspect>& suspects() const { return suspects_; }
    /// A sentence on the states that the table says it leaves out; empty if there were none.
    std::string coverage() const;

private:
    struct Worst {
        Output output = Property::p;
        double error = 0;
        double limit = HUGE_VAL;
        double share = -1;  // of the limit; where there is no limit, the error itself
        State place;
    };
    struct Refusals {
        std::size_t asked = 0;
        std::size_t refused = 0;
        State place;
    };
    using Key = std::tuple<std::size_t, bool, std::size_t>;  // pair, critical box, output

    void suspect(const Reference& reference, Kinds kinds, bool missed);
    void add_pair(std::size_t pair_index, std::span<const Reference> references,
                  ReferenceDrawer& source);
    void judge(Key key, Output output, double answer, bool answer_is_two_phase,
               const Reference& reference, ReferenceDrawer& source);
    bool has_same_inputs(Pair pair, const Reference& reference, ReferenceDrawer& source) const;
    double conditioning(Pair pair, Property property, const Reference& reference,
                        const LocalState& slopes) const;

    const Table* table_;
    std::vector<Pair> pairs_;
    std::map<Key, Worst> worst_;
    std::map<std::size_t, Refusals> refusals_;
    std::vector<Suspect> suspects_;
    std::size_t states_ = 0;
    std::map<std::string, std::size_t> left_out_;  // states, by what the table calls them
};

}  // namespace fluidtab
