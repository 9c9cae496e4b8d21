#include "research/plane/fit/seed_point_writer.hpp"

namespace fluidtab::plane {

std::vector<std::vector<Coordinates>> write_seed_points(ArchiveWriter& archive,
                                                        const Layout& layout,
                                                        std::span<const Node> nodes,
                                                        std::span<const Pair> pairs,
                                                        bool logarithmic) {
    constexpr std::size_t key_count = state_properties.size();
    std::array<KeyScale, key_count> scales{};
    for (std::size_t n = 0; n < key_count; ++n) {
        const bool positive = n == key_index(Property::p) || n == key_index(Property::rho);
        scales[n] = {0, 1, logarithmic && positive};
    }
    std::vector<Coordinates> places;
    std::vector<Zones> zones;
    std::vector<std::array<double, key_count>> values(nodes.size());
    std::array<Interval, key_count> spans;
    for (const Node& node : nodes) {
        LocalState state;
        layout.decode(layout.query(node.place), {node.values}, main_channels, state);
        for (std::size_t n = 0; n < key_count; ++n) {
            const double key = scales[n].key((state.*member_of(state_properties[n])).value);
            values[places.size()][n] = key;
            spans[n] = {std::fmin(spans[n].min, key), std::fmax(spans[n].max, key)};
        }
        places.push_back(node.place);
        zones.push_back(node.zones);
    }

    std::vector<Keys> keys(nodes.size());
    for (std::size_t n = 0; n < key_count; ++n) {
        if (spans[n].min < spans[n].max) {
            scales[n].origin = spans[n].min;
            scales[n].factor = 1 / (spans[n].max - spans[n].min);
        }
        for (std::size_t index = 0; index < nodes.size(); ++index) {
            const double key = (values[index][n] - scales[n].origin) * scales[n].factor;
            keys[index][n] = std::isfinite(key) ? static_cast<float>(key) : 0;
        }
    }
    archive.put("landmarks.places", places);
    archive.put("landmarks.zones", zones);
    archive.put("landmarks.scales", scales);
    archive.put("landmarks.keys", keys);

    std::vector<std::vector<Coordinates>> planes;
    for (const Pair pair : pairs) {
        std::vector<Coordinates>& own = planes.emplace_back();
        std::vector<KdTree::Point> points;
        for (std::size_t index = 0; index < nodes.size(); ++index) {
            const Coordinates by_keys{keys[index][key_index(pair.first)],
                                      keys[index][key_index(pair.second)]};
            own.push_back(pair == layout.pair() ? places[index] : by_keys);
            points.push_back(KdTree::point(own.back(), index, 0));
        }
        std::vector<std::uint32_t> order;
        for (const KdTree::Point& point : KdTree::arranged(std::move(points))) {
            order.push_back(point.index);
        }
        archive.put(SeedPoints::order_name(pair), order);
    }
    return planes;
}

}  // namespace fluidtab::plane
