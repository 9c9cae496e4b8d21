#include "fit/verify/comparison.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "fit/limits.hpp"
#include "table/model.hpp"

namespace fluidtab {
namespace {

using enum Property;

constexpr PropertySet state_functions{p, T, rho, u, h, s};
constexpr double suspect_share = 0.7;           // of a limit
constexpr double least_surface_tension = 1e-3;  // N/m; its scale where it vanishes

State place_of(const Reference& reference) {
    return {.p = reference[p], .T = reference[T], .Q = reference[Q]};
}

// A saturated phase counts as one phase where Q names it. By another pair, the least error may put
// it inside the dome.
std::string_view left_out(const Table& table, const Reference& reference, bool by_quality) {
    const double quality = by_quality && reference.single_phase ? no_value : reference[Q];
    return table.model().leaves_out({.p = reference[p],
                                     .T = reference[T],
                                     .rho = reference[rho],
                                     .u = reference[u],
                                     .h = reference[h],
                                     .s = reference[s],
                                     .Q = quality});
}

double scale_of(Property property, const Reference& reference, const FluidConstants& fluid) {
    if (property == p && reference.single_phase) {
        return error_scale(p, *reference.single_phase, fluid);
    }
    return property == sigma ? std::max(reference[sigma], least_surface_tension)
                             : error_scale(property, reference[property], fluid);
}

// False where the pair does not fix the state, or may fix another one first.
bool determines(Pair pair, const Reference& reference) {
    if (pair.second == Q) {
        return !std::isnan(reference[Q]);
    }
    if (pair == Pair{p, T}) {
        return std::isnan(reference[Q]);
    }
    const bool shrinks_when_warmed = reference.single_phase && reference.single_phase->dp_dT <= 0;
    return !(shrinks_when_warmed && pair == Pair{rho, p}) &&
           !(reference.anomalous && pair == Pair{T, s});
}

bool is_native(const Info& info, Pair pair) {
    return std::find(info.native_pairs.begin(), info.native_pairs.end(), pair) !=
           info.native_pairs.end();
}

std::vector<Output> outputs_for(const Info& info, Pair pair) {
    std::vector<Output> outputs;
    for (const Property property : {p, T, rho, u, h, s, c, cp, cv, mu, k, sigma}) {
        if (info.properties.contains(property) && property != pair.first &&
            property != pair.second && (property != sigma || pair.second == Q)) {
            outputs.emplace_back(property);
        }
    }
    // Every other first derivative of p, T, rho, u, h and s is a combination of these.
    for (const Property property : {p, T, rho, s}) {
        if (is_native(info, pair) && property != pair.first && property != pair.second) {
            outputs.emplace_back(property, pair.first, pair.second);
            outputs.emplace_back(property, pair.second, pair.first);
        }
    }
    // A liquid's combination for c^2 is ill-conditioned, so it is measured by itself.
    if (is_native(info, pair) && info.properties.contains_all({p, rho, s})) {
        outputs.emplace_back(p, rho, s);
    }
    return outputs;
}

}  // namespace

// The change in `property` that an error of one scale in each input would cause.
double Comparison::conditioning(Pair pair, Property property, const Reference& reference,
                                const LocalState& slopes) const {
    const FluidConstants& fluid = table_->info().constants;
    const auto change = [&](Property input, Property held) {
        // p has a liquid's wide scale only where it stands in for the density.
        const double scale =
            input == p && pair.first != rho ? reference[p] : scale_of(input, reference, fluid);
        return std::abs(output_of(slopes, {property, input, held}, fluid)) * scale;
    };
    const double sum = change(pair.first, pair.second) + change(pair.second, pair.first);
    return std::isfinite(sum) ? sum : 0;
}

// Whether the source has these inputs in the state that they gave. At low pressure an error of tol
// in (h,s) turns a slightly wet liquid into a dry one, far beyond what its slopes foretell, and a
// pseudo-pure fluid's wet and dry states even overlap.
bool Comparison::has_same_inputs(Pair pair, const Reference& reference,
                                 ReferenceDrawer& source) const {
    const Info& info = table_->info();
    const std::optional<Reference> answered = source.at_answer(
        table_->at({pair.first, reference[pair.first]}, {pair.second, reference[pair.second]}));
    // The answer's T may be off by tol, and the input by tol of its own.
    const auto reproduced = [&](Property input) {
        const double cp_or_none = std::fmax((*answered)[cp], 0);
        const double by_T = input == h ? cp_or_none * (*answered)[T] : cp_or_none;
        return std::abs((*answered)[input] - reference[input]) <=
               info.tolerance * (scale_of(input, reference, info.constants) + by_T);
    };
    // On the source's own coldest edge, it may have no state to compare.
    return !answered || (reproduced(pair.first) && reproduced(pair.second));
}

void Comparison::suspect(const Reference& reference, Kinds kinds, bool missed) {
    suspects_.push_back({reference[p], reference[T], reference[Q], kinds, missed});
}

void Comparison::judge(Key key, Output output, double answer, bool answer_is_two_phase,
                       const Reference& reference, ReferenceDrawer& source) {
    const Info& info = table_->info();
    const Pair pair = pairs_[std::get<0>(key)];
    const bool critical_box = std::get<1>(key);
    const Property property = output.property;

    double truth = reference[property];
    double scale = scale_of(property, reference, info.constants);
    double limit = limit_factor(property, critical_box) * info.tolerance;
    if (output.is_derivative) {
        if (!reference.single_phase) {
            return;
        }
        const SourceState& state = *reference.single_phase;
        truth = partial(with_slopes(state, property), with_slopes(state, output.by),
                        with_slopes(state, output.constant));
        scale = std::max(std::abs(truth), scale / scale_of(output.by, reference, info.constants));
        limit = critical_box ? HUGE_VAL : derivative_limit_factor * info.tolerance;
    }
    // What jumps at saturation cannot be compared across it.
    const bool jumps = output.is_derivative || !state_functions.contains(property);
    if (std::isnan(truth) || (jumps && answer_is_two_phase == reference.single_phase.has_value())) {
        return;
    }

    const bool must_be_positive = !output.is_derivative && jumps && property != sigma;
    const bool usable = std::isfinite(answer) && (answer > 0 || !must_be_positive);
    const double error = usable ? std::abs(answer - truth) / scale : no_value;
    const auto share = [&] { return usable ? error / (std::isinf(limit) ? 1 : limit) : HUGE_VAL; };
    Worst& worst = worst_[key];
    const bool strict = pair.second == Q || (is_native(info, pair) && !answer_is_two_phase &&
                                             reference.single_phase.has_value());
    // Widening the limit costs calls to the source, so it is left out where the plain one is well
    // met.
    if (share() > std::min(std::max(worst.share, 0.5), suspect_share) && !strict &&
        std::isfinite(limit)) {
        // A state within the tolerance of saturation may be answered from the other side.
        const auto through = [&](const LocalState& slopes) {
            return conditioning(pair, property, reference, slopes);
        };
        const bool in_dome = answer_is_two_phase || !reference.single_phase;
        const bool beside_it = !answer_is_two_phase || reference.single_phase;
        const double change =
            std::max(in_dome ? through(source.two_phase_slopes(reference)) : 0,
                     beside_it ? through(source.single_phase_slopes(reference)) : 0);
        limit += limit_factor(T, critical_box) * info.tolerance * change / scale;
    }
    if (share() > 1 && usable && pair == Pair{h, s} && !is_native(info, pair) &&
        (!reference.single_phase || answer_is_two_phase) &&
        has_same_inputs(pair, reference, source)) {
        return;
    }
    if (share() > suspect_share && (std::isfinite(limit) || !usable)) {
        suspect(reference, kind_measured(output), share() > 1);
    }
    if (share() > worst.share) {
        worst = {output, error, limit, share(), place_of(reference)};
    }
}

void Comparison::add_pair(std::size_t pair_index, std::span<const Reference> references,
                          ReferenceDrawer& source) {
    const Pair pair = pairs_[pair_index];
    std::vector<const Reference*> asked;
    std::vector<double> first;
    std::vector<double> second;
    for (const Reference& reference : references) {
        if (determines(pair, reference)) {
            asked.push_back(&reference);
            first.push_back(reference[pair.first]);
            second.push_back(reference[pair.second]);
        }
    }

    const std::size_t count = asked.size();
    const std::vector<Output> outputs = outputs_for(table_->info(), pair);
    std::vector<double> answers(outputs.size() * count);
    std::vector<double> quality(count);
    std::vector<Column> columns{{Q, quality.data()}};
    for (std::size_t n = 0; n < outputs.size(); ++n) {
        columns.push_back({outputs[n], answers.data() + n * count});
    }
    std::vector<Status> statuses(count);
    table_->eval(count, {pair.first, first.data()}, {pair.second, second.data()}, columns,
                 statuses.data());

    Refusals& refusals = refusals_[pair_index];
    refusals.asked += count;
    for (std::size_t state = 0; state < count; ++state) {
        const Reference& reference = *asked[state];
        if (statuses[state] == Status::not_covered &&
            !left_out(*table_, reference, pair.second == Q).empty()) {
            --refusals.asked;
        } else if (statuses[state] != Status::ok) {
            refusals.place = refusals.refused++ == 0 ? place_of(reference) : refusals.place;
            suspect(reference, kind::state, true);
        } else {
            const bool box = in_critical_box(reference[p], reference[T], table_->info().constants);
            const bool two_phase = quality[state] > 0 && quality[state] < 1;
            for (std::size_t n = 0; n < outputs.size(); ++n) {
                judge({pair_index, box, n}, outputs[n], answers[n * count + state], two_phase,
                      reference, source);
            }
        }
    }
}

void Comparison::add(std::span<const Reference> references, ReferenceDrawer& source) {
    for (std::size_t index = 0; index < pairs_.size(); ++index) {
        add_pair(index, references, source);
    }
    states_ += references.size();
    for (const Reference& reference : references) {
        if (const std::string_view kind = left_out(*table_, reference, true); !kind.empty()) {
            ++left_out_[std::string(kind)];
        }
    }
}

std::string Comparison::coverage() const {
    std::size_t covered = states_;
    std::string kinds;
    for (const auto& [kind, count] : left_out_) {
        covered -= count;
        kinds += (kinds.empty() ? "" : " and ") + kind;
    }
    if (kinds.empty()) {
        return "";
    }
    const double percent = 100 * static_cast<double>(covered) / static_cast<double>(states_);
    return "the table covers " + short_text(percent, 3) +
           " % of the states drawn, and does not cover " + kinds;
}

void Comparison::merge(const Comparison& other) {
    for (const auto& [key, theirs] : other.worst_) {
        Worst& ours = worst_[key];
        ours = theirs.share > ours.share ? theirs : ours;
    }
    for (const auto& [index, theirs] : other.refusals_) {
        Refusals& ours = refusals_[index];
        ours = {ours.asked + theirs.asked, ours.refused + theirs.refused,
                ours.refused > 0 ? ours.place : theirs.place};
    }
    states_ += other.states_;
    for (const auto& [kind, count] : other.left_out_) {
        left_out_[kind] += count;
    }
}

std::vector<Measurement> Comparison::measurements() const {
    std::vector<Measurement> result;
    result.reserve(worst_.size());
    for (const auto& [key, worst] : worst_) {
        result.push_back({name(pairs_[std::get<0>(key)]), name(worst.output), std::get<1>(key),
                          worst.error, worst.limit, worst.place.p, worst.place.T, worst.place.Q});
    }
    for (const auto& [index, refusals] : refusals_) {
        if (refusals.refused > 0) {
            const double share =
                static_cast<double>(refusals.refused) / static_cast<double>(refusals.asked);
            result.push_back({name(pairs_[index]), "status", false, share, 0, refusals.place.p,
                              refusals.place.T, refusals.place.Q});
        }
    }
    return result;
}

}  // namespace fluidtab
