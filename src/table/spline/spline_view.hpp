// Makes the core's view of a default table's file, and keeps what the file does not hold.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "fluidtab/core/view.hpp"
#include "fluidtab/source.hpp"
#include "table/saturation.hpp"

namespace fluidtab {

class SplineView {
public:
    /// The archive must outlive it. Throws FileError.
    SplineView(const Archive& archive, const Info& info);
    SplineView(const SplineView&) = delete;
    SplineView& operator=(const SplineView&) = delete;

    const core::View& view() const noexcept { return view_; }

    /// The initial guesses that the file lacks, by section. Storing them makes it quicker to open.
    const std::map<std::string, std::vector<float>>& made_guesses() const noexcept {
        return guesses_;
    }

private:
    core::Axis keep(spline::Axis axis);
    template <class Element>
    core::Array<Element> keep(const std::vector<Element>& numbers);
    core::GuessTable summarise(std::span<const float> values, std::size_t line_size);
    core::Grid<2> read_grid(const Archive& archive, const std::string& name);
    core::Surface read_surface(const Archive& archive, Pair pair);
    core::UpperBound bound_side(Side side);
    void read_guesses(const Archive& archive);

    core::View view_;
    std::optional<Saturation> saturation_;
    std::vector<spline::Axis> axes_;
    std::vector<Storage> arrays_;
    std::map<std::string, std::vector<float>> guesses_;
};

}  // namespace fluidtab
