#include "table/spline/guide.hpp"

#include <array>

#include "spline/layout.hpp"

namespace fluidtab {

Guide::Guide(const Archive& archive, const std::string& name, const spline::Axis& across,
             const spline::Axis& along)
    : across_(&across),
      along_(&along),
      line_size_(along.breaks().size()),
      values_(archive.array<float>(name, across.breaks().size() * line_size_).data()) {}

void Guide::search(const spline::Place* across, const double* targets, std::size_t count,
                   spline::Place* along) const noexcept {
    struct Search {
        const float* corner;
        float fraction;
        float target;
    };
    std::array<Search, spline::block_size> searches;
    for (std::size_t n = 0; n < count; ++n) {
        searches[n] = {values_ + across[n].interval * line_size_,
                       static_cast<float>(across[n].offset / across_->width(across[n].interval)),
                       static_cast<float>(targets[n])};
    }
    const auto value_at = [far = line_size_](const Search& search, std::size_t step) {
        const float near = search.corner[step];
        return near + search.fraction * (search.corner[far + step] - near);
    };

    // All searches take each step together, without a branch, so their loads overlap.
    for (std::size_t left = along_->intervals(); left > 1; left -= left / 2) {
        const std::size_t half = left / 2;
        for (std::size_t n = 0; n < count; ++n) {
            Search& search = searches[n];
            search.corner +=
                half * static_cast<std::size_t>(value_at(search, half) <= search.target);
        }
    }

    for (std::size_t n = 0; n < count; ++n) {
        const Search& search = searches[n];
        const auto interval =
            static_cast<std::uint32_t>(search.corner - values_ - across[n].interval * line_size_);
        const float start = value_at(search, 0);
        const float t = (search.target - start) / (value_at(search, 1) - start);
        along[n] = {interval, std::min(1.0F, std::max(0.0F, t)) * along_->width(interval)};
    }
}

}  // namespace fluidtab
