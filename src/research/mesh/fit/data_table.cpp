// The mesh of a user's scattered states, and the estimate of its error by cross-validation.
#include <numeric>
#include <random>

#include "base/text.hpp"
#include "fluidtab/core/quiet_arithmetic.hpp"
#include "research/mesh/fit/data_mesh.hpp"
#include "table/file/info_section.hpp"

namespace fluidtab {
namespace plane {
namespace {

constexpr std::size_t fewest_folds = 10;
constexpr std::size_t fold_work = 2500;        // few points get more folds, up to one for each
constexpr std::size_t enough_tested = 10'000;  // many points get fewer

// The points that share each value of `property`, by rising value, if most points lie on such
// lines.
std::vector<std::vector<std::size_t>> lines_of(const DataPoints& points, Property property) {
    std::map<double, std::vector<std::size_t>> by_value;
    for (std::size_t n = 0; n < points.states.size(); ++n) {
        if (const double value = (points.states[n].*member_of(property)).value;
            !std::isnan(value)) {
            by_value[value].push_back(n);
        }
    }
    std::vector<std::vector<std::size_t>> lines;
    std::size_t count = 0;
    for (auto& [value, line] : by_value) {
        if (line.size() >= 3) {
            count += line.size();
            lines.push_back(std::move(line));
        }
    }
    lines.resize(2 * count >= points.states.size() ? lines.size() : 0);
    return lines;
}

class DataTable {
public:
    explicit DataTable(const DataRequest& request)
        : request_(request),
          points_(request),
          scheme_(read_scheme(Settings(request.options), Scheme::linear)),
          layout_(points_.pairs[0], points_.frame, points_.properties),
          info_(evaluate()) {}

    Table build() {
        std::vector<std::size_t> all(points_.states.size());
        std::iota(all.begin(), all.end(), 0);
        stage("meshing " + std::to_string(all.size()) + " points");
        const DataMesh whole(points_, all, layout_, scheme_);
        const Mesh mesh = whole.mesh();
        if (!whole.has_dome() && std::ranges::count(mesh.triangles, 0U, &Triangle::zones) ==
                                     std::ssize(mesh.triangles)) {
            throw RequestError(
                "no three points of one phase form a triangle: they are too few, or collinear");
        }
        describe_mesh(info_, mesh);
        ArchiveWriter archive = whole.write(points_.pairs, [&] { poll(); });
        cross_validate(all);
        for (const Property property : {Property::p, Property::T, Property::rho}) {
            validate_between_lines(property);
        }
        report_errors();
        return finish(archive);
    }

private:
    struct Errors {
        Measurement worst;
        double sum = 0;
        std::size_t count = 0;
    };

    void stage(const std::string& text) {
        stage_ = text;
        poll();
    }
    void poll() const {
        if (request_.progress && !request_.progress(stage_)) {
            throw Cancelled();
        }
    }

    Info evaluate() const {
        using enum Property;
        Info info{.fluid = request_.fluid,
                  .source = "data",
                  .source_version = "(" + std::to_string(points_.states.size()) + " points)",
                  .method = "mesh",
                  .tolerance = request_.tolerance.value_or(default_data_tolerance),
                  .p = points_.extent(p),
                  .T = points_.extent(T),
                  .rho = points_.extent(rho),
                  .s = points_.extent(s),
                  .constants = {request_.molar_mass, 8.314462618 / request_.molar_mass},
                  .native_pairs = {points_.pairs[0]},
                  .properties = points_.properties};
        info.constants.condenses = false;
        if (!(info.tolerance > 0 && info.tolerance <= 1)) {
            throw RequestError("the tolerance " + short_text(info.tolerance) +
                               " is not possible; choose one above 0, and at most 1");
        }
        if (!std::isnan(request_.molar_mass) &&
            !Interval{1e-3, 100}.contains(request_.molar_mass)) {
            throw RequestError("the molar mass " + short_text(request_.molar_mass) +
                               " is not possible; give it in kg/mol");
        }
        if (request_.molar_mass > 0 && info.properties.contains_all({p, T, rho})) {
            info.properties.insert(Z);
        }
        info.accuracy.notes = points_.notes;
        return info;
    }

