// A mixture's bubble pressure at any temperature, also where it lies beyond the table's pressures.
#pragma once

#include <cstdint>
#include <vector>

#include "fluidtab/table.hpp"

namespace fluidtab::exporting {

enum class BubblePlace : std::uint8_t {
    in_table,
    below_table,  ///< the pressure is an estimate
    above_table,  ///< the pressure is an estimate
    none,         ///< above the critical temperature; the pressure is NaN
};

struct BubblePoint {
    double p;  ///< Pa
    BubblePlace place;
};

class BubbleLine {
public:
    explicit BubbleLine(Table table);

    /// T, in K, lies in the table's range.
    BubblePoint at(double T) const;

private:
    struct Node {
        double T;  // K
        double p;  // Pa
    };

    Node nearest(double T) const;
    double estimate(double T) const;

    Table table_;
    std::vector<Node> known_;  // by rising T
};

}  // namespace fluidtab::exporting
