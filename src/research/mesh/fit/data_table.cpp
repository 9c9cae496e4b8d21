// The mesh of a user's scattered states, and the estimate of its error by cross-validation.
#include <numeric>
#include <random>

#include "base/text.hpp"
#include "fluidtab/core/quiet_arithmetic.hpp"
#include "research/mesh/fit/data_points.hpp"
#include "research/mesh/fit/mesh_writer.hpp"
#include "table/file/info_section.hpp"

namespace fluidtab {
namespace plane {
namespace {

constexpr std::size_t fewest_folds = 10;
constexpr std::size_t fold_work = 2500;        // few points get more folds, up to one for each
constexpr std::size_t enough_tested = 10'000;  // many points get fewer

class DataMesh {
public:
    explicit DataMesh(const DataRequest& request)
        : request_(request),
          points_(request),
          scheme_(read_scheme(Settings(request.options), Scheme::linear)),
          layout_(points_.pairs[0], points_.frame, points_.properties),
          info_(evaluate()) {}

    Table build() {
        std::vector<std::size_t> all(points_.states.size());
        std::iota(all.begin(), all.end(), 0);
        stage("meshing " + std::to_string(all.size()) + " points");
        ArchiveWriter archive = mesh(all, points_.pairs, true);
        cross_validate(all);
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

    ArchiveWriter mesh(const std::vector<std::size_t>& points, std::span<const Pair> pairs,
                       bool whole) {
        std::vector<Node> nodes;
        std::vector<double> quality;
        for (const std::size_t point : points) {
            const LocalState& state = points_.states[point];
            const auto [x, y] = layout_.coordinates(state);
            for (const Zones part : {zone::single_phase, zone::two_phase}) {
                if (const Zones zones = points_.zones[point] & part; zones != 0) {
                    nodes.push_back({{x.value, y.value}, layout_.encode(state).value, zones});
                    quality.push_back(state.Q.value);
                }
            }
        }
        std::vector<Triangle> triangles = triangulate(nodes);
        for (Triangle& triangle : triangles) {
            // Among points of one saturation curve alone, it lies where that curve is hollow.
            const auto [a, b, c] = triangle.corners;
            if (triangle.zones == zone::two_phase && (quality[a] == 0 || quality[a] == 1) &&
                quality[a] == quality[b] && quality[a] == quality[c]) {
                triangle.zones = 0;
            }
        }
        const Mesh part{layout_, points_.frame.logarithmic != 0, scheme_, nodes, triangles};
        if (whole) {
            if (std::ranges::count(triangles, 0U, &Triangle::zones) == std::ssize(triangles)) {
                throw RequestError(
                    "no three points of one phase form a triangle: they are too few, or collinear");
            }
            describe_mesh(info_, part);
        }
        ArchiveWriter archive;
        archive.put("plane.frame", std::array{points_.frame});
        write_mesh(archive, part, pairs, [&] { poll(); });
        if (points_.properties.contains(Property::Q)) {
            archive.put("mesh.quality", quality);
        }
        return archive;
    }

    Table finish(ArchiveWriter& archive) const {
        write_info(archive, info_);
        return Table(open_model(archive.finish()));
    }

    // False if the point lies outside the hull of the others.
    bool test(const Table& table, std::size_t point, std::map<Property, Errors>& errors) const {
        using enum Property;
        const Pair pair = layout_.pair();
        const LocalState& truth = points_.states[point];
        const Query query{pair, (truth.*member_of(pair.first)).value,
                          (truth.*member_of(pair.second)).value};
        LocalState found;
        if (table.model().answer(query, {.heat_capacities = true}, {}, found) != Status::ok) {
            return false;
        }
        const bool same_zone =
            (found.phase == Phase::two_phase) == (points_.zones[point] == zone::two_phase);
        for (auto& [property, own] : errors) {
            const double expected = (truth.*member_of(property)).value;
            const bool jumps = key_index(property) == state_properties.size();
            // The zero of u, h and s is a convention, so their errors count against their spread.
            const double scale =
                PropertySet{u, h, s}.contains(property) ? spreads_.at(property) : expected;
            const double error = std::abs((found.*member_of(property)).value - expected) / scale;
            if (std::isfinite(error) && (same_zone || !jumps)) {
                own.sum += error;
                if (++own.count == 1 || error > own.worst.error) {
                    own.worst = {name(pair),      std::string(name(property)),
                                 false,           error,
                                 info_.tolerance, truth.p.value,
                                 truth.T.value,   truth.Q.value};
                }
            }
        }
        return true;
    }

    void cross_validate(std::vector<std::size_t> points) {
        using enum Property;
        std::map<Property, Errors> errors;
        for (const Property property : {p, T, rho, u, h, s, c, cp, cv, mu, k}) {
            if (points_.properties.contains(property) && property != layout_.pair().first &&
                property != layout_.pair().second) {
                errors[property] = {};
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
            ArchiveWriter archive = mesh(kept, info_.native_pairs, false);
            const Table table = finish(archive);
            for (std::size_t n = fold; n < points.size(); n += folds, ++tried) {
                tested += test(table, points[n], errors) ? 1U : 0U;
            }
        }

        info_.accuracy.states = tested;
        for (const auto& [property, own] : errors) {
            if (own.count > 0) {
                info_.accuracy.worst.push_back(own.worst);
                info_.details.emplace_back("mean error of " + own.worst.quantity,
                                           short_text(own.sum / static_cast<double>(own.count), 2));
            }
        }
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
    return plane::DataMesh(request).build();
}

}  // namespace fluidtab
