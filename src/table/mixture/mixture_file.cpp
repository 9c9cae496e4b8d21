// The sections "mixture.*" of a table's file.
#include <algorithm>
#include <utility>

#include "fluidtab/mixture_source.hpp"
#include "table/mixture/mixture_model.hpp"

namespace fluidtab {
namespace {

constexpr std::size_t max_bands = 16;

std::vector<Component> read_components(const Archive& archive) {
    const auto fractions = archive.array<double>("mixture.fractions");
    const auto masses = archive.array<double>("mixture.molar_masses", fractions.size());
    const auto text = archive.array<char>("mixture.names");
    if (fractions.size() < 2 || fractions.size() > max_components ||
        std::cmp_not_equal(std::count(text.begin(), text.end(), '\0'), fractions.size())) {
        throw_malformed("mixture.names", "does not name each of 2 to 50 components");
    }
    std::vector<Component> components;
    auto start = text.begin();
    for (std::size_t n = 0; n < fractions.size(); ++n) {
        const auto end = std::find(start, text.end(), '\0');
        components.push_back({{start, end}, fractions[n], masses[n]});
        start = end + 1;
    }
    return components;
}

}  // namespace

void write_mixture_outline(ArchiveWriter& archive, std::span<const Component> components,
                           mixtures::Form form, std::span<const mixtures::BandOutline> bands) {
    std::string names;
    std::vector<double> fractions;
    std::vector<double> masses;
    for (const Component& component : components) {
        names.append(component.name, 0, component.name.find('\0')).push_back('\0');
        fractions.push_back(component.mole_fraction);
        masses.push_back(component.molar_mass);
    }
    std::vector<double> pressures{bands.front().p.min};
    std::vector<mixtures::Region> first_regions;
    for (const mixtures::BandOutline& band : bands) {
        pressures.push_back(band.p.max);
        first_regions.push_back(band.first);
    }
    archive.put("mixture.names", names);
    archive.put("mixture.fractions", fractions);
    archive.put("mixture.molar_masses", masses);
    archive.put("mixture.form", std::array{form});
    archive.put("mixture.pressures", pressures);
    archive.put("mixture.regions", first_regions);
}

MixtureModel::MixtureModel(Archive contents, Info description)
    : Model(std::move(contents), std::move(description)), components_(read_components(archive())) {
    for (const Component& component : components_) {
        overall_.push_back(component.mole_fraction);
    }
    const auto form = archive().array<mixtures::Form>("mixture.form", 1)[0];
    if (form > mixtures::Form::hermite) {
        throw_malformed("mixture.form", "names an unknown kind of spline");
    }
    const auto first_regions = archive().array<mixtures::Region>("mixture.regions");
    if (first_regions.empty() || first_regions.size() > max_bands) {
        throw_malformed("mixture.regions", "has the wrong length");
    }
    const auto pressures = archive().array<double>("mixture.pressures", first_regions.size() + 1);
    const double pc = info().constants.pc;
    if (!spline::Axis::valid(pressures) || !(pressures.front() > 0 && pressures.back() < pc)) {
        throw_malformed("mixture.pressures", "does not rise from zero to the critical pressure");
    }
    for (std::size_t n = 0; n < first_regions.size(); ++n) {
        if (first_regions[n] > mixtures::Region::vapour) {
            throw_malformed("mixture.regions", "names an unknown region");
        }
        const mixtures::BandOutline outline{{pressures[n], pressures[n + 1]}, first_regions[n]};
        bands_.emplace_back(archive(), n, outline, form, components_.size(), pc);
    }
}

}  // namespace fluidtab