    Table finish(ArchiveWriter& archive) const {
        write_info(archive, info_);
        return Table(open_model(archive.finish()));
    }

    // The plane's own pair, and (p,T) too where a dome makes it the user's likely choice.
    std::vector<Pair> tested_pairs() const {
        std::vector<Pair> pairs{layout_.pair()};
        if (points_.has_dome && layout_.pair() != by_temperature) {
            pairs.push_back(by_temperature);
        }
        return pairs;
    }

    Table table_of(const std::vector<std::size_t>& points) const {
        ArchiveWriter archive =
            DataMesh(points_, points, layout_, scheme_).write(tested_pairs(), [&] { poll(); });
        return finish(archive);
    }

    // False if the point lies outside the hull of the others. Its errors count `weight` times
    // towards the worst, and towards the mean if `typical`.
    bool test(const Table& table, std::size_t point, double weight, bool typical) {
        const LocalState& truth = points_.states[point];
        const bool mixture = points_.zones[point] == zone::two_phase;
        std::vector<Pair> pairs = tested_pairs();
        if (points_.has_dome && !std::isnan(truth.Q.value)) {
            pairs = {{Property::p, Property::Q}};
        }
        bool answered = false;
        for (const Pair pair : pairs) {
            const Query query{pair, (truth.*member_of(pair.first)).value,
                              (truth.*member_of(pair.second)).value};
            LocalState found;
            if ((mixture && pair == by_temperature) ||
                table.model().answer(query, {.heat_capacities = true}, {}, found) != Status::ok) {
                continue;
            }
            const bool same_zone =
                (found.phase == Phase::two_phase) == (mixture || pair.second == Property::Q);
            const bool other_side =
                found.phase ==
                (points_.zones[point] == zone::liquid ? Phase::vapour : Phase::liquid);
            if (points_.has_dome &&
                (!same_zone || (other_side && points_.zones[point] != zone::single_phase))) {
                continue;  // the error of the saturation line, which its own rows measure
            }
            answered = true;
            compare(pair, truth, found, same_zone && !(mixture && points_.has_dome), weight,
                    typical);
        }
        return answered;
    }

    void compare(Pair pair, const LocalState& truth, const LocalState& found, bool with_responses,
                 double weight, bool typical) {
        using enum Property;
        for (const auto& [property, spread] : spreads_) {
            const double expected = (truth.*member_of(property)).value;
            // The zero of u, h and s is a convention, so their errors count against their spread.
            const double scale = PropertySet{u, h, s}.contains(property) ? spread : expected;
            const double error = std::abs((found.*member_of(property)).value - expected) / scale;
            if (property == pair.first || property == pair.second || !std::isfinite(error) ||
                (!with_responses && key_index(property) == state_properties.size())) {
                continue;
            }
            Errors& own = errors_[{pair != layout_.pair(), pair.second, property}];
            own.sum += typical ? error : 0;
            own.count += typical ? 1 : 0;
            if (weight * error >= own.worst.error) {
                own.worst = {name(pair),      std::string(name(property)),
                             false,           weight * error,
                             info_.tolerance, truth.p.value,
                             truth.T.value,   truth.Q.value};
            }
        }
    }

