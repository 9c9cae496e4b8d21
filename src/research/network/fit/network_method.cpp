#include "research/network/fit/network_method.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "research/network/fit/deadline.hpp"
#include "research/network/fit/optimiser.hpp"
#include "research/network/network_potential.hpp"

namespace fluidtab::entropy {
namespace {

// Training ends early once no error on the development set passes this share of its limit.
constexpr double sufficient_error_ratio = 0.4;
constexpr double fitting_share = 0.85;  // of the time; the rest is kept for stability
constexpr std::size_t max_guard_rounds = 24;
constexpr std::size_t guards_per_round = 32;

class Trainer {
public:
    Trainer(Job& job, const Plan& plan, const Region& whole, const Targets& targets,
            std::size_t part)
        : job_(job),
          recipe_(plan.recipes[part]),
          targets_(targets),
          label_("network" + (plan.recipes.size() > 1 ? " " + std::to_string(part + 1) : "")),
          lesson_(job, plan, whole, part),
          network_(lesson_.first_network(recipe_, Draws(plan.seed, Draws::weights, part))),
          training_(network_, lesson_.training, targets, lesson_.R),
          development_(network_, lesson_.development, targets, lesson_.R),
          optimiser_(recipe_.adam ? make_adam(network_, recipe_.rate, recipe_.batch,
                                              Draws(plan.seed, Draws::batches, part))
                                  : make_marquardt(network_, job.workers)) {}

    const Lesson& lesson() const { return lesson_; }

    Network train(double seconds) {
        const Deadline end(seconds);
        const std::size_t epochs = fit(Deadline(fitting_share * seconds));
        stabilise(end);
        job_.info.details.emplace_back(
            label_ + " training", std::to_string(epochs) + " epochs of " +
                                      (recipe_.adam ? "adam" : "lm") + " on " +
                                      std::to_string(lesson_.training.size()) + " states; loss " +
                                      short_text(development_loss(), 2) + " on " +
                                      std::to_string(lesson_.development.size()) + " others");
        if (ran_out_) {
            job_.info.accuracy.notes.push_back(
                "the time budget ended the training of the " + label_ +
                ", whose best weights were kept; the option seconds sets it");
        }
        return network_;
    }

private:
    NetworkPotential potential() const { return {{network_}, lesson_.R}; }
    double development_loss() const { return development_.loss(development_.outputs(network_)); }

    bool epoch(double progress, const Deadline& deadline) {
        return optimiser_->epoch(training_, progress, [&] {
            job_.workers.poll();
            ran_out_ = ran_out_ || deadline.passed();
            return !deadline.passed();
        });
    }

    bool is_good_enough() const {
        const std::vector<Six> jets = jets_at(potential(), lesson_.development);
        return std::ranges::equal(
            lesson_.development, jets, [&](const auto& state, const Six& jet) {
                return targets_.error_ratio(state, jet) <= sufficient_error_ratio;
            });
    }

    // Leaves the weights that did best on the development set, and returns the epochs begun.
    std::size_t fit(const Deadline& deadline) {
        Numbers best = network_.weights;
        double best_loss = development_loss();
        std::size_t count = 0;
        for (bool going = true; going && count < recipe_.epochs; ++count) {
            job_.workers.stage(label_ + ": epoch " + std::to_string(count + 1) + " of " +
                               std::to_string(recipe_.epochs) + ", best loss " +
                               short_text(best_loss, 2));
            going =
                epoch(static_cast<double>(count) / static_cast<double>(recipe_.epochs), deadline);
            if (const double loss = development_loss(); loss < best_loss) {
                best = network_.weights;
                best_loss = loss;
                going = going && !is_good_enough();
            }
        }
        network_.weights = best;
        return count;
    }

    // Trains on with a guard at each weak state. Guards grow stronger and aim higher each round.
    void stabilise(const Deadline& deadline) {
        const StabilityCheck check(lesson_.region, job_.info);
        double strength = network_.consistent() ? 30 : 0.3;
        double aim = 2 * check.floor();
        Numbers best = network_.weights;
        std::size_t fewest = SIZE_MAX;
        const double free_loss = development_loss();
        for (std::size_t round = 0;; ++round, strength *= 1.3, aim = std::min(1.3 * aim, 0.01)) {
            job_.workers.stage(label_ + ": stability, round " + std::to_string(round + 1));
            const NetworkPotential present = potential();
            const Stability found = check.scan(present, round);
            if (found.faults() < fewest) {
                fewest = found.faults();
                best = network_.weights;
            }
            if (fewest == 0 || round == max_guard_rounds || (ran_out_ && deadline.passed())) {
                break;
            }
            for (const Guard& guard :
                 check.guards(present, found.weak, guards_per_round, aim, job_.workers.sampler())) {
                training_.add_guard(network_, guard, strength);
            }
            recover(free_loss, deadline);
        }
        network_.weights = best;
    }

