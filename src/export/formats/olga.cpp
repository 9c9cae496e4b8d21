// A two-phase PVT table for OLGA, in its keyword format.
#include <algorithm>
#include <cmath>
#include <random>

#include "base/text.hpp"
#include "export/bubble_line.hpp"
#include "export/grid.hpp"
#include "export/numbers.hpp"
#include "fluidtab/mixture.hpp"
#include "table/mixture/layout.hpp"

namespace fluidtab::exporting {
namespace {

namespace olga {

constexpr double celsius_zero = 273.15;  // K
constexpr double atmosphere = 101325;    // Pa
constexpr double standard_T = 288.15;    // K
constexpr double no_bubble_point = 1e9;  // Pa; the format's mark for an isotherm with none
constexpr double no_liquid_ratio = 1e6;  // Sm3/Sm3

/// One phase at a node, in the order of `column_names`.
enum Field : std::size_t { rho, drho_dp, drho_dT, mu, cp, h, k, s, field_count };
using PhaseRecord = std::array<double, field_count>;

constexpr std::string_view column_names =
    "PT,TM,ROG,ROHL,DROGDP,DROHLDP,DROGDT,DROHLDT,RS,VISG,VISHL,CPG,CPHL,HG,HHL,TCG,TCHL,SIGGHL,"
    "SEG,SEHL";

struct Point {
    PhaseRecord gas;
    PhaseRecord liquid;
    double gas_share;  ///< by mass
    double sigma;
};

// The density's derivatives are the phase's own, at its own composition.
PhaseRecord phase_record(const Table& table, Side side, Value first, Value second) {
    const auto of = [&](Property property) {
        return table.get(of_phase(property, side), first, second);
    };
    using P = Property;
    return {of(P::rho),
            of(P::cp) / (of(P::cv) * of(P::c) * of(P::c)),
            -of(P::rho) * of(P::alpha),
            of(P::mu),
            of(P::cp),
            of(P::h),
            of(P::k),
            of(P::s)};
}

/// NaN for a phase that is absent.
Point point_at(const Table& table, Value first, Value second) {
    const State state = table.at(first, second);
    const double share = state.phase == Phase::liquid   ? 0
                         : state.phase == Phase::vapour ? 1
                                                        : state.Q;
    return {phase_record(table, Side::vapour, first, second),
            phase_record(table, Side::liquid, first, second), share, state.sigma};
}

bool is_whole(const Point& point) { return !std::isnan(point.gas[rho] + point.liquid[rho]); }

void fill_absent(Point& point, const Point& from) {
    point.gas = std::isnan(point.gas[rho]) ? from.gas : point.gas;
    point.liquid = std::isnan(point.liquid[rho]) ? from.liquid : point.liquid;
    point.sigma = std::isnan(point.sigma) ? from.sigma : point.sigma;
}

// OLGA needs both phases everywhere. An absent one is the one that would appear first on that
// isobar; if none does within the table, it is the nearest on the isotherm or at another pressure.
Point filled_point(const Table& table, double p, double T) {
    Point point = point_at(table, Pressure{p}, Temperature{T});
    const Quality line{point.gas_share == 0 ? 0.0 : 1.0};
    if (!is_whole(point)) {
        fill_absent(point, point_at(table, Pressure{p}, line));
    }
    const Interval covered = covered_pressures(table);
    double factor = 1.05;
    while (!is_whole(point) && factor < 1.1 * covered.max / covered.min) {
        for (const double other : {p * factor, p / factor}) {
            const Pressure moved{std::clamp(other, covered.min, covered.max)};
            fill_absent(point, point_at(table, moved, line));
        }
        factor *= 1.05;
    }
    if (!is_whole(point) || std::isnan(point.gas_share)) {
        throw RequestError(
            "an OLGA table needs both phases, but this table has none to fill in at " +
            place_text(p, T) + "; build one that reaches the bubble or dew line");
    }
    return point;
}

struct Grid {
    std::vector<double> p;
    std::vector<double> T;
    std::vector<Point> points;         ///< [p][T]
    std::vector<BubblePoint> bubbles;  ///< [T]
};

Grid sample_grid(const Task& task) {
    const Interval covered = covered_pressures(task.table);
    if (task.request.p && task.p.max > covered.max * (1 + 1e-12)) {
        throw RequestError("the table covers pressures up to " + short_text(covered.max, 10) +
                           " Pa only; end the range there");
    }
    const auto shares = [&](const std::string& key) {
        std::vector<double> result(static_cast<std::size_t>(task.number(key, 50, {2, 500})));
        for (std::size_t n = 0; n < result.size(); ++n) {
            result[n] = static_cast<double>(n) / static_cast<double>(result.size() - 1);
        }
        return result;
    };
    Grid grid{shares("pressures"), shares("temperatures"), {}, {}};
    // Even steps in the root of p: a gas needs small steps at low pressure, and the dome at high.
    for (double& p : grid.p) {
        const double top = std::min(task.p.max, covered.max);
        p = std::clamp(std::pow(std::lerp(std::sqrt(task.p.min), std::sqrt(top), p), 2), task.p.min,
                       top);
    }
    const BubbleLine bubble_line(task.table);
    for (double& T : grid.T) {
        T = std::lerp(task.T.min, task.T.max, T);
        grid.bubbles.push_back(bubble_line.at(T));
    }
    for (const double p : grid.p) {
        task.stage("sampling the grid");
        for (const double T : grid.T) {
            grid.points.push_back(filled_point(task.table, p, T));
        }
    }
    return grid;
}

template <class Items, class Text>
std::string list(const Items& items, Text text) {
    std::string result;
    for (const auto& item : items) {
        result += (result.empty() ? "(" : ",") + text(item);
    }
    return result + ")";
}

std::string plain_name(const Component& component) {
    std::string word = component.name;
    std::replace_if(
        word.begin(), word.end(),
        [](char c) {
            return !((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9'));
        },
        '_');
    return "\"" + word + "\"";
}

std::string header(const Task& task, const Grid& grid) {
    const Table& table = task.table;
    const Interval covered = covered_pressures(table);
    const Point standard =
        filled_point(table, std::clamp(atmosphere, covered.min, covered.max),
                     std::clamp(standard_T, task.info().T.min, task.info().T.max));
    const double ratio = std::min(no_liquid_ratio, standard.gas_share / (1 - standard.gas_share) *
                                                       standard.liquid[rho] / standard.gas[rho]);
    const auto celsius = [](double T) { return scientific(T - celsius_zero); };
    const auto bubble_pressure = [](const BubblePoint& bubble) {
        return scientific(bubble.place == BubblePlace::none ? no_bubble_point : bubble.p);
    };
    const auto per_component = [&](double Component::*member, double factor) {
        return list(components(table),
                    [&](const Component& one) { return scientific(factor * one.*member); });
    };
    const std::string& fluid = task.info().fluid;
    const std::string equation = fluid.starts_with("PR::")    ? "PR"
                                 : fluid.starts_with("SRK::") ? "SRK"
                                                              : "UNKNOWN";
    const std::vector<std::string> lines{
        "PVTTABLE LABEL = \"" + task.identifier(40) + "\",PHASE = TWO",
        "EOS = \"" + equation + "\"",
        "COMPONENTS = " + list(components(table), plain_name),
        "MOLES = " + per_component(&Component::mole_fraction, 100),
        "MOLWEIGHT = " + per_component(&Component::molar_mass, 1000) + " g/mol",
        "DENSITY = " + per_component(&Component::molar_mass, 0) + " g/cm3",
        "STDPRESSURE = " + scientific(1) + " ATM",
        "STDTEMPERATURE = " + scientific(standard_T) + " K",
        "GOR = " + scientific(ratio) + " Sm3/Sm3",
        "GLR = " + scientific(ratio) + " Sm3/Sm3",
        "STDGASDENSITY = " + scientific(standard.gas[rho]) + " kg/m3",
        "STDOILDENSITY = " + scientific(standard.liquid[rho]) + " kg/m3",
        "CRITICALPRESSURE = " + scientific(task.info().constants.pc / atmosphere) + " ATM",
        "CRITICALTEMPERATURE = " + scientific(task.info().constants.Tc) + " K",
        "MESHTYPE = STANDARD",
        "PRESSURE = " + list(grid.p, scientific) + " Pa",
        "TEMPERATURE = " + list(grid.T, celsius) + " C",
        "BUBBLEPRESSURES = " + list(grid.bubbles, bubble_pressure) + " Pa",
        "BUBBLETEMPERATURES = " + list(grid.T, celsius) + " C"};
    std::string text;
    for (const std::string& line : lines) {
        text += line + ",\\\n";
    }
    return text + "COLUMNS = (" + std::string(column_names) + ")\n";
}

std::string point_line(double p, double T, const Point& point) {
    std::vector<double> values{p, T - celsius_zero};
    for (std::size_t field = 0; field < field_count; ++field) {
        if (field == mu || field == s) {
            values.push_back(field == mu ? point.gas_share : point.sigma);
        }
        values.insert(values.end(), {point.gas[field], point.liquid[field]});
    }
    return "PVTTABLE POINT = " + list(values, scientific) + "\n";
}

void note_bubble_points(const Grid& grid, std::vector<std::string>& notes) {
    const std::array<std::pair<BubblePlace, std::string>, 3> remarks{
        {{BubblePlace::below_table, "lie below the table's pressures, and are extrapolated"},
         {BubblePlace::above_table,
          "lie above the table's pressures, and are estimated from the critical point"},
         {BubblePlace::none,
          "are 1e9 Pa, which marks that there is none above the critical temperature"}}};
    for (const auto& [place, remark] : remarks) {
        Interval T;
        for (std::size_t n = 0; n < grid.T.size(); ++n) {
            if (grid.bubbles[n].place == place) {
                T = {std::fmin(T.min, grid.T[n]), grid.T[n]};
            }
        }
        if (!std::isnan(T.min)) {
            notes.push_back("BUBBLEPRESSURES from " + short_text(T.min, 5) + " to " +
                            short_text(T.max, 5) + " K " + remark);
        }
    }
}

/// The columns of each phase whose errors are measured. As in the other formats, cp, transport
/// properties and surface tension have ten times the tolerance.
struct Measured {
    const char* stem;
    Field field;
    Property property;
    double tolerances;
};
constexpr std::array<Measured, 6> measured{{{"RO", rho, Property::rho, 1},
                                            {"H", h, Property::h, 1},
                                            {"SE", s, Property::s, 1},
                                            {"CP", cp, Property::cp, 10},
                                            {"VIS", mu, Property::mu, 10},
                                            {"TC", k, Property::k, 10}}};

// Bilinear interpolation against the table. It rounds the kinks at the bubble and dew lines off at
// any size of grid, so its errors have a limit only if the request sets one.
Accuracy interpolation_errors(const Task& task, const Grid& grid) {
    constexpr std::size_t states = 4000;
    const double limit = task.request.tolerance.value_or(HUGE_VAL);
    Accuracy accuracy{states, {}, {}};
    const auto note_error = [&](const Measurement& now) {
        const auto known = std::find_if(accuracy.worst.begin(), accuracy.worst.end(),
                                        [&](const auto& m) { return m.quantity == now.quantity; });
        if (known == accuracy.worst.end()) {
            accuracy.worst.push_back(now);
        } else if (now.error > known->error) {
            *known = now;
        }
    };
    std::mt19937_64 random(1);
    const auto uniform = [&] { return static_cast<double>(random() >> 11) * 0x1p-53; };
    for (std::size_t n = 0; n < states; ++n) {
        const std::size_t i = random() % (grid.p.size() - 1);
        const std::size_t j = random() % (grid.T.size() - 1);
        const double a = uniform();
        const double b = uniform();
        const double p = std::lerp(grid.p[i], grid.p[i + 1], a);
        const double T = std::lerp(grid.T[j], grid.T[j + 1], b);
        const Point truth = point_at(task.table, Pressure{p}, Temperature{T});
        const auto bilinear = [&](auto of) {
            const Point* low = &grid.points[i * grid.T.size() + j];
            const Point* high = low + grid.T.size();
            return std::lerp(std::lerp(of(low[0]), of(low[1]), b),
                             std::lerp(of(high[0]), of(high[1]), b), a);
        };
        const double share = bilinear([](const Point& one) { return one.gas_share; });
        note_error({"p,T", "RS", false, std::abs(share - truth.gas_share), limit, p, T});
        const auto compare = [&](const std::string& column, Property property, double tolerances,
                                 auto of) {
            if (!std::isnan(of(truth))) {  // else the phase is absent
                const double error =
                    scaled_error(property, bilinear(of), of(truth), task.info().constants);
                note_error({"p,T", column, false, error, tolerances * limit, p, T});
            }
        };
        for (const Measured& column : measured) {
            const std::string stem = column.stem;
            compare(stem + "G", column.property, column.tolerances,
                    [&](const Point& one) { return one.gas[column.field]; });
            compare(stem + "HL", column.property, column.tolerances,
                    [&](const Point& one) { return one.liquid[column.field]; });
        }
        compare("SIGGHL", Property::sigma, 10, [](const Point& one) { return one.sigma; });
    }
    if (!task.request.tolerance) {
        accuracy.notes.emplace_back(
            "the grid is not refined, and its errors have no limit unless a tolerance is given; "
            "the options pressures and temperatures make it finer");
    }
    return accuracy;
}

}  // namespace olga

Export write_olga(const Task& task) {
    if (components(task.table).empty()) {
        throw RequestError("the format 'olga' needs the table of a mixture, and " +
                           task.info().fluid + " is none");
    }
    for (const Property property : {Property::mu, Property::k, Property::sigma}) {
        if (!task.info().properties.contains(property)) {
            throw RequestError("the format 'olga' needs the " + std::string(description(property)) +
                               ", which this table lacks; build it with the parameter "
                               "transport=thermo");
        }
    }
    const olga::Grid grid = olga::sample_grid(task);
    Export result{olga::header(task, grid), olga::interpolation_errors(task, grid), {}};
    for (std::size_t n = 0; n < grid.points.size(); ++n) {
        result.text +=
            olga::point_line(grid.p[n / grid.T.size()], grid.T[n % grid.T.size()], grid.points[n]);
    }
    result.details.emplace_back(
        "grid", std::to_string(grid.p.size()) + " x " + std::to_string(grid.T.size()) + " nodes");
    olga::note_bubble_points(grid, result.accuracy.notes);
    if (!covered_pressures(task.table).contains(olga::atmosphere) ||
        !task.info().T.contains(olga::standard_T)) {
        result.accuracy.notes.emplace_back(
            "the table does not reach 1 atm and 15 degC, so GOR, GLR and the standard densities "
            "are "
            "those of its nearest state");
    }
    return result;
}

}  // namespace

Format olga_format() {
    return {{"olga",
             ".tab",
             "A two-phase PVT table of a mixture, for OLGA",
             {"name", "pressures", "temperatures"}},
            write_olga};
}

}  // namespace fluidtab::exporting
