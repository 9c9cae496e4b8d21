#include "research/network/fit/recipe.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "research/network/fit/optimiser.hpp"
#include "research/plane/fit/settings.hpp"

namespace fluidtab::entropy {
namespace {

constexpr double paper_split = 10;  // kg/m3
constexpr std::size_t max_samples = 1'000'000;
// A network learns ln(rho) by itself over this ratio of densities.
constexpr double widest_plain_ratio = 1000;

// The paper's "MLP optimal", below and above the split.
Recipe default_recipe(bool consistent, std::size_t part) {
    if (consistent) {
        return {{16, 16}, Activation::tanh, false, 3e-3, 32, 0, 0};
    }
    return part == 0 ? Recipe{{90, 16}, Activation::swish, true, 7.74e-4, 128, 0, 0}
                     : Recipe{{19, 51}, Activation::tanh, true, 9.57e-5, 32, 0, 0};
}

// An option may have a value for each part, as in "90,16/19,51".
Parameters options_of_part(Parameters options, std::size_t part, std::size_t parts) {
    for (const char* key : {"layers", "activation", "rate", "batch"}) {
        const auto found = options.find(key);
        const std::size_t slash =
            found == options.end() ? std::string::npos : found->second.find('/');
        if (slash != std::string::npos && parts > 1) {
            found->second =
                part == 0 ? found->second.substr(0, slash) : found->second.substr(slash + 1);
        }
    }
    return options;
}

Activation read_activation(const Parameters& options, bool consistent) {
    std::string known;
    for (const Activation activation : usable_activations(consistent)) {
        if (name_of(activation) == options.at("activation")) {
            return activation;
        }
        known.append(known.empty() ? "" : ", ").append(name_of(activation));
    }
    plane::Settings(options).refuse(
        "activation",
        "one of " + known + (consistent ? ", since the speed of sound must be continuous" : ""));
}

Recipe read_recipe(const Parameters& options, bool consistent, std::size_t part) {
    const plane::Settings settings(options);
    Recipe recipe = default_recipe(consistent, part);
    if (settings.has("layers")) {
        const std::string expected = "up to " + std::to_string(max_hidden_layers) +
                                     " widths from 1 to " + std::to_string(max_layer_width) +
                                     ", such as 16,16";
        recipe.widths.clear();
        for (const double width : settings.numbers("layers", expected)) {
            if (!plane::is_count(width, 1, max_layer_width) ||
                recipe.widths.size() == max_hidden_layers) {
                settings.refuse("layers", expected);
            }
            recipe.widths.push_back(static_cast<std::size_t>(width));
        }
    }
    if (settings.has("activation")) {
        recipe.activation = read_activation(options, consistent);
    }

    const std::size_t weights = Network({}, recipe.shapes(consistent), {}).places().size();
    const bool asks_for_adam = settings.has("rate") || settings.has("batch");
    recipe.adam =
        settings.choice("optimiser", {"lm", "adam"})
            .value_or(recipe.adam || asks_for_adam || weights > max_marquardt_weights) == 1;
    if (!recipe.adam && weights > max_marquardt_weights) {
        settings.refuse("optimiser", "adam for a network of more than " +
                                         std::to_string(max_marquardt_weights) + " weights");
    }
    for (const char* key : {"rate", "batch"}) {
        settings.refuse_unless(recipe.adam, key, "optimiser=adam");
    }
    recipe.rate = settings.number("rate", learning_rates).value_or(recipe.rate);
    recipe.batch = settings.count("batch", 1, max_batch).value_or(recipe.batch);
    recipe.epochs = settings.count("epochs", 1, 1'000'000).value_or(recipe.adam ? 100 : 500);
    recipe.samples = settings.count("samples", 50, max_samples)
                         .value_or(recipe.adam ? 225'000 : 500 + 3 * weights);
    return recipe;
}

}  // namespace

std::vector<Activation> usable_activations(bool consistent) {
    using enum Activation;
    if (consistent) {
        return {tanh, sigmoid, swish, gelu, exponential};
    }
    return {tanh, sigmoid, swish, gelu, exponential, relu, elu, selu};
}

std::vector<std::string_view> network_options() {
    return {"rho",   "u",      "form",    "layers",  "activation", "optimiser", "rate",
            "batch", "epochs", "samples", "seconds", "seed",       "split",     "log"};
}

std::vector<LayerShape> Recipe::shapes(bool consistent) const {
    std::vector<LayerShape> all;
    all.reserve(widths.size() + 1);
    for (const std::size_t width : widths) {
        all.push_back({width, activation});
    }
    all.push_back({consistent ? 1 : jet_size, Activation::linear});
    return all;
}

Plan::Plan(const Parameters& options) : box(read_box(options)) {
    const plane::Settings settings(options);
    consistent = settings.choice("form", {"consistent", "paper"}).value_or(0) == 0;
    seconds = settings.number("seconds", {0.01, 1e6}).value_or(600);
    seed = settings.count("seed", 0, std::size_t{1} << 53).value_or(1);
    if (const auto choice = settings.choice("log", {"false", "true", "no", "yes"})) {
        log = *choice % 2 == 1;
    }
    const bool whole = settings.has("split") && options.at("split") == "none";
    if (!whole) {
        settings.refuse_unless(!consistent, "split", "form=paper, since s would jump there");
        split = settings.number("split", {1e-9, 1e5});
    }
    const std::size_t count = consistent || whole ? 1 : 2;
    for (std::size_t part = 0; part < count; ++part) {
        recipes.push_back(read_recipe(options_of_part(options, part, count), consistent, part));
    }
}

std::vector<Interval> Plan::parts(Interval rho) const {
    if (recipes.size() == 1) {
        return {rho};
    }
    const bool fits = paper_split > 2 * rho.min && 2 * paper_split < rho.max;
    const double at = split.value_or(fits ? paper_split : std::sqrt(rho.min * rho.max));
    if (!(at > rho.min && at < rho.max)) {
        throw RequestError("the option split is " + short_text(at) + "; give a density between " +
                           short_text(rho.min) + " and " + short_text(rho.max) + " kg/m3, or none");
    }
    return {{rho.min, at}, {at, rho.max}};
}

bool Plan::logarithms(Interval rho) const {
    return log.value_or(!consistent || rho.max > widest_plain_ratio * rho.min);
}

std::size_t held_out_count(std::size_t training) {
    return std::max(training / 18,
                    std::min<std::size_t>(2 * training, 3000));  // the paper's 90:5:5
}

Lesson::Lesson(Job& job, const Plan& plan, const Region& whole, std::size_t part)
    : region(whole.within(plan.parts(whole.bounds().rho)[part])) {
    const bool logarithms = plan.logarithms(whole.bounds().rho);
    const std::size_t count = plan.recipes[part].samples;
    R = plan.consistent && logarithms ? job.info.constants.gas_constant : 0;
    job.workers.stage("sampling " + std::to_string(count) + " states to train on");
    training = draw_states(job.workers, region, count, plan.seed, Draws::training);
    development =
        draw_states(job.workers, region, held_out_count(count), plan.seed, Draws::development);
    labels = fit_labels(training, R, plan.consistent, logarithms);
}

Network Lesson::first_network(const Recipe& recipe, Draws draws) const {
    const Box box = region.bounds();
    Network network(box, recipe.shapes(labels.size() == 1), labels);
    // Glorot's rule, but gentler where values could explode.
    const double gain = recipe.activation == Activation::exponential ? 0.3 : 1;
    for (const Layer& layer : network.layers) {
        const bool last = &layer == &network.layers.back();
        const double bound =
            (last ? 0.1 : gain) * std::sqrt(6 / static_cast<double>(layer.inputs + layer.width));
        for (std::size_t n = 0; n < layer.width; ++n) {
            for (std::size_t input = 0; input < layer.inputs; ++input) {
                network.weights[layer.offset + input * layer.step + n] =
                    draws.uniform(-bound, bound);
            }
            network.weights[layer.offset + layer.inputs * layer.step + n] = last ? 0.5 : 0;
        }
    }

    // Each of the first neurons bends at a state of the region. To follow ln(rho), up to half of
    // them instead fade out, each at its own scale of density.
    const Layer& first = network.layers.front();
    const double ratio = box.rho.max / box.rho.min;
    const std::size_t fading =
        R != 0 ? 0 : std::min(first.width / 2, static_cast<std::size_t>(1.2 * std::log(ratio)));
    for (std::size_t n = 0; n < first.width; ++n) {
        double& by_rho = network.weights[n];
        double& by_u = network.weights[first.step + n];
        Point bend = point_of(training[draws.below(training.size())]);
        by_rho = gain * draws.uniform(-2, 2);
        by_u = gain * draws.uniform(-2, 2);
        if (n < fading) {
            const double share = static_cast<double>(n) / static_cast<double>(fading);
            by_rho = -(ratio - 1) / std::pow(ratio, share) / 2;
            by_u = 0;
            bend.rho = 0;
        }
        std::array<double, 2> inputs{};
        network.seed({&bend, 1}, 0, inputs.data());
        network.weights[2 * first.step + n] = -by_rho * inputs[0] - by_u * inputs[1];
    }
    return network;
}

}  // namespace fluidtab::entropy
