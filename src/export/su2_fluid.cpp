#include "export/su2_fluid.hpp"

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "table/local_state.hpp"

namespace fluidtab::exporting {
namespace {

// Where the apron's rows and columns lie, as shares of its depth.
constexpr std::array apron_rows{1.0 / 64, 1.0 / 16, 1.0 / 4, 1.0 / 2, 1.0};
constexpr std::array apron_columns{1.0 / 8, 1.0};
constexpr std::size_t replayed_states = 20'000;

// SU2 8.5's own settings. Its relaxation defaults to 1, and its template of a case sets 0.8.
constexpr int su2_steps = 50;
constexpr double su2_residual = 1e-10;
constexpr std::size_t su2_starts_per_axis = 5;
constexpr std::array su2_relaxations{1.0, 0.8};

using Su2Member = double Su2State::*;

Su2Record blend(std::span<const double> from, std::span<const double> to, double share) {
    Su2Record result{};
    for (std::size_t n = 0; n < result.size(); ++n) {
        result[n] = from[n] + share * (to[n] - from[n]);
    }
    return result;
}

Interval mesh_energies(const NodeGrid& mesh) {
    Interval e{HUGE_VAL, -HUGE_VAL};
    for (std::size_t i = 0; i < mesh.x.size(); ++i) {
        e = {std::min(e.min, mesh.record(i, 0)[1]),
             std::max(e.max, mesh.record(i, mesh.y.size() - 1)[1])};
    }
    return e;
}

// Linear from a node on the mesh's edge: first in density, then in energy. The file holds 1/T, so
// T and p stop falling at `coldest`.
Su2Record apron_record(std::span<const double> edge, double rho, double e, double coldest) {
    Su2State state = su2_state(edge);
    const double wider = rho - state.rho;
    state.rho = rho;
    state.s += edge[3] * wider;
    state.p += state.p_rho * wider;
    state.T = std::max(state.T + state.T_rho * wider, coldest);

    // Newton's method divides by p_e, which vanishes where water is densest.
    const double p_e = std::max(state.p_e(), 0.01 * rho);
    state.T_rho = (p_e * state.T - state.p * state.T_e) / (rho * rho);
    const double step = std::max(e - state.e, (coldest - state.T) / state.T_e);
    const double T = state.T + state.T_e * step;
    state.s += std::log(T / state.T) / state.T_e + (e - state.e - step) / T;
    state.e = e;
    state.p += p_e * step;
    state.T = T;
    Su2Record record = su2_record(state);
    record.back() = 1;
    return record;
}

class Su2Fluid {
public:
    explicit Su2Fluid(const NodeGrid& mesh)
        : mesh_(&mesh), rho_{mesh.x.front(), mesh.x.back()}, e_(mesh_energies(mesh)) {
        for (const double rho : even_nodes(rho_, su2_starts_per_axis - 1)) {
            for (const double e : even_nodes(e_, su2_starts_per_axis - 1)) {
                starts_.push_back(at(rho, e));
            }
        }
    }

    // Linear on the triangles, after clamping to the box.
    Su2State at(double rho, double e) const {
        rho = std::fmax(std::fmin(rho, rho_.max), rho_.min);
        e = std::fmax(std::fmin(e, e_.max), e_.min);
        const NodeGrid& mesh = *mesh_;
        const auto next = std::upper_bound(mesh.x.begin() + 1, mesh.x.end() - 1, rho);
        const auto i = static_cast<std::size_t>(next - mesh.x.begin()) - 1;
        const double a = (rho - mesh.x[i]) / (mesh.x[i + 1] - mesh.x[i]);
        std::size_t j = 0;
        for (std::size_t above = mesh.y.size() - 1; above > j + 1;) {
            const std::size_t row = (j + above) / 2;
            const double left = mesh.record(i, row)[1];
            (left + a * (mesh.record(i + 1, row)[1] - left) <= e ? j : above) = row;
        }
        const Su2Record diagonal = blend(mesh.record(i, j), mesh.record(i + 1, j + 1), a);
        const std::size_t row = e < diagonal[1] ? j : j + 1;
        const Su2Record side = blend(mesh.record(i, row), mesh.record(i + 1, row), a);
        const double height = side[1] - diagonal[1];
        return su2_state(blend(diagonal, side, height == 0 ? 0 : (e - diagonal[1]) / height));
    }

