#include "research/plane/strips.hpp"

namespace fluidtab::plane {
namespace {

using Shortlist = std::array<Floats, Strips::most_neighbours + 1>;  // rising, in each lane

constexpr std::size_t window_size = 8;
constexpr std::size_t buckets_per_point = 2;
constexpr float far_off = 1e9F;
constexpr std::int32_t slot_bits = 31;  // of a squared distance, which name the candidate instead

std::size_t slot_of(float key) { return std::bit_cast<std::int32_t>(key) & slot_bits; }

inline void put_in_order(Floats& low, Floats& high) {
    const Floats least = low < high ? low : high;
    high = low > high ? low : high;
    low = least;
}

// Each lane keeps the least of its own and another lane's: a bitonic merge.
template <int Flip>
inline void merge_lanes(Shortlist& list) {
    const Shortlist old = list;
    for (std::size_t n = 0; n < 4; ++n) {
        const Floats from = old[3 - n];
        Floats other{from[0 ^ Flip], from[1 ^ Flip], from[2 ^ Flip], from[3 ^ Flip]};
        put_in_order(list[n], other);
    }
    put_in_order(list[0], list[2]);
    put_in_order(list[1], list[3]);
    put_in_order(list[0], list[1]);
    put_in_order(list[2], list[3]);
}

}  // namespace

Strips::Strips(std::vector<SearchPoint> points, double height) {
    const auto along = [](std::size_t axis) {
        return [axis](const SearchPoint& point) { return point.at[axis]; };
    };
    const auto [left, right] = std::ranges::minmax(points, {}, along(0));
    const auto [bottom, top] = std::ranges::minmax(points, {}, along(1));
    origin_ = {left.at[0], bottom.at[1]};
    const Coordinates size{right.at[0] - origin_.x, top.at[1] - origin_.y};
    if (!(size.x > 0 && size.y > 0)) {
        return;
    }
    strips_ = index_below(size.y / height, points.size() / window_size + 1) + 1;
    buckets_ = buckets_per_point * points.size() / strips_;
    height_ = size.y / static_cast<double>(strips_);
    rate_ = {static_cast<double>(buckets_) / size.x, 1 / height_};

    std::vector<std::vector<SearchPoint>> strips(strips_ + 2);
    for (const SearchPoint& point : points) {
        strips[1 + index_below((point.at[1] - origin_.y) * rate_.y, strips_)].push_back(point);
    }
    const auto pad = [&](float x) {
        xs_.resize(xs_.size() + window_size / 2 + 1, x);
        ys_.resize(xs_.size());
        tags_.resize(xs_.size());
    };
    for (std::vector<SearchPoint>& strip : strips) {
        std::ranges::stable_sort(strip, {}, along(0));
        pad(-far_off);
        for (std::size_t bucket = 0, passed = 0; bucket < buckets_; ++bucket) {
            const double middle = origin_.x + (static_cast<double>(bucket) + 0.5) / rate_.x;
            while (passed < strip.size() && strip[passed].at[0] < middle) {
                ++passed;
            }
            windows_.push_back(static_cast<std::uint32_t>(xs_.size() + passed - window_size / 2));
        }
        for (const SearchPoint& point : strip) {
            xs_.push_back(point.at[0]);
            ys_.push_back(point.at[1]);
            tags_.push_back(8 * point.index + (point.zones & zone::any));
        }
        pad(far_off);
    }
}

// The squared distances of four candidates, with their slots in the lowest bits.
inline Floats Strips::keys_of(std::size_t first, float x, float y,
                              std::int32_t slot) const noexcept {
    const Floats dx = floats_at(&xs_[first]) - x;
    const Floats dy = floats_at(&ys_[first]) - y;
    const Floats squared = dx * dx + (dy * dy + 1e-30F);  // never subnormal
    return std::bit_cast<Floats>((std::bit_cast<Words>(squared) & ~slot_bits) |
                                 (Words{0, 1, 2, 3} + slot));
}

inline Neighbour Strips::neighbour(std::size_t at, const Coordinates& place) const noexcept {
    return {distance_squared({xs_[at], ys_[at]}, place), tags_[at] / 8,
            static_cast<Zones>(tags_[at] % 8)};
}

// Four candidates from each of the two nearest strips.
bool Strips::nearby(const Coordinates& place, Zones zones, Neighbour& found) const noexcept {
    if (!covers(place)) {
        return false;
    }
    const std::size_t lower = index_below((place.y - origin_.y) * rate_.y + 0.5, strips_ + 1);
    const std::size_t bucket = index_below((place.x - origin_.x) * rate_.x, buckets_);
    const std::array<std::size_t, 2> firsts{windows_[lower * buckets_ + bucket] + 2,
                                            windows_[(lower + 1) * buckets_ + bucket] + 2};
    const auto x = static_cast<float>(place.x);
    const auto y = static_cast<float>(place.y);
    Floats keys = keys_of(firsts[0], x, y, 0);
    Floats others = keys_of(firsts[1], x, y, 4);
    put_in_order(keys, others);
    const std::size_t slot =
        slot_of(std::min(std::min(keys[0], keys[1]), std::min(keys[2], keys[3])));
    found = neighbour(firsts[slot / 4] + slot % 4, place);
    return 2 * found.distance_squared < height_ * height_ && (found.zones & zones) != 0;
}

bool Strips::nearest(const Coordinates& place, Zones zones,
                     std::span<Neighbour> room) const noexcept {
    if (!covers(place) || room.size() > most_neighbours) {
        return false;
    }
    const std::size_t strip = index_below((place.y - origin_.y) * rate_.y, strips_);
    const std::size_t bucket = index_below((place.x - origin_.x) * rate_.x, buckets_);
    const auto x = static_cast<float>(place.x);
    const auto y = static_cast<float>(place.y);

    // No point but the candidates is closer than `clear`.
    const double middle = origin_.y + (static_cast<double>(strip) + 0.5) * height_;
    auto clear = static_cast<float>(1.5 * height_ - std::abs(place.y - middle));
    std::array<std::uint32_t, 4> firsts{};
    Shortlist list{};
#pragma GCC unroll 6
    for (std::int32_t group = 0; group < 6; ++group) {
        const std::uint32_t first = windows_[(strip + group / 2) * buckets_ + bucket];
        firsts[group / 2] = first;
        clear = std::min(clear, group % 2 == 0 ? x - xs_[first - 1] : xs_[first + window_size] - x);
        Floats keys = keys_of(first + group % 2 * 4, x, y, 4 * group);
#pragma GCC unroll 4
        for (std::int32_t n = 0; n < 4; ++n) {
            if (n < group) {
                put_in_order(list[n], keys);
            } else if (n == group) {
                list[n] = keys;
            }
        }
    }
    merge_lanes<1>(list);
    merge_lanes<2>(list);

    const std::array keys{list[0][0], list[1][0], list[2][0], list[3][0]};
    // Floats blur a distance by less than this margin.
    const double bound = std::min(clear, std::sqrt(keys[room.size()])) * (1 - 1e-5) - 5e-7;
    bool certain = bound > 0;
    for (std::size_t n = 0; n < room.size(); ++n) {
        const std::size_t slot = slot_of(keys[n]);
        room[n] = neighbour(firsts[slot / window_size] + slot % window_size, place);
        certain =
            certain && room[n].distance_squared < bound * bound && (room[n].zones & zones) != 0;
    }
    return certain;
}

}  // namespace fluidtab::plane
