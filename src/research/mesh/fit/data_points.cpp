#include "research/mesh/fit/data_points.hpp"

#include "base/text.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t fewest_data_points = 6;
constexpr double largest_datum = 1e30;
// Both are shares of the data's extent.
constexpr double closest_points = 1e-6;
constexpr double thinnest_cloud = 1e-6;

std::size_t point_count(const DataRequest& request) {
    const std::size_t count = request.columns.empty() ? 0 : request.columns.begin()->second.size();
    for (const auto& [property, values] : request.columns) {
        if (values.size() != count) {
            throw RequestError("the column " + std::string(name(property)) + " has " +
                               std::to_string(values.size()) + " values, and " +
                               std::string(name(request.columns.begin()->first)) + " has " +
                               std::to_string(count) + "; give one per point in each");
        }
    }
    if (count < fewest_data_points || count > max_data_points) {
        throw RequestError(
            "there are too " + std::string(count > max_data_points ? "many" : "few") +
            " points: " + std::to_string(count) + "; give from " +
            std::to_string(fewest_data_points) + " to " + std::to_string(max_data_points));
    }
    return count;
}

}  // namespace

DataPoints::DataPoints(const DataRequest& request)
    : states(point_count(request)), lines_(request.lines) {
    const auto column = [&](Property property) {
        const auto found = request.columns.find(property);
        return found == request.columns.end() ? nullptr : &found->second;
    };
    if (const std::vector<double>* qualities = column(Property::Q)) {
        for (std::size_t n = 0; n < states.size(); ++n) {
            // Other programs write -1, or the lever rule's value, for one phase.
            const double Q = (*qualities)[n];
            states[n].Q.value = Q >= 0 && Q <= 1 ? Q : no_value;
        }
        properties.insert(Property::Q);
    }
    for (const auto& [property, values] : request.columns) {
        if (property != Property::Q && property != Property::phase &&
            (property != Property::v || column(Property::rho) == nullptr)) {
            read_column(property, values);
        }
    }
    read_zones(column(Property::phase));
    complete_energies();
    choose_pairs(request.pair);
    frame = {.first = extent(pairs[0].first),
             .second = extent(pairs[0].second),
             .slack = 1e-9,
             .logarithmic = Settings(request.options).logarithmic(false),
             .partial = 1,
             .measured = 1};
    check_spread();
}

std::string DataPoints::label(std::size_t point) const {
    return point < lines_.size() ? "line " + std::to_string(lines_[point])
                                 : "point " + std::to_string(point);
}

Interval DataPoints::extent(Property property) const {
    Interval span;
    for (const LocalState& state : states) {
        const double value = (state.*member_of(property)).value;
        span = {std::fmin(span.min, value), std::fmax(span.max, value)};
    }
    return std::isnan(span.min) ? Interval{0, 0} : span;
}

void DataPoints::read_column(Property property, const std::vector<double>& values) {
    using enum Property;
    const std::string symbol(name(property));
    const auto member = member_of(property == v ? rho : property);
    if (member == nullptr || property == sigma) {
        throw RequestError("a table of data cannot hold " + symbol + "; leave that column out");
    }
    const bool may_be_negative = PropertySet{u, h, s}.contains(property);
    const bool optional_in_dome = PropertySet{c, cp, cv, mu, k}.contains(property);
    for (std::size_t n = 0; n < states.size(); ++n) {
        const double value = values[n];
        const bool excused =
            std::isnan(value) && optional_in_dome && states[n].Q.value > 0 && states[n].Q.value < 1;
        if (!excused &&
            !(std::abs(value) < largest_datum && (may_be_negative || value > 1 / largest_datum))) {
            throw RequestError(
                label(n) +
                (std::isnan(value)
                     ? " has no value of " + symbol + "; fill it in, or leave the point out"
                     : " has " + symbol + " = " + short_text(value) + ", which is not possible"));
        }
        (states[n].*member).value = property == v ? 1 / value : value;
    }
    properties.insert(property == v ? rho : property);
}

void DataPoints::read_zones(const std::vector<double>* phases) {
    constexpr std::array by_phase{zone::liquid, zone::vapour, zone::single_phase};
    for (std::size_t n = 0; n < states.size(); ++n) {
        const double Q = states[n].Q.value;
        if (!std::isnan(Q)) {
            zones.push_back(zone::two_phase | (Q == 0 ? zone::liquid : Q == 1 ? zone::vapour : 0));
        } else if (phases == nullptr) {
            zones.push_back(zone::single_phase);
        } else if (is_count((*phases)[n], 0, by_phase.size() - 1)) {
            zones.push_back(by_phase[static_cast<std::size_t>((*phases)[n])]);
        } else {
            throw RequestError(label(n) +
                               " has no Q, so its phase must be liquid, vapour or supercritical");
        }
    }
    if (phases != nullptr) {
        properties.insert(Property::phase);
    }
}