    Su2State from_p_T(const Su2State& wanted, double relaxation) const {
        Su2State state = start(wanted, &Su2State::p, &Su2State::T);
        for (int step = 1; step < su2_steps; ++step) {
            const double dp = wanted.p - state.p;
            const double dT = wanted.T - state.T;
            if (std::max(std::abs(dp / state.p), std::abs(dT / state.T)) < su2_residual) {
                break;
            }
            const double determinant = state.p_rho * state.T_e - state.p_e() * state.T_rho;
            const double drho = (state.T_e * dp - state.p_e() * dT) / determinant;
            const double de = (state.p_rho * dT - state.T_rho * dp) / determinant;
            const double share =
                std::min({relaxation, room(state.rho, drho, rho_), room(state.e, de, e_)});
            state = at(state.rho + share * drho, state.e + share * de);
        }
        return state;
    }

    // `held` is p or T.
    Su2State from_density(const Su2State& wanted, Su2Member held, double relaxation) const {
        Su2State state = at(wanted.rho, start(wanted, held, &Su2State::rho).e);
        for (int step = 0; step < su2_steps; ++step) {
            const double change = wanted.*held - state.*held;
            if (std::abs(change / state.*held) < su2_residual) {
                break;
            }
            const double slope = held == &Su2State::p ? state.p_e() : state.T_e;
            state = at(wanted.rho, state.e + relaxation * change / slope);
        }
        return state;
    }

private:
    // A step that would leave the box goes half-way to its edge.
    static double room(double value, double step, Interval box) {
        if (value + step > box.min && value + step < box.max) {
            return 1;
        }
        return step == 0 ? 1 : 0.5 * ((step < 0 ? box.min : box.max) - value) / step;
    }

    // The nearest of the starts, with each of the two variables scaled by its span over them.
    Su2State start(const Su2State& wanted, Su2Member x, Su2Member y) const {
        const auto span = [&](Su2Member member) {
            const auto [low, high] = std::minmax_element(
                starts_.begin(), starts_.end(),
                [&](const Su2State& a, const Su2State& b) { return a.*member < b.*member; });
            return (*high).*member - (*low).*member;
        };
        const auto distance = [&, width = span(x), height = span(y)](const Su2State& state) {
            const double across = (state.*x - wanted.*x) / width;
            const double up = (state.*y - wanted.*y) / height;
            return across * across + up * up;
        };
        return *std::min_element(
            starts_.begin(), starts_.end(),
            [&](const Su2State& a, const Su2State& b) { return distance(a) < distance(b); });
    }

