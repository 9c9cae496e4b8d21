#include "fit/mixture/mixture_method.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "fit/mixture/refinement.hpp"
#include "fit/mixture/verification.hpp"
#include "fit/request.hpp"
#include "table/file/info_section.hpp"
#include "table/mixture/mixture_model.hpp"

namespace fluidtab::mixtures {
namespace {

// The default range. Few fluids are still liquid at a third of their critical temperature.
constexpr double default_lowest_pressure = 1e4;  // Pa
constexpr Interval default_reduced_temperatures{0.35, 1.5};

std::string pressures_text(Interval p) {
    return short_text(p.min) + " to " + short_text(p.max) + " Pa";
}

// The pressures that get patches.
Interval pressures_to_cover(const Info& info, const Settings& settings) {
    const double top = settings.top * info.constants.pc;
    if (info.p.min > 0.99 * top) {
        throw RequestError("the pressure range " + pressures_text(info.p) + " lies above " +
                           short_text(top) + " Pa, where a table of " + info.fluid + " ends (" +
                           short_text(settings.top) + " of its critical pressure); start it lower");
    }
    return {info.p.min, std::min(info.p.max, top)};
}

// The default lowest temperature, above any at which the liquid at p splits in two.
double default_T_min(Flasher& flasher, const CriticalPoint& critical, double p,
                     std::vector<std::string>& notes) {
    const auto has_two_liquids = [&](double T) {
        const std::optional<Sample> split = flasher.flash(Held::temperature, {.p = p, .T = T});
        return split && split->phase(Side::vapour).state.rho > critical.rho;
    };
    Interval T{std::max(flasher.info().T.min, default_reduced_temperatures.min * critical.T),
               critical.T};
    if (!has_two_liquids(T.min)) {
        return T.min;
    }
    while (T.max > 1.02 * T.min) {
        const double middle = std::sqrt(T.min * T.max);
        (has_two_liquids(middle) ? T.min : T.max) = middle;
    }
    notes.push_back("the range starts above " + short_text(T.min, 3) +
                    " K, where the source finds two liquids");
    return std::ceil(1.02 * T.max);
}

PropertySet properties_with(PropertySet transport) {
    using enum Property;
    constexpr PropertySet optional{mu, k, sigma, mu_liquid, mu_vapour, k_liquid, k_vapour};
    PropertySet properties = transport;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n);
            !optional.contains(property) && property != Gamma) {
            properties.insert(property);
        }
    }
    for (const Property property : {mu, k}) {
        if (transport.contains_all(
                {of_phase(property, Side::liquid), of_phase(property, Side::vapour)})) {
            properties.insert(property);
        }
    }
    return properties;
}

void add_mixture_details(Info& info, const Flasher& flasher, Interval covered) {
    std::string composition;
    for (const Component& component : flasher.mixture().components) {
        composition += (composition.empty() ? "" : ", ") + component.name + " " +
                       short_text(component.mole_fraction);
    }
    info.details.emplace_back("mole fractions", composition);
    info.details.emplace_back("covered", pressures_text(covered));
    info.details.emplace_back("not covered", info.p.max > covered.max
                                                 ? pressures_text({covered.max, info.p.max}) +
                                                       ", near and above the critical pressure"
                                                 : "nothing in the range");
    std::string missing;
    for (std::size_t n = 0; n < property_count; ++n) {
        if (const auto property = static_cast<Property>(n);
            !info.properties.contains(property) && property != Property::Gamma) {
            missing.append(missing.empty() ? "" : " ").append(name(property));
        }
    }
    info.details.emplace_back("missing", missing.empty() ? "nothing" : missing);
}

void set_extremes(Info& info, const Table& table) {
    constexpr int pressures = 200;
    const Interval covered = covered_pressures(table);
    info.rho = info.s = {};
    for (int n = 0; n <= pressures; ++n) {
        const Pressure p{covered.min * std::pow(covered.max / covered.min, 1.0 * n / pressures)};
        for (const double T : {info.T.min, info.T.max}) {
            const State state = table.at(p, Temperature{T}, PropertySet{Property::rho});
            info.rho = {std::fmin(info.rho.min, state.rho), std::fmax(info.rho.max, state.rho)};
            info.s = {std::fmin(info.s.min, state.s), std::fmax(info.s.max, state.s)};
        }
    }
}

