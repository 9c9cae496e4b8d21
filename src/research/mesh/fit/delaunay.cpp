#include "research/mesh/fit/delaunay.hpp"

#include <algorithm>
#include <cstdio>
#include <memory>

#include "fluidtab/error.hpp"

extern "C" {
#include <libqhull_r/qhull_ra.h>
}

namespace fluidtab::plane {
namespace {

using Corners = std::array<std::uint32_t, 3>;

// One run of Qhull, with its messages kept off the terminal.
class Qhull {
public:
    explicit Qhull(std::vector<double>& coordinates) : messages_(std::fopen("/dev/null", "w")) {
        // Delaunay, scaled, with triangles for cocircular points and no fear of wide merges.
        std::string options = "qhull d Qbb Qc Qz Qt Q12";
        qh_zero(qh_.get(), messages_);
        status_ = qh_new_qhull(qh_.get(), 2, static_cast<int>(coordinates.size() / 2),
                               coordinates.data(), False, options.data(), nullptr, messages_);
    }
    Qhull(const Qhull&) = delete;
    Qhull& operator=(const Qhull&) = delete;
    ~Qhull() {
        int blocks = 0;
        int bytes = 0;
        qh_freeqhull(qh_.get(), False);
        qh_memfreeshort(qh_.get(), &blocks, &bytes);
        if (messages_ != nullptr) {
            std::fclose(messages_);
        }
    }

    std::vector<Corners> triangles(const std::vector<std::uint32_t>& numbers) const {
        if (status_ == qh_ERRmem) {
            throw std::bad_alloc();
        }
        std::vector<Corners> all;
        for (const facetT* facet = status_ == qh_ERRnone ? qh_->facet_list : nullptr;
             facet != nullptr && facet->next != nullptr; facet = facet->next) {
            if (facet->upperdelaunay == 0U) {
                Corners& corners = all.emplace_back();
                for (std::size_t n = 0; n < 3; ++n) {
                    const auto* vertex = SETelemt_(facet->vertices, n, vertexT);
                    corners[n] = numbers.at(qh_pointid(qh_.get(), vertex->point));
                }
                std::ranges::sort(corners);
            }
        }
        std::ranges::sort(all);
        return all;
    }

private:
    std::unique_ptr<qhT> qh_ = std::make_unique<qhT>();
    std::FILE* messages_;
    int status_;
};

// Round-off makes slivers of the nodes on a straight edge.
bool is_flat(Coordinates a, Coordinates b, Coordinates c) {
    const double area = std::abs((b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x));
    const double longest =
        std::max({distance_squared(a, b), distance_squared(b, c), distance_squared(a, c)});
    return area < 1e-11 * std::sqrt(longest);
}

void link_neighbours(std::vector<Triangle>& triangles) {
    std::vector<std::array<std::uint32_t, 4>> edges;  // two nodes, a triangle, the third corner
    for (std::uint32_t index = 0; index < triangles.size(); ++index) {
        const Corners& corners = triangles[index].corners;
        for (std::uint32_t n = 0; n < 3; ++n) {
            edges.push_back({corners[n == 0 ? 1 : 0], corners[n == 2 ? 1 : 2], index, n});
        }
    }
    std::ranges::sort(edges);
    for (std::size_t n = 1; n < edges.size(); ++n) {
        const auto& one = edges[n - 1];
        const auto& other = edges[n];
        if (one[0] == other[0] && one[1] == other[1]) {
            triangles[one[2]].across[one[3]] = other[2];
            triangles[other[2]].across[other[3]] = one[2];
        }
    }
}

}  // namespace

std::vector<Triangle> triangulate(std::span<const Node> nodes) {
    std::vector<Triangle> triangles;
    for (const Zones zones : {zone::single_phase, zone::two_phase}) {
        std::vector<std::uint32_t> numbers;
        std::vector<double> coordinates;
        for (std::uint32_t n = 0; n < nodes.size(); ++n) {
            if ((nodes[n].zones & zones) != 0) {
                numbers.push_back(n);
                coordinates.insert(coordinates.end(), {nodes[n].place.x, nodes[n].place.y});
            }
        }
        if (numbers.size() < 3) {
            continue;
        }
        for (const auto& [a, b, c] : Qhull(coordinates).triangles(numbers)) {
            if (!is_flat(nodes[a].place, nodes[b].place, nodes[c].place)) {
                const Zones shared = nodes[a].zones & nodes[b].zones & nodes[c].zones;
                triangles.push_back({{a, b, c}, {no_index, no_index, no_index}, shared});
            }
        }
    }
    link_neighbours(triangles);
    return triangles;
}

}  // namespace fluidtab::plane
