// The spline of the steam paper: quadratic along both axes, through piecewise evenly spaced nodes,
// with its knots halfway between them.
#include "research/grid/fit/boundary_refit.hpp"
#include "research/grid/fit/grid_methods.hpp"
#include "research/grid/grid_interpolants.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t even_stretches = 12;
constexpr std::size_t max_stretches = 24;

// Where the paper gives the slope at an end, this takes one more value, within the end's piece.
LatticeAxis quadratic_axis(const std::vector<double>& nodes) {
    LatticeAxis axis{{0}, nodes};
    for (std::size_t n = 1; n < nodes.size(); ++n) {
        axis.breaks.push_back((nodes[n - 1] + nodes[n]) / 2);
    }
    axis.sites.insert(axis.sites.end() - 1, (axis.breaks.back() + 1) / 2);
    axis.sites.insert(axis.sites.begin() + 1, axis.breaks[1] / 2);
    axis.breaks.push_back(1);
    return axis;
}

// Turns values at the sites of one axis into coefficients of B-splines. Site n lies in piece
// n - 1, so the equations are tridiagonal, and the two end coefficients are the end values.
void solve_lines(const LatticeAxis& axis, std::size_t stride, std::size_t line_stride,
                 std::vector<Channels>& net) {
    const spline::Axis knots(axis.breaks);
    const std::size_t count = axis.sites.size();
    const auto subtract = [&](std::size_t site, double factor, std::size_t other, double divisor) {
        for (std::size_t line = 0; line < net.size() / count; ++line) {
            Channels* values = &net[line * line_stride];
            for (std::size_t n = 0; n < all_channels; ++n) {
                double& value = values[site * stride][n];
                value = (value - factor * values[other * stride][n]) / divisor;
            }
        }
    };
    std::vector<double> upper(count);
    for (std::size_t site = 1; site + 1 < count; ++site) {
        const auto [left, own, right] =
            quadratic_weights(knots, knots.locate(axis.sites[site])).value;
        const double pivot = own - left * upper[site - 1];
        upper[site] = right / pivot;
        subtract(site, left, site - 1, pivot);
    }
    for (std::size_t site = count - 2; site > 0; --site) {
        subtract(site, upper[site], site + 1, 1);
    }
}

void write_biquadratic(DomainSampler& domain, const std::array<LatticeAxis, 2>& axes,
                       std::vector<Layer>& layers, const std::vector<Sample>& boundary) {
    ArchiveWriter& archive = domain.job().archive;
    const auto put_knots = [&](const std::string& section, std::vector<double> knots, Interval to) {
        for (double& knot : knots) {
            knot = std::lerp(to.min, to.max, knot);
        }
        if (!spline::Axis::valid(knots)) {
            throw RequestError("the grid's lines are too close together; take fewer");
        }
        archive.put(section, knots);
    };
    put_knots("biquadratic.x", axes[0].breaks, domain.frame().first);
    put_knots("biquadratic.y", axes[1].breaks, domain.frame().second);
    Layer& layer = layers.front();
    const std::size_t height = axes[1].sites.size();
    solve_lines(axes[0], height, 1, layer.values);
    solve_lines(axes[1], 1, height, layer.values);
    refit_boundary(domain, axes, boundary, layer);
    archive.put("biquadratic.cells", layer.cells);
    archive.put("biquadratic.net", layer.values);
}

// The option x or y: FROM:LINES:TO:LINES:TO and so on. A stretch counts the line at its start, and
// the last one that at its end too. Returns the number of lines.
std::size_t read_ruling(const Settings& settings, const std::string& key, bool positive,
                        Interval& span, std::vector<Stretch>& stretches) {
    const std::string expected =
        "rising values in SI units with the number of lines between them, such as "
        "1e3:50:1e5:100:1e7";
    const std::vector<double> numbers = settings.numbers(key, expected);
    if (numbers.size() < 3 || numbers.size() % 2 == 0 || (positive && numbers[0] <= 0)) {
        settings.refuse(key, expected);
    }
    span = {numbers.front(), numbers.back()};
    std::size_t lines = 0;
    for (std::size_t n = 2; n < numbers.size(); n += 2) {
        if (!(numbers[n] > numbers[n - 2] && std::abs(span.max - span.min) < 1e30) ||
            !is_count(numbers[n - 1], 2, 1U << 30)) {
            settings.refuse(key, expected);
        }
        stretches.push_back({(numbers[n] - span.min) / (span.max - span.min),
                             static_cast<std::size_t>(numbers[n - 1])});
        lines += stretches.back().intervals;
    }
    --stretches.back().intervals;
    return lines;
}

// Along p or rho the stretches grow by a constant ratio, of about two.
std::vector<Stretch> default_ruling(Interval span, bool geometric, std::size_t lines) {
    const std::size_t octaves =
        geometric ? index_below(std::log2(span.max / span.min), max_stretches) + 1 : 0;
    std::size_t count = geometric ? std::max<std::size_t>(octaves, 4) : even_stretches;
    count = lines == 0 ? count : std::min(count, lines - 1);
    const std::size_t intervals = lines == 0 ? 2 * count : lines - 1;
    std::vector<Stretch> stretches;
    for (std::size_t n = 1; n <= count; ++n) {
        const double share = static_cast<double>(n) / static_cast<double>(count);
        const double ratio = span.max / span.min;
        stretches.push_back({geometric ? (std::pow(ratio, share) - 1) / (ratio - 1) : share,
                             intervals * n / count - intervals * (n - 1) / count});
    }
    return stretches;
}

}  // namespace

void fit_biquadratic_table(Job& job) {
    using enum Property;
    const Settings settings(job.request.options);
    const Pair pair = choose_plane(job.request.pairs, {{p, h}, {rho, u}}, job.info.method);
    const auto counts = node_counts(settings);
    const bool ruled = settings.has("x") && settings.has("y");
    settings.refuse_unless(ruled, "x", "use together with y");
    settings.refuse_unless(ruled, "y", "use together with x");
    settings.refuse_unless(!ruled, "nodes", "a grid that x and y do not give");
    Frame frame{.partial = ruled};
    Ruling ruling;
    if (ruled) {
        check_lattice_size({read_ruling(settings, "x", true, frame.first, ruling[0]),
                            read_ruling(settings, "y", false, frame.second, ruling[1])});
    }

    DomainSampler domain(job, pair, frame);
    if (!ruled) {
        const auto [across, up] = counts.value_or(std::array<std::size_t, 2>{});
        ruling = {default_ruling(domain.frame().first, true, across),
                  default_ruling(domain.frame().second, false, up)};
    }
    // The error is nearly zero at nodes and knots, and peaks 1/sqrt(12) of a step from a node.
    fit_lattice(domain, {3, 0.29, quadratic_axis, write_biquadratic}, ruling, ruled || counts);
}

}  // namespace fluidtab::plane