// Writes the patches of every band, and returns a line about each band's grid.
auto fit_bands(Flasher& flasher, Envelope& envelope, const Info& info, const Settings& settings,
               ArchiveWriter& archive) {
    const double ceiling = std::max(1.002 * info.T.max, 1.03 * envelope.hottest_dew_point());
    decltype(info.details) grids;
    for (std::size_t number = 0; number < envelope.bands().size(); ++number) {
        BandSamples band(flasher, envelope, number, settings.native, ceiling, info.constants);
        for (const Layer layer : {Layer::state, Layer::transport}) {
            if (layer == Layer::transport && flasher.transport().empty()) {
                continue;
            }
            const LayerFit fit(band, layer,
                               settings.interpolant == Interpolant::quintic
                                   ? refined_sites(band, layer, settings)
                                   : uniform_sites(band, settings),
                               settings);
            fit.write(archive, section_name(number, layer));
            if (layer == Layer::state) {
                grids.emplace_back("band " + std::to_string(number + 1),
                                   pressures_text(band.outline().p) + ": " + fit.summary());
            }
        }
    }
    grids.emplace_back("flashes", std::to_string(flasher.flashes()) + ", of which " +
                                      std::to_string(flasher.rejected()) + " failed or were false");
    return grids;
}

Table assemble(ArchiveWriter& archive, const Info& info) {
    write_info(archive, info);
    return Table(open_model(archive.finish()));
}

}  // namespace

Table build_table(const MixtureSource& source, const BuildRequest& request) {
    const Settings settings = read_settings(request);
    Flasher flasher(source, request.progress);
    const SourceInfo& model = flasher.info();
    Info info = describe_source(model);
    info.method = method_name;
    info.tolerance = settings.tolerance;
    info.native_pairs = {{Property::p, settings.native}};
    if (request.p) {
        check_pressures(*request.p, model);
    }
    if (request.T) {
        check_temperatures(*request.T, model);
    }

    flasher.stage("finding the critical point");
    const CriticalPoint critical = find_critical_point(flasher);
    info.constants.pc = critical.p;
    info.constants.Tc = critical.T;
    info.constants.rhoc = critical.rho;
    const double top = settings.top * critical.p;
    info.p = request.p.value_or(Interval{std::min(default_lowest_pressure, top / 20), top});
    const Interval covered = pressures_to_cover(info, settings);

    flasher.stage("tracing the bubble and dew lines");
    std::vector<std::string> notes = flasher.mixture().notes;
    const double T_min =
        request.T ? request.T->min : default_T_min(flasher, critical, covered.max, notes);
    Envelope envelope(flasher, critical, covered, T_min, !request.T);
    const double T_max =
        std::max(default_reduced_temperatures.max * critical.T, 1.2 * envelope.hottest_dew_point());
    info.T = request.T.value_or(Interval{envelope.T_min(), std::min(T_max, model.T.max)});
    check_temperatures(info.T, model);

    ArchiveWriter archive;
    write_mixture_outline(archive, flasher.mixture().components, form_of(settings.interpolant),
                          envelope.bands());
    const auto grids = fit_bands(flasher, envelope, info, settings, archive);
    info.properties = properties_with(flasher.transport());
    add_mixture_details(info, flasher, covered);
    info.details.insert(info.details.end(), grids.begin(), grids.end());
    info.rho = info.s = {0, 0};
    set_extremes(info, assemble(archive, info));

    info.accuracy = verify_table(assemble(archive, info), flasher, settings.verification_states,
                                 {.for_builder = true});

    info.accuracy.notes.insert(info.accuracy.notes.end(), notes.begin(), notes.end());
    return assemble(archive, info);
}

Accuracy check_table(const Table& table, const MixtureSource& source, const CheckRequest& request) {
    Flasher flasher(source, request.progress);
    const auto is_same = [](const Component& a, const Component& b) {
        return std::abs(a.mole_fraction - b.mole_fraction) < 1e-9 &&
               std::abs(a.molar_mass / b.molar_mass - 1) < 1e-3;
    };
    if (!std::ranges::equal(components(table), flasher.mixture().components, is_same)) {
        throw RequestError("cannot check the table of " + table.info().fluid + " against " +
                           flasher.info().fluid + ": their compositions differ");
    }
    return verify_table(table, flasher, request.states, {.seed = request.seed});
}

}  // namespace fluidtab::mixtures
