#include "research/plane/seed_points.hpp"

namespace fluidtab::plane {

SeedPoints::SeedPoints(const Archive& archive, Pair native)
    : places_(archive.array<Coordinates>("landmarks.places")),
      zones_(archive.array<Zones>("landmarks.zones", places_.size())),
      scales_(archive.array<KeyScale>("landmarks.scales", state_properties.size())) {
    const std::span<const Keys> all_keys = archive.array<Keys>("landmarks.keys", places_.size());
    for (std::size_t n = 0; n < state_pairs.size(); ++n) {
        const Pair pair = state_pairs[n];
        const std::string section = order_name(pair);
        if (!archive.has(section)) {
            continue;
        }
        std::vector<KdTree::Point> points;
        points.reserve(places_.size());
        for (const std::uint32_t index : archive.array<std::uint32_t>(section, places_.size())) {
            if (index >= places_.size()) {
                throw_malformed(section, "names a landmark that does not exist");
            }
            const Keys& own = all_keys[index];
            const Coordinates by_keys{own[key_index(pair.first)], own[key_index(pair.second)]};
            const Coordinates place = pair == native ? places_[index] : by_keys;
            if (!(distance_squared(place, {0, 0}) < 1e12)) {
                throw_malformed(section, "names a landmark that lies off the table");
            }
            points.push_back(KdTree::point(place, index, zones_[index]));
        }
        trees_[n] = KdTree(std::move(points));
    }
}

}  // namespace fluidtab::plane
