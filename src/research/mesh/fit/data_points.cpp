#include "research/mesh/fit/data_points.hpp"

#include <numeric>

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
    : states(point_count(request)),
      numbers_(request.lines),
      from_file_(request.lines.size() == states.size()) {
    if (!from_file_) {
        numbers_.resize(states.size());
        std::iota(numbers_.begin(), numbers_.end(), 0);
    }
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
        if (property != Property::Q && property != Property::phase) {
            read_column(property, values);
        }
    }
    if (column(Property::rho) != nullptr && column(Property::v) != nullptr) {
        notes.emplace_back("the column v is used only where rho has no value");
    }
    read_zones(column(Property::phase));
    complete_energies();
    find_phases(column(Property::phase) != nullptr);
    choose_pairs(request.pair);
    settle_gaps();
    drop_repeats();
    if (states.size() < fewest_data_points) {
        throw RequestError("there are too few points: " + std::to_string(states.size()) +
                           ", since " + notes.back());
    }
    // Steam tables span decades of p, over which a vapour's ln rho is nearly linear in ln p.
    frame = {.first = extent(pairs[0].first),
             .second = extent(pairs[0].second),
             .slack = 1e-9,
             .logarithmic = Settings(request.options).logarithmic(has_dome),
             .partial = 1,
             .measured = 1};
    check_spread();
}

std::string DataPoints::label(std::size_t point) const {
    return (from_file_ ? "line " : "point ") + std::to_string(numbers_[point]);
}

std::string DataPoints::labels(const std::vector<std::size_t>& points) const {
    constexpr std::size_t longest = 2000;  // bytes
    std::string text;
    for (std::size_t first = 0, last = 0; first < points.size(); first = ++last) {
        if (text.size() > longest) {
            return text + " and " + std::to_string(points.size() - first) + " more";
        }
        while (last + 1 < points.size() &&
               numbers_[points[last + 1]] == numbers_[points[last]] + 1) {
            ++last;
        }
        text += (first == 0 ? "" : ", ") + label(points[first]);
        text += last == first ? "" : (last == first + 1 ? ", " : " to ") + label(points[last]);
    }
    return text;
}

void DataPoints::drop(const std::vector<bool>& marked, const std::string& cause) {
    std::vector<std::size_t> dropped;
    for (std::size_t n = 0; n < marked.size(); ++n) {
        if (marked[n]) {
            dropped.push_back(n);
        }
    }
    if (dropped.empty()) {
        return;
    }
    notes.push_back("a row is left out where " + cause + ": " + labels(dropped));
    const auto close_up = [&](auto& values) {
        std::size_t kept = 0;
        for (std::size_t n = 0; n < marked.size(); ++n) {
            values[kept] = values[n];
            kept += marked[n] ? 0U : 1U;
        }
        values.resize(kept);
    };
    close_up(states);
    close_up(zones);
    close_up(numbers_);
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
    if (std::ranges::all_of(values, [](double value) { return std::isnan(value); })) {
        notes.push_back("the column " + symbol + " is left out, since it has no value");
        return;
    }
    for (std::size_t n = 0; n < states.size(); ++n) {
        const double value = values[n];
        if (std::isnan(value)) {
            continue;
        }
        if (!(std::abs(value) < largest_datum && (may_be_negative || value > 1 / largest_datum))) {
            throw RequestError(label(n) + " has " + symbol + " = " + short_text(value) +
                               ", which is not possible");
        }
        if (double& own = (states[n].*member).value; property != v || std::isnan(own)) {
            own = property == v ? 1 / value : value;
        }
    }
    properties.insert(property == v ? rho : property);
}

void DataPoints::read_zones(const std::vector<double>* phases) {
    static const std::map<Phase, Zones> by_phase{{Phase::liquid, zone::liquid},
                                                 {Phase::vapour, zone::vapour},
                                                 {Phase::supercritical, zone::single_phase},
                                                 {Phase::two_phase, zone::two_phase}};
    for (std::size_t n = 0; n < states.size(); ++n) {
        const double Q = states[n].Q.value;
        if (!std::isnan(Q)) {
            zones.push_back(Q == 0 ? zone::liquid : Q == 1 ? zone::vapour : zone::two_phase);
        } else if (phases == nullptr || std::isnan((*phases)[n])) {
            zones.push_back(0);
        } else if (const auto found = std::ranges::find_if(
                       by_phase,
                       [&](const auto& entry) {
                           return static_cast<double>(entry.first) == (*phases)[n];
                       });
                   found != by_phase.end()) {
            zones.push_back(found->second);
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
            state.h.value = std::isnan(state.h.value) ? state.u.value + work : state.h.value;
            state.u.value = std::isnan(state.u.value) ? state.h.value - work : state.u.value;
        }
        properties.insert(u);
        properties.insert(h);
    }
}