    const NodeGrid* mesh_;
    Interval rho_;
    Interval e_;
    std::vector<Su2State> starts_;
};

// Density and energy, outside the apron: by cell, and in a third of the draws along an edge.
Point draw_su2_state(const NodeGrid& mesh, std::mt19937_64& engine) {
    const auto random = [&] { return static_cast<double>(engine() >> 11U) * 0x1p-53; };
    const bool apron = mesh.y.front() < 0;
    const std::size_t first = apron ? apron_rows.size() : 0;
    const std::size_t left = apron ? apron_columns.size() : 0;
    const std::size_t i = left + engine() % (mesh.x.size() - 1 - 2 * left);
    const double a = random();
    const auto energy = [&](std::size_t j) {
        return std::lerp(mesh.record(i, j)[1], mesh.record(i + 1, j)[1], a);
    };
    // SU2 never quite arrives at the box's edge, so the states stay just inside.
    const double height = std::clamp(1.5 * random() - 0.25, 1e-3, 1 - 1e-3);
    return {std::lerp(mesh.x[i], mesh.x[i + 1], a),
            std::lerp(energy(first), energy(mesh.y.size() - 1 - first), height)};
}

// The density has more room, since near the critical point p and T hardly fix it.
bool is_same_state(const Su2State& found, const Su2State& wanted, double tolerance) {
    return std::abs(found.rho - wanted.rho) <= std::min(10 * tolerance, 0.1) * wanted.rho &&
           std::abs(found.T - wanted.T) <= tolerance * wanted.T &&
           std::abs(found.p - wanted.p) <=
               tolerance * pressure_scale(wanted.p, wanted.rho, wanted.c());
}

}  // namespace

double Su2State::c() const { return std::sqrt(p_rho + p / (rho * rho) * p_e()); }

Su2State su2_state(std::span<const double> record) {
    const double rho = record[0];
    const double s_rho = record[3];
    const double T = 1 / record[4];
    const double T_rho = -T * T * record[6];
    const double p = -rho * rho * T * s_rho;
    return {.rho = rho,
            .e = record[1],
            .s = record[2],
            .p = p,
            .T = T,
            .p_rho = 2 * p / rho - rho * rho * (T_rho * s_rho + T * record[5]),
            .T_rho = T_rho,
            .T_e = -T * T * record[7]};
}

// From T ds = de - p drho / rho^2.
Su2Record su2_record(const Su2State& state) {
    const auto [rho, e, s, p, T, p_rho, T_rho, T_e] = state;
    const double work = p / (rho * rho);
    return {rho,
            e,
            s,
            -work / T,
            1 / T,
            (2 * work / rho - p_rho / (rho * rho) + work * T_rho / T) / T,
            -T_rho / (T * T),
            -T_e / (T * T),
            1 / T,
            0};
}

bool fills_its_box(const NodeGrid& mesh) {
    const Interval e = mesh_energies(mesh);
    for (std::size_t i = 0; i < mesh.x.size(); ++i) {
        if (mesh.record(i, 0)[1] != e.min || mesh.record(i, mesh.y.size() - 1)[1] != e.max) {
            return false;
        }
    }
    return true;
}

NodeGrid with_apron(const NodeGrid& mesh, double margin) {
    const Interval e = mesh_energies(mesh);
    const double extra = margin * (e.max - e.min);
    double coldest = HUGE_VAL;
    for (std::size_t i = 0; i < mesh.x.size(); ++i) {
        coldest = std::min(coldest, su2_state(mesh.record(i, 0)).T / 2);
    }

    NodeGrid result{mesh.x, mesh.y, mesh.record_size, {}, mesh.accuracy};
    for (const double share : apron_rows) {
        result.y.insert(result.y.begin(), -share);
        result.y.push_back(1 + share);
    }
    const double wider = margin / 4 * (mesh.x.back() - mesh.x.front());
    for (const double share : apron_columns) {
        result.x.insert(result.x.begin(),
                        mesh.x.front() - share * std::min(wider, mesh.x.front() / 4));
        result.x.push_back(mesh.x.back() + share * wider);
    }

    const auto append = [&](std::span<const double> record) {
        result.records.insert(result.records.end(), record.begin(), record.end());
    };
    const std::size_t left = apron_columns.size();
    for (std::size_t column = 0; column < result.x.size(); ++column) {
        const double rho = result.x[column];
        const std::size_t i = std::clamp(column, left, left + mesh.x.size() - 1) - left;
        const auto append_towards = [&](std::size_t j, double end, double share) {
            const std::span<const double> edge = mesh.record(i, j);
            append(apron_record(edge, rho, std::lerp(edge[1], end, share), coldest));
        };
        for (std::size_t n = apron_rows.size(); n > 0; --n) {
            append_towards(0, e.min - extra, apron_rows[n - 1]);
        }
        for (std::size_t j = 0; j < mesh.y.size(); ++j) {
            if (rho == mesh.x[i]) {
                append(mesh.record(i, j));
            } else {
                append_towards(j, 0, 0);
            }
        }
        for (const double share : apron_rows) {
            append_towards(mesh.y.size() - 1, e.max + extra, share);
        }
    }
    return result;
}

Su2Replay replay_su2(const Task& task, const NodeGrid& mesh, std::size_t enough) {
    task.stage("replaying SU2's iteration");
    const Su2Fluid fluid(mesh);
    std::mt19937_64 engine(mesh.x.size());
    Su2Replay replay;
    for (std::size_t draw = 0; draw < replayed_states && replay.unsolved < enough; ++draw) {
        const auto [rho, e] = draw_su2_state(mesh, engine);
        const Su2State wanted = fluid.at(rho, e);
        if (in_critical_box(wanted.p, wanted.T, task.info().constants)) {
            continue;
        }
        ++replay.states;
        const double relaxation = su2_relaxations[draw % su2_relaxations.size()];
        const std::array<std::pair<std::string_view, Su2State>, 3> results{
            {{"p,T", fluid.from_p_T(wanted, relaxation)},
             {"p,rho", fluid.from_density(wanted, &Su2State::p, relaxation)},
             {"rho,T", fluid.from_density(wanted, &Su2State::T, relaxation)}}};
        for (const auto& [pair, found] : results) {
            if (!is_same_state(found, wanted, task.tolerance)) {
                if (replay.unsolved++ == 0) {
                    replay = {replay.states, 1, wanted, found, pair};
                }
                break;
            }
        }
    }
    return replay;
}

}  // namespace fluidtab::exporting
