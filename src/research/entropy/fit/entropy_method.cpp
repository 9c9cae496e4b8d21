#include "research/entropy/fit/entropy_method.hpp"

#include <algorithm>

#include "fit/pure/knots.hpp"
#include "research/entropy/fit/cell_states.hpp"
#include "research/entropy/fit/jet_fit.hpp"
#include "research/entropy/spline_potential.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::entropy {
namespace {

constexpr std::size_t default_node_limit = 60'000;
constexpr std::size_t max_node_limit = 150'000;
constexpr std::size_t max_refinements = 16;
constexpr std::size_t max_pinnings = 12;
constexpr double accepted_error_ratio = 0.6;
constexpr std::array fitted_fractions{1.0 / 6, 0.5, 5.0 / 6};
// A quintic's second derivative is worst at the breaks, and its first near a quarter.
constexpr std::array judged_fractions{0.0, 0.27, 0.73};

// By how much each interval passes its limits.
struct ErrorRatios {
    std::vector<double> rho;
    std::vector<double> u;
    double worst = 0;
};

class SplineBuilder {
public:
    explicit SplineBuilder(Job& job)
        : job_(job),
          limit_(plane::Settings(job.request.options)
                     .count("limit", 200, max_node_limit)
                     .value_or(default_node_limit)),
          region_(open_region(job, read_box(job.request.options))),
          targets_(job),
          R_(job.info.constants.gas_constant),
          spline_(first_breaks(region_.bounds().rho, spacing(region_.bounds().rho)),
                  first_breaks(region_.bounds().u, spacing(region_.bounds().u)), 1) {}

    void build() {
        bool stalled = false;
        double last = HUGE_VAL;
        for (std::size_t round = 1;; ++round) {
            job_.workers.stage("entropy spline: round " + std::to_string(round) + ", " + size() +
                               " intervals");
            sample();
            fit({});
            const ErrorRatios error_ratios = judge(stalled);
            stalled = round > 4 && error_ratios.worst > 0.7 * last;
            last = error_ratios.worst;
            if (error_ratios.worst <= accepted_error_ratio || round == max_refinements ||
                !refine(error_ratios, round)) {
                break;
            }
        }
        job_.info.details.emplace_back("rho,u intervals", size());
        stabilise();
        write_spline(job_.archive);
        const double error_ratio = std::clamp(judge().worst, 1.0, 1e-2 / targets_.tolerance());
        region_.write_outline(job_.archive, 2 * error_ratio * targets_.tolerance(), R_);
    }

private:
    static Spacing spacing(Interval range) {
        return {.geometric = false,
                .widest = HUGE_VAL,
                .min_intervals = 4,
                .narrowest = 1e-6 * (range.max - range.min)};
    }

    std::string size() const {
        return std::to_string(spline_.x.intervals()) + " x " +
               std::to_string(spline_.y.intervals());
    }

    void sample() {
        samples_ = sample_cells(job_.workers, region_, spline_.x, spline_.y, fitted_fractions);
        CellStates fresh =
            sample_cells(job_.workers, region_, spline_.x, spline_.y, judged_fractions);
        fresh_ = std::move(fresh.states);
        for (std::size_t cell = 0; cell < fresh.reached.size(); ++cell) {
            samples_.reached[cell] |= fresh.reached[cell];
            if (samples_.reached[cell] != 0) {
                spline_.use_cell(cell / spline_.y.intervals(), cell % spline_.y.intervals());
            }
        }
    }

    void write_spline(ArchiveWriter& archive) const {
        std::vector<double> coefficients = spline_.coefficients;
        coefficients.resize(coefficients.size() + SplinePotential::padding);
        archive.put("spline.rho", spline_.x.breaks());
        archive.put("spline.u", spline_.y.breaks());
        archive.put("spline.cells", samples_.reached);
        archive.put("spline.s", coefficients);
    }

    void fit(std::span<const Guard> pins) {
        fit_jets(spline_, R_, targets_, samples_.states, pins, [&] { job_.workers.poll(); });
        open_potential();
    }

    void open_potential() {
        ArchiveWriter writer;
        write_spline(writer);
        archive_ = std::make_unique<Archive>(writer.finish());
        potential_ = std::make_unique<SplinePotential>(*archive_, R_);
    }

