// A quadtree over the unit square while it grows.
#pragma once

#include <functional>
#include <vector>

#include "research/grid/quadtree_index.hpp"

namespace fluidtab::plane {

class Quadtree {
public:
    struct Cell {
        Coordinates corner{0, 0};
        unsigned level = 0;
        std::size_t children = 0;  ///< the first of four, in the order of (i, j); 0 for a leaf
        std::uint32_t entry = QuadtreeIndex::empty;  ///< of a leaf, for the index

        double size() const { return 1.0 / (1U << level); }
    };

    struct Index {
        std::vector<std::uint32_t> entries;
        std::uint32_t top_level;
    };

    std::size_t size() const { return cells_.size(); }
    Cell& operator[](std::size_t cell) { return cells_[cell]; }
    const Cell& operator[](std::size_t cell) const { return cells_[cell]; }

    /// Appends the leaf's four children.
    void split(std::size_t leaf);

    /// Calls `visit` for each leaf that `place` is in, or within `margin` of its size from.
    void visit_near(Coordinates place, double margin, const std::function<void(std::size_t)>& visit,
                    std::size_t from = 0) const;

    /// It takes at most 4 entries for each cell in the flat array, and 16 more in blocks.
    Index index() const;

private:
    void fill(std::vector<std::uint32_t>& entries, std::size_t cell, std::size_t first,
              std::size_t width, std::size_t stride) const;

    std::vector<Cell> cells_{Cell{}};
};

}  // namespace fluidtab::plane
