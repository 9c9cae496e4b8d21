// Each search against brute force.
#include "methods/subjects.hpp"
#include "research/grid/fit/quadtree.hpp"
#include "research/mesh/fit/delaunay.hpp"
#include "research/mesh/rings.hpp"

namespace fluidtab::test {
namespace {

using plane::Coordinates;
using plane::Zones;
namespace zone = plane::zone;

// Half lie in a cluster, and with `ties` many share a coordinate.
std::vector<plane::Node> scattered(std::size_t count, bool ties, Random& random) {
    std::vector<plane::Node> nodes;
    for (std::size_t n = 0; n < count; ++n) {
        const double size = n % 2 == 0 ? 1 : 0.01;
        const double x = ties ? static_cast<double>(random.below(8)) / 8 : size * random.uniform();
        const Coordinates place{static_cast<float>(x), static_cast<float>(size * random.uniform())};
        nodes.push_back({place, {}, ties ? static_cast<Zones>(1 + random.below(4)) : zone::vapour});
    }
    return nodes;
}

TEST(Search, TheKdTreeFindsTheNearestPointsOfAZone) {
    Random random(1);
    for (const std::size_t count : {0U, 1U, 8U, 9U, 18U, 100U, 777U}) {
        const std::vector<plane::Node> nodes = scattered(count, count != 100, random);
        const plane::KdTree tree = plane::tree_of(nodes);
        for (int trial = 0; trial < 100; ++trial) {
            const Coordinates place{random.uniform(-0.2, 1.2), random.uniform(-0.2, 1.2)};
            const auto zones = static_cast<Zones>(1 + random.below(7));
            std::vector<plane::Neighbour> room(
                1 + random.below(trial % 2 == 0 ? 3 : plane::max_neighbours));
            std::vector<double> expected;
            for (const plane::Node& node : nodes) {
                if ((node.zones & zones) != 0) {
                    expected.push_back(distance_squared(node.place, place));
                }
            }
            std::sort(expected.begin(), expected.end());
            expected.resize(std::min(expected.size(), room.size()));
            std::vector<double> found;
            for (const plane::Neighbour& neighbour : tree.nearest(place, zones, room)) {
                found.push_back(distance_squared(nodes[neighbour.index].place, place));
            }
            ASSERT_EQ(found, expected);

            Zones shared = zone::single_phase;
            for (const plane::Neighbour& neighbour : tree.stencil(place, shared, room)) {
                shared &= nodes[neighbour.index].zones;
            }
            ASSERT_NE(shared, 0);
        }
    }
}

TEST(Search, TheStripsUsuallyAnswerAndAreNeverWrong) {
    Random random(5);
    std::vector<plane::SearchPoint> points;
    points.reserve(300);
    for (std::size_t n = 0; n < 300; ++n) {
        points.push_back(
            plane::KdTree::point({random.uniform(), random.uniform()}, n, zone::vapour));
    }
    const plane::Strips strips(points, 0.1);
    int answered = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Coordinates place{random.uniform(-0.05, 1.05), random.uniform(-0.05, 1.05)};
        std::array<plane::Neighbour, 3> room{};
        if (strips.nearest(place, zone::any, room)) {
            ++answered;
            const auto as_near = [&](const plane::SearchPoint& point) {
                return distance_squared({point.at[0], point.at[1]}, place) <=
                       room[2].distance_squared;
            };
            ASSERT_EQ(std::ranges::count_if(points, as_near), 3);
            ASSERT_TRUE(as_near(points[room[0].index]) && as_near(points[room[1].index]));
        }
    }
    EXPECT_GT(answered, 200);
}

TEST(Search, TheWalkAlongEdgesEndsAtTheNearestNode) {
    Random random(6);
    const std::vector<plane::Node> nodes = scattered(120, false, random);
    std::vector<Coordinates> places(nodes.size());
    std::ranges::transform(nodes, places.begin(), &plane::Node::place);
    const std::vector<plane::Ring> rings =
        plane::make_rings(places, std::vector(places.size(), zone::vapour),
                          std::vector<plane::NodeRecord>(places.size()), plane::triangulate(nodes));
    int answered = 0;
    for (int trial = 0; trial < 400; ++trial) {
        const auto start = static_cast<std::uint32_t>(random.below(places.size()));
        const double reach = start % 2 == 0 ? 0.2 : 0.002;
        const Coordinates place{places[start].x + random.uniform(-reach, reach),
                                places[start].y + random.uniform(-reach, reach)};
        if (const std::uint32_t found = plane::walk(rings, start, place);
            found != plane::no_index) {
            answered += found != start ? 1 : 0;
            const auto distance = [&](Coordinates other) { return distance_squared(other, place); };
            ASSERT_EQ(&places[found], &*std::ranges::min_element(places, {}, distance));
        }
    }
    EXPECT_GT(answered, 150);
}

double turn(Coordinates a, Coordinates b, Coordinates c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

TEST(Search, TheWalkEndsInTheDelaunayTriangleThatHoldsThePlace) {
    Random random(2);
    const std::vector<plane::Node> nodes = scattered(200, false, random);
    std::vector<Coordinates> places(nodes.size());
    std::ranges::transform(nodes, places.begin(), &plane::Node::place);
    std::vector<plane::Triangle> triangles = plane::triangulate(nodes);
    ASSERT_GT(triangles.size(), 350U);
    for (plane::Triangle& triangle : triangles) {
        const auto [a, b, c] = triangle.corners;
        for (const Coordinates other : places) {  // none lies within the circle through the corners
            const auto lift = [&](std::uint32_t n) { return distance_squared(places[n], other); };
            const double within = lift(a) * turn(other, places[b], places[c]) +
                                  lift(b) * turn(other, places[c], places[a]) +
                                  lift(c) * turn(other, places[a], places[b]);
            ASSERT_LT(within / turn(places[a], places[b], places[c]), 1e-12);
        }
        triangle.zones = random.below(10) == 0 ? 0 : triangle.zones;
    }
    for (int trial = 0; trial < 500; ++trial) {
        const double size = trial % 2 == 0 ? 1.1 : 0.011;
        const Coordinates place{size * random.uniform(), size * random.uniform()};
        std::uint32_t expected = plane::no_index;
        for (std::uint32_t n = 0; n < triangles.size(); ++n) {
            const auto [a, b, c] = triangles[n].corners;
            const double first = turn(places[a], places[b], place);
            if (triangles[n].zones != 0 && first * turn(places[b], places[c], place) > 0 &&
                first * turn(places[c], places[a], place) > 0) {
                expected = n;
            }
        }
        const auto start = static_cast<std::uint32_t>(random.below(triangles.size()));
        const plane::TriangleCoordinates found = plane::locate(triangles, places, start, place);
        ASSERT_EQ(found.inside() ? found.triangle : plane::no_index, expected);
    }
}

TEST(Search, TheQuadtreeIndexFindsEachLeafInBoundedMemory) {
    using Index = plane::QuadtreeIndex;
    Random random(3);
    plane::Quadtree tree;
    std::vector<Coordinates> places;
    for (int trial = 0; trial < 30; ++trial) {
        places.push_back({random.uniform(), random.uniform()});
        const std::size_t depth = trial == 0 ? Index::max_depth : random.below(Index::max_depth);
        for (std::size_t leaf = 0; tree[leaf].level < depth;) {
            if (tree[leaf].children == 0) {
                tree.split(leaf);
            }
            tree.visit_near(places.back(), 0, [&](std::size_t cell) { leaf = cell; });
        }
    }
    for (std::uint32_t cell = 0; cell < tree.size(); ++cell) {
        tree[cell].entry = Index::leaf(tree[cell].level, Index::one_for_all, cell);
    }
    const plane::Quadtree::Index built = tree.index();
    EXPECT_LE(built.entries.size(), 20 * tree.size());  // a flat array would have 4^24
    for (int trial = 0; trial < 600; ++trial) {
        const Coordinates centre = places[random.below(places.size())];
        const double reach = random.log_uniform(1e-8, 1);
        const Coordinates place{centre.x * (1 - reach * random.uniform()),
                                centre.y * (1 - reach * random.uniform())};
        std::size_t expected = 0;  // children come after their parents
        for (std::size_t cell = 0; cell < tree.size(); ++cell) {
            const auto [x, y] = tree[cell].corner;
            const double size = tree[cell].size();
            expected = place.x >= x && place.x < x + size && place.y >= y && place.y < y + size
                           ? cell
                           : expected;
        }
        ASSERT_EQ((Index{built.entries, built.top_level}.find(place)), tree[expected].entry);
    }
}

TEST(Search, AUniformTableIsBilinearInTheCellThatHoldsTheState) {
    const Table table =
        table_of("uniform", "p,T", dense_gas, 1e-2, {{"nodes", "5x7"}, {"axes", "linear"}});
    const ReferenceStates reference(cubic_co2());
    Random random(4);
    for (int trial = 0; trial < 40; ++trial) {
        const double pressure = random.uniform(2e6, 6e6);
        const double temperature = random.uniform(330, 450);
        double expected = 0;
        for (int i = 0; i < 5; ++i) {
            for (int j = 0; j < 7; ++j) {
                const double hat = std::max(1 - std::abs((pressure - 2e6) / 1e6 - i), 0.0) *
                                   std::max(1 - std::abs((temperature - 330) / 20 - j), 0.0);
                expected +=
                    hat > 0 ? hat * reference.at_pressure(2e6 + 1e6 * i, 330 + 20 * j).rho : 0;
            }
        }
        ASSERT_NEAR(table.at(Pressure{pressure}, Temperature{temperature}).rho, expected,
                    1e-12 * expected);
    }
}

}  // namespace
}  // namespace fluidtab::test