    // An error in the derivatives by one coordinate shows that its intervals are too wide. That
    // can mislead, so once progress stalls an error counts against `both_axes`.
    ErrorRatios judge(bool both_axes = false) const {
        ErrorRatios error_ratios{std::vector<double>(spline_.x.intervals()),
                                 std::vector<double>(spline_.y.intervals())};
        const std::vector<Six> jets = jets_at(*potential_, fresh_);
        for (std::size_t n = 0; n < fresh_.size(); ++n) {
            const SourceState& state = fresh_[n];
            const double error_ratio = std::min(targets_.error_ratio(state, jets[n]), 1e9);
            const Six exact = jet_of(state);
            const auto error = [&](std::size_t member) { return jets[n][member] - exact[member]; };
            const Six by_rho{0, error(1), 0, error(3), error(4) / 2, 0};
            const Six by_u{0, 0, error(2), 0, error(4) / 2, error(5)};
            double rho_part = 0;
            double u_part = 0;
            for (const Six& row : targets_.weights(state, spline_curvature_weight)) {
                rho_part = std::max(rho_part, std::abs(dot(row, by_rho)));
                u_part = std::max(u_part, std::abs(dot(row, by_u)));
            }
            double& rho_error_ratio = error_ratios.rho[spline_.x.locate(state.rho).interval];
            double& u_error_ratio = error_ratios.u[spline_.y.locate(state.u).interval];
            rho_error_ratio = std::max(rho_error_ratio, !both_axes && rho_part < u_part
                                                            ? error_ratio * rho_part / u_part
                                                            : error_ratio);
            u_error_ratio = std::max(u_error_ratio, !both_axes && u_part < rho_part
                                                        ? error_ratio * u_part / rho_part
                                                        : error_ratio);
            error_ratios.worst = std::max(error_ratios.worst, error_ratio);
        }
        return error_ratios;
    }

    // False if the limit leaves no room.
    bool refine(const ErrorRatios& error_ratios, std::size_t round) {
        for (const double most : {2.5, 1.5, 1.2}) {
            const auto breaks = [&](const spline::Axis& axis, std::vector<double> pieces) {
                for (double& count : pieces) {
                    count = pieces_for(count, 4.5, accepted_error_ratio / 2);
                }
                // Late rounds only split, or the errors would wander for ever.
                return respace(axis.breaks(), pieces, spacing({axis.min(), axis.max()}),
                               {round < 8 ? 0.7 : 1, most});
            };
            TensorSpline finer(breaks(spline_.x, error_ratios.rho),
                               breaks(spline_.y, error_ratios.u), 1);
            if (finer.nodes.size() <= limit_) {
                spline_ = std::move(finer);
                return true;
            }
        }
        job_.info.accuracy.notes.push_back("refinement stopped at the limit of " +
                                           std::to_string(limit_) + " nodes");
        return false;
    }

    // Pins the curvature wherever it is too weak, aiming higher each round. The most stable spline
    // of all rounds is kept.
    void stabilise() {
        const StabilityCheck check(region_, job_.info);
        std::vector<Guard> pins;
        std::vector<double> best;
        std::size_t fewest = SIZE_MAX;
        double aim = 2 * check.floor();
        for (std::size_t round = 0;; ++round, aim *= 1.3) {
            job_.workers.stage("entropy spline: stability, round " + std::to_string(round + 1));
            const Stability found = check.scan(*potential_, round);
            if (found.faults() < fewest) {
                fewest = found.faults();
                best = spline_.coefficients;
            }
            if (fewest == 0 || round == max_pinnings) {
                break;
            }
            const std::vector<Guard> more = check.guards(*potential_, found.weak, found.weak.size(),
                                                         aim, job_.workers.sampler());
            pins.insert(pins.end(), more.begin(), more.end());
            fit(pins);
        }
        spline_.coefficients = best;
        open_potential();
        check.report(*potential_, job_.info);
    }

    Job& job_;
    std::size_t limit_;
    Region region_;
    Targets targets_;
    double R_;
    TensorSpline spline_;
    CellStates samples_;
    std::vector<SourceState> fresh_;
    std::unique_ptr<Archive> archive_;  // which the potential reads
    std::unique_ptr<SplinePotential> potential_;
};

}  // namespace

void fit_entropy_table(Job& job) { SplineBuilder(job).build(); }

}  // namespace fluidtab::entropy
