#include "fit/verify/verify.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "fit/verify/miss_map.hpp"
#include "table/model.hpp"

namespace fluidtab {
namespace {

constexpr std::size_t states_per_task = 1000;
constexpr std::size_t tasks_per_wave = 64;  // bounds the memory of a long check

struct Findings {
    Comparison comparison;
    std::size_t states = 0;
    Failures state_failures;
    Failures transport_failures;
    std::vector<Suspect> suspects;

    void merge(const Findings& other) {
        comparison.merge(other.comparison);
        states += other.states;
        suspects.insert(suspects.end(), other.suspects.begin(), other.suspects.end());
        state_failures.merge(other.state_failures);
        transport_failures.merge(other.transport_failures);
    }
};

Accuracy report(const Findings& findings) {
    Accuracy accuracy{findings.states, findings.comparison.measurements(), {}};
    const std::size_t failed = findings.state_failures.count();
    const std::size_t tried = findings.states + failed;
    if (failed > std::max<std::size_t>(tried / 20, 3)) {
        throw SourceError(findings.state_failures.sentence("state", tried) + "; narrow the range");
    }
    if (failed > 0) {
        accuracy.notes.push_back(findings.state_failures.sentence("state", tried));
    }
    if (findings.transport_failures.count() > 0) {
        accuracy.notes.push_back(findings.transport_failures.sentence("transport value", tried));
    }
    if (const std::string coverage = findings.comparison.coverage(); !coverage.empty()) {
        accuracy.notes.push_back(coverage);
    }
    return accuracy;
}

}  // namespace

Accuracy verify(const Table& table, Workers& workers, std::size_t states, Draw draw,
                std::vector<Kinds>* miss_map) {
    workers.stage("verifying on " + std::to_string(states) + " fresh states");
    const std::optional<Interval> line =
        saturation_span(workers.sampler(), table.info(), Side::liquid);
    const Findings nothing{Comparison(table), 0, {}, {}};
    Findings all = nothing;
    const std::size_t tasks = (states + states_per_task - 1) / states_per_task;
    for (std::size_t first = 0; first < tasks; first += tasks_per_wave) {
        std::vector<Findings> wave(std::min(tasks_per_wave, tasks - first), nothing);
        workers.for_each(wave.size(), [&](std::size_t index, Sampler& sampler) {
            const std::uint64_t task = first + index;
            std::seed_seq seed{draw.seed, draw.seed >> 32, std::uint64_t{draw.for_builder}, task};
            ReferenceDrawer drawer(sampler, table.info(), line, seed);
            const std::vector<Reference> references =
                drawer.draw(std::min(states_per_task, states - task * states_per_task));
            Findings& findings = wave[index];
            findings.comparison.add(references, drawer);
            findings.suspects = findings.comparison.suspects();
            // A check needs only the surprises: misses that the table calls verified.
            std::erase_if(findings.suspects, [&](const Suspect& suspect) {
                return miss_map == nullptr &&
                       !(suspect.missed && table.model().known_misses().is_verified(
                                               suspect.kinds | kind::state, suspect.p, suspect.T));
            });
            findings.states = references.size();
            findings.state_failures = drawer.state_failures();
            findings.transport_failures = drawer.transport_failures();
        });
        for (const Findings& findings : wave) {
            all.merge(findings);
        }
        if (miss_map == nullptr && !all.suspects.empty()) {
            all.suspects.resize(1);
        }
    }
    Accuracy accuracy = report(all);
    if (miss_map != nullptr) {
        *miss_map = map_misses(table, workers, all.suspects);
    } else if (!all.suspects.empty()) {
        accuracy.notes.push_back("the table counts states as verified that miss a limit, such as " +
                                 place_text(all.suspects[0].p, all.suspects[0].T));
    }
    if (!accuracy.met() && !workers.source().known_flaws.empty()) {
        accuracy.notes.push_back(workers.source().known_flaws);
    }
    return accuracy;
}

}  // namespace fluidtab
