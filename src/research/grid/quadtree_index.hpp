// Finds the leaf of a quadtree with no search. A flat array names the leaf of every cell on one
// level. Where the tree goes deeper, it names a block of 8 x 8 finer entries instead, and so on.
#pragma once

#include <span>

#include "research/plane/interpolant.hpp"

namespace fluidtab::plane {

struct QuadtreeIndex {
    static constexpr unsigned max_depth = 24;
    static constexpr unsigned max_top_level = 9;  ///< a flat array of 1 MiB
    static constexpr unsigned block_levels = 3;

    /// Which patches a leaf has. Over (p,T), the saturation line may give it two.
    enum Sides : std::uint32_t { one_for_all, liquid_only, vapour_only, liquid_then_vapour };

    /// An entry is a leaf, `empty`, or block_flag plus the start of a block.
    static constexpr std::uint32_t block_flag = 1U << 31;
    static constexpr std::uint32_t empty = block_flag - 1;
    static constexpr std::uint32_t leaf(unsigned level, Sides sides, std::uint32_t patch) {
        return level << 26 | static_cast<std::uint32_t>(sides) << 24 | patch;
    }
    static constexpr unsigned level_of(std::uint32_t entry) { return entry >> 26; }
    static constexpr Sides sides_of(std::uint32_t entry) { return Sides{entry >> 24 & 3}; }
    static constexpr std::uint32_t patch_of(std::uint32_t entry) { return entry & 0xffffff; }

    /// Whether the entries name only their own blocks, and only this many patches.
    bool valid(std::size_t patches) const noexcept {
        const auto sound = [&](std::uint32_t entry) {
            const std::size_t own = sides_of(entry) == liquid_then_vapour ? 2 : 1;
            return entry >= block_flag
                       ? entry - block_flag + (std::size_t{1} << 2 * block_levels) <= entries.size()
                       : entry == empty ||
                             (level_of(entry) <= max_depth && patch_of(entry) + own <= patches);
        };
        return top_level <= max_top_level && entries.size() >= std::size_t{1} << 2 * top_level &&
               std::ranges::all_of(entries, sound);
    }

    /// The entry of the leaf at `place`. Its level is above max_depth if there is none.
    std::uint32_t find(Coordinates place) const noexcept {
        constexpr unsigned bits = 30;
        constexpr std::size_t cells = std::size_t{1} << bits;
        constexpr std::size_t mask = (1U << block_levels) - 1;
        const std::size_t i = index_below(place.x * cells, cells);
        const std::size_t j = index_below(place.y * cells, cells);
        unsigned shift = bits - top_level;
        std::uint32_t entry = entries[(i >> shift << top_level) + (j >> shift)];
        while (entry >= block_flag && shift >= block_levels) {
            shift -= block_levels;
            const std::size_t at =
                entry - block_flag + ((i >> shift & mask) << block_levels) + (j >> shift & mask);
            entry = entries[at];
        }
        return entry;
    }

    std::span<const std::uint32_t> entries;  ///< the 4^top_level of the flat array, then blocks
    unsigned top_level;
};

}  // namespace fluidtab::plane