    // New guards knock the fit askew. Trains on until it is about as good as it was without them.
    void recover(double free_loss, const Deadline& deadline) {
        const std::size_t most = recipe_.adam ? 1 : std::max<std::size_t>(recipe_.epochs / 10, 3);
        for (std::size_t count = 1; count <= most && epoch(1, deadline); ++count) {
            if (count >= 3 && (development_loss() < free_loss || is_good_enough())) {
                break;
            }
        }
    }

    Job& job_;
    const Recipe& recipe_;
    const Targets& targets_;
    std::string label_;
    Lesson lesson_;
    Network network_;
    Examples training_;
    Examples development_;
    std::unique_ptr<Optimiser> optimiser_;
    bool ran_out_ = false;
};

// Returns the largest error in T or p.
double record_errors(Info& info, const Potential& potential, std::span<const SourceState> test,
                     const Targets& targets) {
    const std::vector<Six> jets = jets_at(potential, test);
    Six mean{};
    Six largest{};
    for (std::size_t n = 0; n < test.size(); ++n) {
        const Six errors = targets.errors(test[n], jets[n]);
        for (std::size_t k = 0; k < errors.size(); ++k) {
            mean[k] += errors[k] / static_cast<double>(test.size());
            largest[k] = std::max(largest[k], errors[k]);
        }
    }
    info.details.emplace_back("test set", std::to_string(test.size()) + " states");
    double worst = 0;
    for (std::size_t k = 0; k < Targets::judged.size(); ++k) {
        const Property property = Targets::judged[k];
        if (property == Property::T || property == Property::p || property == Property::c) {
            info.details.emplace_back(
                "test error in " + std::string(name(property)),
                "mean " + short_text(mean[k], 2) + ", largest " + short_text(largest[k], 2));
            worst = property == Property::c ? worst : std::max(worst, largest[k]);
        }
    }
    return worst;
}

}  // namespace

void record_networks(ArchiveWriter& archive, Info& info, const Region& region,
                     const std::vector<Network>& networks, double R,
                     std::span<const SourceState> test, const Targets* targets) {
    const NetworkPotential potential(networks, R);
    std::string shapes;
    std::size_t weights = 0;
    for (const Network& network : networks) {
        if (!shapes.empty()) {
            shapes += " up to " + short_text(networks.front().box.rho.max) + " kg/m3, then ";
        }
        shapes += network.description();
        weights += network.places().size();
    }
    info.details.emplace_back("form", potential.consistent() ? "consistent" : "paper");
    info.details.emplace_back("layers", shapes + (R != 0 ? ", and -R ln(rho)" : ""));
    info.details.emplace_back("weights", std::to_string(weights) + " (" +
                                             std::to_string(weights * sizeof(double)) + " bytes)");
    const double error = targets != nullptr ? record_errors(info, potential, test, *targets) : 0;
    StabilityCheck(region, info).report(potential, info);
    write_networks(archive, networks);
    region.write_outline(archive, std::clamp(2 * error, 2 * info.tolerance, 0.05), R);
}

void fit_network_table(Job& job) {
    const Plan plan(job.request.options);
    const Deadline deadline(plan.seconds);
    const Region region = open_region(job, plan.box);
    const Targets targets(job);
    std::vector<Network> networks;
    std::vector<SourceState> test;
    double R = 0;
    for (std::size_t part = 0; part < plan.recipes.size(); ++part) {
        Trainer trainer(job, plan, region, targets, part);
        const std::vector<SourceState> own =
            draw_states(job.workers, trainer.lesson().region,
                        held_out_count(plan.recipes[part].samples), plan.seed, Draws::test);
        test.insert(test.end(), own.begin(), own.end());
        R = trainer.lesson().R;
        networks.push_back(trainer.train(deadline.seconds_left() /
                                         static_cast<double>(plan.recipes.size() - part)));
    }
    record_networks(job.archive, job.info, region, networks, R, test, &targets);
}

}  // namespace fluidtab::entropy
