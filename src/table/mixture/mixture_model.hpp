// The table of a mixture of fixed composition. layout.hpp says what it stores.
#pragma once

#include <vector>

#include "fluidtab/mixture.hpp"
#include "table/mixture/band.hpp"
#include "table/model.hpp"

namespace fluidtab {

class MixtureModel final : public Model {
public:
    /// Throws FileError.
    MixtureModel(Archive contents, Info description);

    bool accepts(Pair pair) const noexcept override;
    Status solve(const Query& query, Needs needs, Phase hint,
                 LocalState& state) const noexcept override;
    std::size_t eval(const Batch& batch) const noexcept override;

    std::span<const Component> components() const noexcept { return components_; }
    Interval covered() const noexcept {
        return {bands_.front().outline().p.min, bands_.back().outline().p.max};
    }
    /// As phase_compositions(), for spans of the right length.
    Status compositions(const Query& query, std::span<double> liquid, std::span<double> vapour,
                        Options options) const noexcept;

private:
    Status locate(const Query& query, mixtures::LocatedState& location) const noexcept;
    Status locate_on_isobar(double p, Property property, double value,
                            mixtures::LocatedState& location) const noexcept;
    Status locate_on_isotherm(double T, Value quality,
                              mixtures::LocatedState& location) const noexcept;
    /// The state that a look-up with this status answered, or continued from.
    bool locate_answered(const Query& query, Status status,
                         mixtures::LocatedState& location) const noexcept;

    std::vector<Component> components_;
    std::vector<double> overall_;
    std::vector<mixtures::Band> bands_;
};

/// The sections that say what the mixture is, and where its bands lie.
void write_mixture_outline(ArchiveWriter& archive, std::span<const Component> components,
                           mixtures::Form form, std::span<const mixtures::BandOutline> bands);

}  // namespace fluidtab
