#include "research/grid/fit/quadtree.hpp"

namespace fluidtab::plane {

void Quadtree::split(std::size_t leaf) {
    cells_[leaf].children = cells_.size();
    const Cell parent = cells_[leaf];
    const double half = parent.size() / 2;
    for (const double dx : {0.0, half}) {
        for (const double dy : {0.0, half}) {
            cells_.push_back({{parent.corner.x + dx, parent.corner.y + dy}, parent.level + 1});
        }
    }
}

void Quadtree::visit_near(Coordinates place, double margin,
                          const std::function<void(std::size_t)>& visit, std::size_t from) const {
    const Cell& cell = cells_[from];
    const double size = cell.size();
    if (std::max(std::abs(place.x - cell.corner.x - size / 2),
                 std::abs(place.y - cell.corner.y - size / 2)) > (0.5 + margin) * size) {
        return;
    }
    if (cell.children == 0) {
        visit(from);
        return;
    }
    for (std::size_t n = 0; n < 4; ++n) {
        visit_near(place, margin, visit, cell.children + n);
    }
}

// Fills a square of `width` entries a side, in an array whose rows are `stride` long.
void Quadtree::fill(std::vector<std::uint32_t>& entries, std::size_t cell, std::size_t first,
                    std::size_t width, std::size_t stride) const {
    const std::size_t children = cells_[cell].children;
    if (children == 0) {
        for (std::size_t i = 0; i < width; ++i) {
            std::fill_n(&entries[first + i * stride], width, cells_[cell].entry);
        }
    } else if (width > 1) {
        const std::size_t half = width / 2;
        for (std::size_t n = 0; n < 4; ++n) {
            fill(entries, children + n, first + (n / 2 * stride + n % 2) * half, half, stride);
        }
    } else {
        constexpr std::size_t side = std::size_t{1} << QuadtreeIndex::block_levels;
        const std::size_t block = entries.size();
        entries[first] = QuadtreeIndex::block_flag + static_cast<std::uint32_t>(block);
        entries.resize(block + side * side);
        fill(entries, cell, block, side, side);
    }
}

Quadtree::Index Quadtree::index() const {
    const unsigned depth = std::ranges::max(cells_, {}, &Cell::level).level;
    Index index{{}, 0};
    while (index.top_level < std::min(depth, QuadtreeIndex::max_top_level) &&
           std::size_t{1} << 2 * index.top_level <= cells_.size()) {
        ++index.top_level;
    }
    const std::size_t side = std::size_t{1} << index.top_level;
    index.entries.resize(side * side);
    fill(index.entries, 0, 0, side, side);
    return index;
}

}  // namespace fluidtab::plane
