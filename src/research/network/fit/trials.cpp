// The search for a network's depth, width, activation, learning rate and batch size.
#include <algorithm>

#include "base/latin_hypercube.hpp"
#include "base/stopwatch.hpp"
#include "base/text.hpp"
#include "fluidtab/core/quiet_arithmetic.hpp"
#include "fluidtab/network.hpp"
#include "research/network/fit/deadline.hpp"
#include "research/network/fit/network_method.hpp"
#include "research/network/fit/optimiser.hpp"
#include "research/network/network_potential.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab {
namespace entropy {
namespace {

void check_space(const SearchSpace& space) {
    const auto check = [](const std::string& what, Interval range, Interval allowed, bool whole) {
        if (!(allowed.min <= range.min && range.min <= range.max && range.max <= allowed.max) ||
            (whole && (std::floor(range.min) != range.min || std::floor(range.max) != range.max))) {
            throw RequestError("cannot search with " + what + " " + short_text(range.min) +
                               (range.max == range.min ? "" : " to " + short_text(range.max)) +
                               "; give " + (whole ? "whole numbers" : "numbers") + " from " +
                               short_text(allowed.min) + " to " + short_text(allowed.max));
        }
    };
    const auto trials = static_cast<double>(space.trials);
    check("trials", {trials, trials}, {1, max_search_trials}, true);
    check("depth", space.depth, {1, max_hidden_layers}, true);
    check("width", space.width, {1, max_layer_width}, true);
    check("rate", space.rate, learning_rates, false);
    check("batch", space.batch, {1, max_batch}, true);
}

// `at` is a point in the unit cube: the depth, activation, rate and batch, then each width.
Recipe recipe_at(std::span<const double> at, const SearchSpace& space, bool consistent,
                 Recipe recipe) {
    const auto whole = [](Interval range, double share) {
        return static_cast<std::size_t>(
            std::min(range.min + share * (range.max - range.min + 1), range.max));
    };
    const auto geometric = [](Interval range, double share) {
        return range.min * std::pow(range.max / range.min, share);
    };
    const std::vector<Activation> activations = usable_activations(consistent);
    recipe.activation = activations[whole({0, static_cast<double>(activations.size() - 1)}, at[1])];
    recipe.rate = geometric(space.rate, at[2]);
    recipe.batch = static_cast<std::size_t>(std::lround(geometric(space.batch, at[3])));
    recipe.widths.clear();
    for (const double share : at.subspan(4, whole(space.depth, at[0]))) {
        recipe.widths.push_back(whole(space.width, share));
    }
    return recipe;
}

Parameters options_of(const Recipe& recipe) {
    std::string layers;
    for (const std::size_t width : recipe.widths) {
        layers.append(layers.empty() ? "" : ",").append(std::to_string(width));
    }
    return {{"layers", layers},
            {"activation", std::string(name_of(recipe.activation))},
            {"rate", short_text(recipe.rate, 3)},
            {"batch", std::to_string(recipe.batch)}};
}

// The best of a few runs, per state. Nothing else in the process may run meanwhile.
double inference_nanoseconds(const Network& network, std::span<const Point> points) {
    constexpr std::size_t blocks = 16;
    const NetworkPotential potential({network}, 0);
    Block block;
    for (std::size_t n = 0; n < Block::size; ++n) {
        block.rho[n] = points[n % points.size()].rho;
        block.u[n] = points[n % points.size()].u;
    }
    double least = HUGE_VAL;
    for (int run = 0; run < 4; ++run) {
        const Stopwatch watch;
        for (std::size_t n = 0; n < blocks; ++n) {
            potential.evaluate(block, Block::size);
        }
        least = std::min(least, watch.seconds());
    }
    return 1e9 * least / (blocks * Block::size);
}

void rank(std::vector<Trial>& trials) {
    std::ranges::stable_sort(trials, {}, &Trial::loss);
    double quickest = HUGE_VAL;
    for (Trial& trial : trials) {
        trial.on_front = trial.nanoseconds < quickest && std::isfinite(trial.loss);
        quickest = std::min(quickest, trial.nanoseconds);
    }
}

std::vector<Trial> search_part(Job& job, const Plan& plan, const Region& region,
                               const SearchSpace& space, std::size_t part, double seconds) {
    const Deadline deadline(seconds);
    const Targets targets(job);
    const Lesson lesson(job, plan, region, part);
    const Network scales(lesson.region.bounds(), plan.recipes[part].shapes(plan.consistent),
                         lesson.labels);
    const Examples training(scales, lesson.training, targets, lesson.R);
    const Examples development(scales, lesson.development, targets, lesson.R);
    const auto design = latin_hypercube(space.trials, 4 + static_cast<std::size_t>(space.depth.max),
                                        plan.seed + part);

    std::vector<Trial> trials(design.size());
    std::vector<std::optional<Network>> trained(design.size());
    job.workers.for_each(design.size(), [&](std::size_t n, Sampler& sampler) {
        const Recipe recipe = recipe_at(design[n], space, plan.consistent, plan.recipes[part]);
        const std::string stage = "network " + std::to_string(part + 1) + ": trial " +
                                  std::to_string(n + 1) + " of " + std::to_string(design.size());
        const Proceed proceed = [&] {
            if (&sampler == &job.workers.sampler()) {  // the calling thread
                job.workers.stage(stage);
            }
            return !deadline.passed();
        };
        Network network = lesson.first_network(recipe, Draws(plan.seed, Draws::weights, part));
        const auto adam =
            make_adam(network, recipe.rate, recipe.batch, Draws(plan.seed, Draws::batches, part));
        for (std::size_t epoch = 0; epoch < recipe.epochs; ++epoch) {
            const double progress = static_cast<double>(epoch) / static_cast<double>(recipe.epochs);
            if (!adam->epoch(training, progress, proceed)) {
                return;
            }
        }
        trials[n] = {.rho = network.box.rho,
                     .options = options_of(recipe),
                     .weights = network.places().size(),
                     .loss = development.loss(development.outputs(network))};
        trained[n] = network;
    });

    std::vector<Trial> finished;
    for (std::size_t n = 0; n < trials.size(); ++n) {
        if (const std::optional<Network>& network = trained[n]) {
            job.workers.stage("timing the networks");
            finished.push_back(trials[n]);
            finished.back().nanoseconds = inference_nanoseconds(*network, training.points());
        }
    }
    rank(finished);
    return finished;
}

Search search_all(const Source& source, const BuildRequest& request, const SearchSpace& space) {
    check_space(space);
    Parameters options = request.options;
    for (const char* key : {"layers", "activation", "optimiser", "rate", "batch"}) {
        plane::Settings(options).refuse_unless(false, key, "building, since a search sets it");
    }
    options.insert({{"optimiser", "adam"}, {"samples", "10000"}, {"epochs", "20"}});
    const Plan plan(options);
    const Deadline deadline(plan.seconds);
    Workers workers(source, request.threads, request.progress);
    Job job{workers, request, describe_request(request, find_method("mlp"), workers), {}};
    const Region region = open_region(job, plan.box);

    Search search;
    for (std::size_t part = 0; part < plan.recipes.size(); ++part) {
        const std::vector<Trial> own =
            search_part(job, plan, region, space, part,
                        deadline.seconds_left() / static_cast<double>(plan.recipes.size() - part));
        search.trials.insert(search.trials.end(), own.begin(), own.end());
        search.skipped += space.trials - own.size();
    }
    return search;
}

}  // namespace
}  // namespace entropy

Search search_networks(const Source& source, const BuildRequest& request,
                       const SearchSpace& space) {
    const core::QuietArithmetic quiet;
    return entropy::search_all(source, request, space);
}

}  // namespace fluidtab