    // A point left out of an isobar has close neighbours on it, and says nothing of the states
    // between isobars. So every other line is left out whole.
    void validate_between_lines(Property property) {
        const auto lines = lines_of(points_, property);
        const std::string symbol(name(property));
        if (lines.size() == 2) {
            info_.accuracy.notes.push_back("the points lie on two lines of constant " + symbol +
                                           ", so the error between those is not known");
        }
        const auto position = [&](std::size_t line) {
            const double value = (points_.states[lines[line][0]].*member_of(property)).value;
            return points_.frame.logarithmic != 0 ? std::log(value) : value;
        };
        for (std::size_t first = 1; first <= 2 && first + 1 < lines.size(); ++first) {
            stage("cross-validating between lines of constant " + symbol);
            std::vector<std::size_t> kept(points_.states.size());
            std::iota(kept.begin(), kept.end(), 0);
            for (std::size_t line = first; line + 1 < lines.size(); line += 2) {
                for (const std::size_t point : lines[line]) {
                    kept[point] = no_index;
                }
            }
            std::erase(kept, no_index);
            const Table table = table_of(kept);
            for (std::size_t line = first; line + 1 < lines.size(); line += 2) {
                // A linear error is as a b at a line that is a and b from the next ones, and as
                // b b / 4 amid the wider strip. Twice that allows for a curvature that varies.
                const double ratio =
                    (position(line + 1) - position(line)) / (position(line) - position(line - 1));
                const double weight = std::min(std::max(ratio, 1 / ratio) / 2, 2.0);
                for (const std::size_t point : lines[line]) {
                    test(table, point, weight, false);
                }
            }
        }
        if (lines.size() > 2) {
            info_.accuracy.notes.push_back("whole lines of constant " + symbol +
                                           " were left out too, for the error between them");
        }
    }

    void report_errors() {
        for (const auto& [key, own] : errors_) {
            info_.accuracy.worst.push_back(own.worst);
            if (own.count > 0 && !std::get<0>(key)) {
                info_.details.emplace_back("mean error of " + own.worst.quantity,
                                           short_text(own.sum / static_cast<double>(own.count), 2));
            }
        }
        if (points_.has_dome && !errors_.contains({true, Property::Q, Property::T})) {
            info_.accuracy.notes.emplace_back(
                "the saturated rows are too few to estimate the error of the dome");
        }
    }

    void cross_validate(std::vector<std::size_t> points) {
        using enum Property;
        for (const Property property : {p, T, rho, u, h, s, c, cp, cv, mu, k}) {
            if (points_.properties.contains(property)) {
                spreads_[property] = points_.extent(property).max - points_.extent(property).min;
            }
        }
        // Not std::shuffle, whose order differs between standard libraries.
        std::mt19937_64 random(points.size());
        for (std::size_t n = points.size() - 1; n > 0; --n) {
            std::swap(points[n], points[random() % (n + 1)]);
        }
        const std::size_t folds =
            std::min(std::max(fold_work / points.size(), fewest_folds), points.size());
        std::size_t tested = 0;
        std::size_t tried = 0;
        for (std::size_t fold = 0; fold < folds && tested < enough_tested; ++fold) {
            stage("cross-validating: part " + std::to_string(fold + 1) + " of " +
                  std::to_string(folds));
            std::vector<std::size_t> kept;
            for (std::size_t n = 0; n < points.size(); ++n) {
                if (n % folds != fold) {
                    kept.push_back(points[n]);
                }
            }
            const Table table = table_of(kept);
            for (std::size_t n = fold; n < points.size(); n += folds, ++tried) {
                tested += test(table, points[n], 1, true) ? 1U : 0U;
            }
        }

        info_.accuracy.states = tested;
        info_.accuracy.notes.push_back("errors are estimated by " + std::to_string(folds) +
                                       "-fold cross-validation; " + std::to_string(tried - tested) +
                                       " of the " + std::to_string(tried) +
                                       " points left out lay outside the hull of the rest");
    }

    const DataRequest& request_;
    DataPoints points_;
    Scheme scheme_;
    Layout layout_;
    Info info_;
    std::map<Property, double> spreads_;
    // By whether the pair is not the plane's, its second input, and the output.
    std::map<std::tuple<bool, Property, Property>, Errors> errors_;
    std::string stage_;
};

}  // namespace
}  // namespace plane

Table build_from_data(const DataRequest& request) {
    const core::QuietArithmetic quiet;
    for (const auto& [key, value] : request.options) {
        if (key != "interpolation" && key != "neighbours" && key != "power" && key != "axes") {
            throw RequestError("a table of data has no option '" + key +
                               "'; it has interpolation neighbours power axes");
        }
    }
    return plane::DataTable(request).build();
}

}  // namespace fluidtab