void DataPoints::complete_energies() {
    using enum Property;
    if (properties.contains(rho)) {
        properties.insert(v);
    }
    if (properties.contains_all({p, rho}) && properties.contains_any({u, h})) {
        for (LocalState& state : states) {
            const double work = state.p.value / state.rho.value;
            state.h.value = properties.contains(h) ? state.h.value : state.u.value + work;
            state.u.value = properties.contains(u) ? state.u.value : state.h.value - work;
        }
        properties.insert(u);
        properties.insert(h);
    }
}

void DataPoints::choose_pairs(std::optional<Pair> asked) {
    using enum Property;
    const bool has_mixtures =
        std::ranges::any_of(zones, [](Zones own) { return (own & zone::two_phase) != 0; });
    std::ranges::copy_if(state_pairs, std::back_inserter(pairs), [&](Pair pair) {
        return properties.contains_all({pair.first, pair.second});
    });
    if (has_mixtures) {  // which (p,T) cannot tell apart
        std::erase(pairs, by_temperature);
    }
    if (pairs.empty()) {
        throw RequestError(
            std::string("no two columns fix a state; give a pair such as ") +
            (has_mixtures ? "p and h, since p and T do not fix a mixture" : "p and T"));
    }
    const Pair chosen =
        choose_plane(asked ? std::vector{*asked} : std::vector<Pair>(), pairs, "mesh");
    std::iter_swap(pairs.begin(), std::ranges::find(pairs, chosen));

    if (properties.contains_all({u, h}) && !properties.contains_all({p, rho})) {
        const Property unused = chosen.second == u ? h : u;
        properties.erase(unused);
        std::erase_if(pairs,
                      [&](Pair pair) { return pair.first == unused || pair.second == unused; });
        notes.push_back("without both p and rho a table holds one energy, so " +
                        std::string(name(unused)) + " was left out");
    }
    const auto held = std::ranges::count_if(std::array{p, T, rho, u, h, s, c, cp, cv, mu, k},
                                            [&](Property own) { return properties.contains(own); });
    if (held < 3) {
        throw RequestError("the data have no column to interpolate besides " + name(chosen));
    }
}

void DataPoints::check_spread() const {
    const Pair pair = pairs[0];
    const auto on_one_line = [&] {
        return RequestError("the points are collinear: all lie on one line in the " + name(pair) +
                            " plane; add points off that line, or choose another pair");
    };
    if (!(frame.first.min < frame.first.max && frame.second.min < frame.second.max)) {
        throw on_one_line();
    }
    // A straight line stays one whether or not the mesh's first axis is logarithmic.
    for (const std::uint16_t logarithmic : {std::uint16_t{0}, frame.logarithmic}) {
        const Layout layout(pair, {frame.first, frame.second, 0, logarithmic}, properties);
        std::vector<Node> nodes;
        for (std::size_t n = 0; n < states.size(); ++n) {
            const auto [x, y] = layout.coordinates(states[n]);
            nodes.push_back({{x.value, y.value}, {}, zones[n]});
        }
        const auto off = [&](double slope) {  // such a line is a diagonal of the unit square
            return std::ranges::any_of(nodes, [&](const Node& node) {
                return std::abs(node.place.y - 0.5 - slope * (node.place.x - 0.5)) > thinnest_cloud;
            });
        };
        if (!off(1) || !off(-1)) {
            throw on_one_line();
        }
        if (logarithmic != frame.logarithmic) {
            continue;
        }
        const KdTree tree = tree_of(nodes);
        for (std::size_t n = 0; n < nodes.size(); ++n) {
            std::array<Neighbour, 2> room;
            for (const Neighbour& other : tree.nearest(nodes[n].place, zone::any, room)) {
                if (other.index != n && other.distance_squared < closest_points * closest_points) {
                    throw RequestError(
                        label(n) + " and " + label(other.index) + " are duplicates: both have " +
                        std::string(name(pair.first)) + " = " +
                        short_text((states[n].*member_of(pair.first)).value) + " and " +
                        std::string(name(pair.second)) + " = " +
                        short_text((states[n].*member_of(pair.second)).value) +
                        ", within a millionth of the data's extent; keep one, or their mean");
                }
            }
        }
    }
}

}  // namespace fluidtab::plane