void DataPoints::choose_pairs(std::optional<Pair> asked) {
    using enum Property;
    const bool has_mixtures = !has_dome && std::ranges::any_of(zones, [](Zones own) {
        return (own & zone::two_phase) != 0;
    });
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
    // Towards the critical point rho is smooth over (p,h), and steep over (p,T).
    if (const auto found = std::ranges::find(pairs, pressure_enthalpy);
        has_dome && !asked && found != pairs.end() &&
        std::ranges::none_of(states, [](const LocalState& state) {
            return std::isnan(state.h.value) && !std::isnan(state.p.value + state.T.value);
        })) {
        asked = *found;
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

void DataPoints::settle_gaps() {
    using enum Property;
    const Pair pair = pairs[0];
    const auto lacks = [&](std::size_t n, Property property) {
        return std::isnan((states[n].*member_of(property)).value);
    };
    std::vector<Property> others;
    std::ranges::copy_if(std::array{p, T, rho, u, h, s, c, cp, cv, mu, k},
                         std::back_inserter(others), [&](Property own) {
                             return properties.contains(own) && own != pair.first &&
                                    own != pair.second;
                         });
    std::vector<bool> marked(states.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        marked[n] = lacks(n, pair.first) || lacks(n, pair.second);
    }
    const std::string cause =
        "it has no " + std::string(name(pair.first)) + " or no " + std::string(name(pair.second));
    const bool too_many = 2 * std::ranges::count(marked, true) > std::ssize(marked);
    drop(marked, cause);
    if (too_many) {  // such as a pressure that is written only at the top of each block
        throw RequestError("most rows cannot be placed; fill them in, since " + notes.back());
    }
    marked.resize(states.size());
    for (std::size_t n = 0; n < states.size(); ++n) {
        marked[n] = std::ranges::all_of(others, [&](Property own) { return lacks(n, own); });
    }
    drop(marked, "it has no value besides " + name(pair));

    for (const Property property : others) {
        std::vector<std::size_t> gaps;
        const bool excused_in_dome = key_index(property) == state_properties.size();
        for (std::size_t n = 0; n < states.size(); ++n) {
            if (lacks(n, property) && !(excused_in_dome && zones[n] == zone::two_phase)) {
                gaps.push_back(n);
            }
        }
        if (!gaps.empty()) {
            has_gaps = true;
            notes.push_back(
                std::string(name(property)) + " has no value in " + labels(gaps) +
                "; it is interpolated there if points on all sides have one, and else missing");
        }
    }
}

// Listings that are joined repeat rows, and a row of the grid may fall on the saturation line.
void DataPoints::drop_repeats() {
    const auto key = [&](std::size_t n) {
        return std::tuple{(states[n].*member_of(pairs[0].first)).value,
                          (states[n].*member_of(pairs[0].second)).value, zones[n],
                          !is_saturated(states[n])};
    };
    std::vector<std::size_t> order(states.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, key);
    std::vector<bool> marked(states.size());
    for (std::size_t n = 1; n < order.size(); ++n) {
        const LocalState& a = states[order[n - 1]];
        const LocalState& b = states[order[n]];
        marked[order[n]] = zones[order[n]] == zones[order[n - 1]] &&
                           std::ranges::all_of(interpolated_members, [&](auto member) {
                               return (a.*member).value == (b.*member).value ||
                                      std::isnan((a.*member).value + (b.*member).value);
                           });
    }
    drop(marked, "it repeats another");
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
            std::array<Neighbour, 3> room;
            for (const Neighbour& other : tree.nearest(nodes[n].place, zone::any, room)) {
                const bool twins =
                    is_saturated(states[n]) && states[n].Q.value + states[other.index].Q.value == 1;
                if (other.index != n && !twins &&
                    other.distance_squared < closest_points * closest_points) {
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
