// States at known places, which can be searched in the plane of any pair. They are the nodes of a
// mesh, and for every method the starts of inversions.
#pragma once

#include "research/plane/kd_tree.hpp"

namespace fluidtab::plane {

/// Maps a property's values among the seed points to keys from 0 to 1.
struct KeyScale {
    double origin;
    double factor;
    std::uint64_t logarithmic;

    double key(double value) const {
        return ((logarithmic != 0 ? std::log(value) : value) - origin) * factor;
    }
    Dual key(Dual of) const {
        return chain(key(of.value), logarithmic != 0 ? factor / of.value : factor, of);
    }
};

/// One for each of state_properties.
using Keys = std::array<float, state_properties.size()>;

class SeedPoints {
public:
    /// Reads the sections "landmarks.*", which must outlive it. Throws FileError.
    SeedPoints(const Archive& archive, Pair native);

    /// The section that holds the seed points' numbers in the order of this pair's tree.
    static std::string order_name(Pair pair) { return "landmarks." + name(pair); }

    std::span<const Coordinates> places() const noexcept { return places_; }
    std::span<const Zones> zones() const noexcept { return zones_; }

    /// Null if the file has none. The native pair's is searched by place, the others by keys().
    const KdTree* tree(Pair pair) const noexcept {
        const std::size_t n = pair_index(pair);
        return n < trees_.size() && !trees_[n].empty() ? &trees_[n] : nullptr;
    }
    const KeyScale& scale(Property property) const noexcept { return scales_[key_index(property)]; }
    Coordinates keys(const Query& query) const noexcept {
        return {scale(query.pair.first).key(query.first),
                scale(query.pair.second).key(query.second)};
    }

private:
    std::span<const Coordinates> places_;
    std::span<const Zones> zones_;
    std::span<const KeyScale> scales_;
    std::array<KdTree, state_pairs.size()> trees_;
};

}  // namespace fluidtab::plane
