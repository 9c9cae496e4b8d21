#include "table/spline/spline_view.hpp"

#include <algorithm>
#include <cmath>

#include "base/spline_basis.hpp"
#include "table/outputs.hpp"
#include "table/spline/initial_guesses.hpp"

namespace fluidtab {
namespace {

constexpr double last_bounded_x = 0.9;  // 0.99 pc; above it the dome's sides bend too sharply
constexpr std::size_t isotherm_intervals = 64;

core::Array<double> read_coefficients(const Archive& archive, const std::string& name,
                                      const core::Grid<2>& grid, std::size_t channels) {
    const std::size_t nodes =
        core::node_count(grid.axis[0].intervals()) * core::node_count(grid.axis[1].intervals());
    return spline::array_of(archive.array<double>(name, nodes * channels));
}

// A point of one side of the dome: the liquid's rho over u, or the vapour's u over rho.
struct SidePoint {
    double key;
    double value;
    double slope;

    SidePoint(const Saturation& saturation, Side side, double x) {
        const TieLine<Dual> line = saturation.at<1>(x).tie_line<Dual>();
        const SaturatedPhase<Dual>& phase = side == Side::liquid ? line.liquid : line.vapour;
        const Dual rho = 1.0 / phase.v;
        const Dual u = phase.h - line.p * phase.v;
        const auto [by, of] = side == Side::liquid ? std::pair(u, rho) : std::pair(rho, u);
        key = by.value;
        value = of.value;
        slope = of.dx / by.dx;
    }
};

}  // namespace

SplineView::SplineView(const Archive& archive, const Info& info) {
    const double slack = 2 * info.tolerance;
    view_.fluid = info.constants;
    view_.range = {slack, info.p, {info.T.min * (1 - slack), info.T.max * (1 + slack)}};
    if (archive.has("range.reach")) {
        const std::span<const double> reach = archive.array<double>("range.reach", 2);
        view_.range.T = {info.T.min * (1 - std::max(slack, reach[0])),
                         info.T.max * (1 + std::max(slack, reach[1]))};
    }
    view_.T = info.T;
    view_.tolerance = info.tolerance;
    for (std::size_t n = 0; n < property_count; ++n) {
        const auto property = static_cast<Property>(n);
        if (info.properties.contains(property) && !is_phase_property(property) &&
            property != Property::verified) {
            view_.properties.insert(property);
        }
    }

    for (const Pair pair : info.native_pairs) {
        if (pair != pressure_enthalpy && pair != density_energy) {
            throw_malformed("info: pair", "is not a pair of the spline method");
        }
        (pair == pressure_enthalpy ? view_.by_pressure : view_.by_density) =
            read_surface(archive, pair);
    }
    if (info.native_pairs.empty()) {
        throw_malformed("info: pair", "is missing");
    }
    if (archive.has("transport")) {
        view_.transport_grid = read_grid(archive, "transport");
        view_.transport = read_coefficients(archive, "transport", view_.transport_grid, 2);
    }
    if (archive.has("saturation.breaks")) {
        view_.saturation = saturation_.emplace(archive, info);
        view_.liquid_density = bound_side(Side::liquid);
        view_.vapour_energy = bound_side(Side::vapour);
    }
    if (archive.has("saturation.responses")) {
        view_.response_axis = keep(read_axis(archive, "saturation.response_breaks"));
        view_.saturated_responses = spline::array_of(archive.array<double>(
            "saturation.responses", view_.response_axis.intervals() * core::basis_size));
    }
    read_guesses(archive);
}

core::Axis SplineView::keep(spline::Axis axis) { return axes_.emplace_back(std::move(axis)); }

template <class Element>
core::Array<Element> SplineView::keep(const std::vector<Element>& numbers) {
    const Storage& aligned = arrays_.emplace_back(copy_bytes(std::as_bytes(std::span(numbers))));
    return {reinterpret_cast<const Element*>(aligned.bytes.data()), numbers.size()};
}

core::Grid<2> SplineView::read_grid(const Archive& archive, const std::string& name) {
    core::Grid<2> grid;
    for (const int n : {0, 1}) {
        const std::string section = name + (n == 0 ? ".x" : ".y");
        grid.axis[n] = keep(read_axis(archive, section));
        const auto rows =
            archive.array<double>(section + "_basis", grid.axis[n].intervals() * core::basis_size);
        const spline::CompactBasis compact(rows);
        grid.basis[n] = {spline::array_of(rows), keep(compact.middle), keep(compact.outer)};
    }
    return grid;
}

core::Surface SplineView::read_surface(const Archive& archive, Pair pair) {
    const core::Grid<2> grid = read_grid(archive, name(pair));
    const std::size_t cells = grid.axis[0].intervals() * grid.axis[1].intervals();
    return {grid, spline::array_of(archive.array<std::uint8_t>(name(pair) + ".cells", cells)),
            read_coefficients(archive, name(pair) + ".main", grid, core::channel::count),
            read_coefficients(archive, name(pair) + ".heat", grid, 2), pair == pressure_enthalpy};
}

// Hermite's cubic on each interval of the curves, raised by four times its error.
core::UpperBound SplineView::bound_side(Side side) {
    const Saturation& saturation = saturation_.value();
    const std::span<const double> x = saturation.breaks();
    std::vector<double> cubics;
    SidePoint start(saturation, side, x[0]);
    std::vector<double> keys{start.key};
    for (std::size_t n = 1; n < x.size() && x[n] <= last_bounded_x; ++n) {
        const SidePoint end(saturation, side, x[n]);
        const double width = end.key - start.key;
        if (!(width > 0)) {
            break;
        }
        const double chord = (end.value - start.value) / width;
        const double square = (3 * chord - 2 * start.slope - end.slope) / width;
        const double cube = (start.slope + end.slope - 2 * chord) / (width * width);
        double error = 0;
        for (const double share : {0.25, 0.5, 0.75}) {
            const SidePoint probe(saturation, side, std::lerp(x[n - 1], x[n], share));
            const double t = probe.key - start.key;
            error = std::max(
                error,
                std::abs(start.value + t * (start.slope + t * (square + t * cube)) - probe.value));
        }
        cubics.insert(cubics.end(), {start.value + 4 * error + 1e-9 * std::abs(start.value),
                                     start.slope, square, cube});
        keys.push_back(end.key);
        start = end;
    }
    return spline::Axis::valid(keys) ? core::UpperBound{keep(spline::Axis(keys)), keep(cubics)}
                                     : core::UpperBound{};
}

core::GuessTable SplineView::summarise(std::span<const float> values, std::size_t line_size) {
    constexpr std::size_t window = core::GuessTable::window;
    const std::size_t summary_line = ((line_size - 2) / (window * window) + 1) * window;
    std::vector<float> summary;
    for (std::size_t start = 0; start < values.size(); start += line_size) {
        for (std::size_t n = 1; n <= summary_line; ++n) {
            summary.push_back(values[start + std::min(n * window, line_size - 1)]);
        }
    }
    return {spline::array_of(values), keep(summary), summary_line};
}

void SplineView::read_guesses(const Archive& archive) {
    const auto read = [&](const std::string& section, const core::Axis& across,
                          const core::Axis& along, auto make) {
        return summarise(archive.has(section)
                             ? archive.array<float>(section, across.knots.size * along.knots.size)
                             : std::span<const float>(guesses_[section] = make()),
                         along.knots.size);
    };
    if (const core::Surface& surface = view_.by_density; surface.exists() && saturation_) {
        view_.tie_line_guess = read("rho,u.guide.tie", surface.x(), surface.y(),
                                    [&] { return tie_line_guess(view_); });
    }
    for (int n = 0; n < core::inverted_pair_count; ++n) {
        const Pair pair = core::inverted_pair(n);
        if (const core::Route route = route_of(view_, pair); route.surface != nullptr) {
            const Pair native = route.surface->over_pressure ? pressure_enthalpy : density_energy;
            view_.line_guesses[n] =
                read(name(native) + ".guide." + name(pair), route.guess().across,
                     route.guess().along, [&] { return line_guess(view_, pair); });
        }
    }
    if (view_.by_pressure.exists()) {
        const Interval T = view_.T;
        std::vector<double> isotherms;
        for (std::size_t n = 0; n <= isotherm_intervals; ++n) {
            isotherms.push_back(
                T.min * std::pow(T.max / T.min, static_cast<double>(n) / isotherm_intervals));
        }
        if (!spline::Axis::valid(isotherms)) {
            throw_malformed("info: T", "is not a range of temperatures");
        }
        view_.isotherms = keep(spline::Axis(isotherms));
        view_.isotherm_guess = read("p,h.guide.T,s", view_.isotherms, view_.by_pressure.x(),
                                    [&] { return isotherm_guess(view_); });
    }
}

}  // namespace fluidtab
