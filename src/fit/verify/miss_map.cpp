#include "fit/verify/miss_map.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>

namespace fluidtab {
namespace {

constexpr std::size_t most_mapping_states = 150'000;
constexpr std::size_t draws_per_lead = 24;
constexpr std::size_t leads_per_task = 40;
constexpr std::size_t block_cells = 8;  // along each side
constexpr int leads_per_block = 4;
constexpr double reach_in_cells = 8;

// Calls `visit` with the cell and those around it.
template <class Visitor>
void for_neighbourhood(std::size_t cell, Visitor visit) {
    const int row = static_cast<int>(cell / MissGrid::temperatures);
    const int column = static_cast<int>(cell % MissGrid::temperatures);
    for (int i = std::max(row - 2, 0); i <= std::min(row + 2, MissGrid::pressures - 1); ++i) {
        for (int j = std::max(column - 1, 0); j <= std::min(column + 1, MissGrid::temperatures - 1);
             ++j) {
            const int neighbour = i * MissGrid::temperatures + j;
            visit(static_cast<std::size_t>(neighbour));
        }
    }
}

class MissMapper {
public:
    MissMapper(const Table& table, Workers& workers, Kinds missed)
        : table_(table),
          workers_(workers),
          grid_{table.info().p, table.info().T},
          missed_(missed),
          line_(saturation_span(workers.sampler(), table.info(), Side::liquid)) {}

    // Returns some of those that lie in a cell where their kind is new.
    std::vector<Suspect> mark(const std::vector<Suspect>& suspects) {
        std::vector<Suspect> leads;
        for (const Suspect& suspect : suspects) {
            const std::size_t cell = grid_.cell(suspect.p, suspect.T);
            if ((suspect.missed || (suspect.kinds & missed_) != 0) &&
                (suspect.kinds & ~seen_[cell]) != 0) {
                seen_[cell] |= suspect.kinds;
                for_neighbourhood(cell, [&](std::size_t near) { cells[near] |= suspect.kinds; });
                // Deep inside a wide region, a few leads in each block of cells are enough.
                const std::size_t row = cell / MissGrid::temperatures / block_cells;
                if (leads_[{row, cell % MissGrid::temperatures / block_cells, suspect.kinds}]++ <
                    leads_per_block) {
                    leads.push_back(suspect);
                }
            }
        }
        return leads;
    }

    std::vector<Suspect> follow(const std::vector<Suspect>& leads, std::size_t round) {
        const double p_reach =
            reach_in_cells * std::log(grid_.p.max / grid_.p.min) / MissGrid::pressures;
        const double T_reach =
            reach_in_cells * std::log(grid_.T.max / grid_.T.min) / MissGrid::temperatures;
        std::vector<std::vector<Suspect>> found((leads.size() + leads_per_task - 1) /
                                                leads_per_task);
        workers_.for_each(found.size(), [&](std::size_t task, Sampler& sampler) {
            std::seed_seq seed{round, task};
            ReferenceDrawer drawer(sampler, table_.info(), line_, seed);
            std::vector<Reference> references;
            const std::size_t first = task * leads_per_task;
            for (std::size_t n = 0;
                 n < draws_per_lead * std::min(leads_per_task, leads.size() - first); ++n) {
                const Suspect& lead = leads[first + n / draws_per_lead];
                if (const auto reference = drawer.draw_near({.p = lead.p, .T = lead.T, .Q = lead.Q},
                                                            p_reach, T_reach)) {
                    references.push_back(*reference);
                }
            }
            Comparison comparison(table_);
            comparison.add(references, drawer);
            found[task] = comparison.suspects();
        });
        std::vector<Suspect> all;
        for (const std::vector<Suspect>& some : found) {
            all.insert(all.end(), some.begin(), some.end());
        }
        return all;
    }

    std::vector<Kinds> cells = std::vector<Kinds>(MissGrid::cells);

private:
    const Table& table_;
    Workers& workers_;
    MissGrid grid_;
    Kinds missed_;
    std::optional<Interval> line_;
    std::map<std::tuple<std::size_t, std::size_t, Kinds>, int> leads_;
    std::vector<Kinds> seen_ = std::vector<Kinds>(MissGrid::cells);
};

Kinds kinds_among(const std::vector<Suspect>& suspects, bool missed_only) {
    Kinds kinds = 0;
    for (const Suspect& suspect : suspects) {
        kinds |= suspect.missed || !missed_only ? suspect.kinds : Kinds{0};
    }
    return kinds;
}

}  // namespace

std::vector<Kinds> map_misses(const Table& table, Workers& workers,
                              const std::vector<Suspect>& suspects) {
    const Kinds missed = kinds_among(suspects, true);
    if (missed == 0) {
        return {};
    }
    MissMapper mapper(table, workers, missed);
    std::vector<Suspect> leads = mapper.mark(suspects);
    for (std::size_t round = 1, drawn = 0; !leads.empty(); ++round) {
        drawn += draws_per_lead * leads.size();
        if (drawn > most_mapping_states) {  // these are too widespread to map
            const Kinds open = kinds_among(leads, false);
            std::ranges::for_each(mapper.cells, [open](Kinds& cell) { cell |= open; });
            break;
        }
        workers.stage("mapping the misses: round " + std::to_string(round));
        leads = mapper.mark(mapper.follow(leads, round));
    }
    return mapper.cells;
}

}  // namespace fluidtab
