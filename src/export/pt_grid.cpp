#include "export/pt_grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"

namespace fluidtab::exporting {
namespace {

constexpr std::size_t first_intervals = 8;
constexpr double default_band = 0.01;
// With one phase filled in, values jump between two isobars this close to the critical one.
constexpr double critical_gap = 1e-4;

class PtProblem {
public:
    PtProblem(const Task& task, const PtGridRequest& request)
        : task_(task),
          request_(request),
          fluid_(task.info().constants),
          band_(task.number("band", default_band, {1e-4, 0.2})),
          exact_(request.outputs.size()) {
        crosses_ = phase_at(task.p.max, task.T.min) == Phase::liquid &&
                   phase_at(task.p.min, task.T.max) == Phase::vapour;
        if (request.fill != Fill::both && fluid_.condenses && task.p.max > fluid_.pc &&
            task.p.min < fluid_.pc) {
            gap_ = {fluid_.pc * (1 - critical_gap), fluid_.pc * (1 + critical_gap)};
        }
        if (request.uniform && gap_.min > 0 &&
            (request.fill == Fill::vapour ? task.T.min < fluid_.Tc : task.T.max > fluid_.Tc)) {
            throw RequestError(
                "a uniform grid of one phase cannot reach across the critical "
                "pressure here; keep p on one side of " +
                short_text(fluid_.pc) + " Pa, or use the option phase=both");
        }
    }

    GridProblem problem() {
        GridProblem grid{
            .pair = "p,T",
            .record_size = 2 + exact_.size(),
            .x = (request_.uniform ? even_nodes : geometric_nodes)(task_.p, first_intervals),
            .y = even_nodes(task_.T, first_intervals),
            .uniform = request_.uniform};
        for (const Output output : request_.outputs) {
            grid.quantities.push_back({name(output), output});
        }
        if (!request_.uniform && request_.fill != Fill::both) {
            std::erase_if(grid.x, [&](double p) {
                return gap_.contains(p) && p != task_.p.min && p != task_.p.max;
            });
            for (const double p :
                 {gap_.min, gap_.max, saturation_pressure(task_.table, task_.T.min, 1)}) {
                insert_node(grid.x, p);
            }
        }
        grid.fill = [this](Point at, std::span<double> record) { fill(at[0], at[1], record); };
        grid.judge = [this](auto record, Verdict& verdict) { return judge(record, verdict); };
        if (crosses_) {
            grid.edge = [this](double fraction) { return edge(fraction); };
        }
        return grid;
    }

    std::vector<std::string> notes() const {
        if (!crosses_) {
            return {};
        }
        if (request_.fill == Fill::both) {
            return {"the saturation line crosses the range: within " + short_text(100 * band_) +
                    " % of its temperature, interpolation mixes liquid and vapour, and no error "
                    "was measured"};
        }
        return {request_.fill == Fill::vapour
                    ? "below the critical pressure the file holds vapour only: nodes colder than "
                      "saturation hold the saturated vapour"
                    : "below the critical pressure the file holds liquid only: nodes hotter than "
                      "saturation hold the saturated liquid"};
    }

private:
    Phase phase_at(double p, double T) const {
        return task_.table.at(Pressure{p}, Temperature{T}, PropertySet{Property::phase}).phase;
    }

    // The bubble and dew temperatures. They are infinite if the table has only liquid or only
    // vapour at this pressure, and NaN above the critical pressure.
    Interval find_boiling(double p) const {
        if (!fluid_.condenses || p >= fluid_.pc) {
            return {};
        }
        const auto temperature = [&](double Q) {
            const double T = saturation_temperature(task_.table, p, Q);
            if (!std::isnan(T)) {
                return T;
            }
            const Phase hottest = phase_at(p, task_.info().T.max);
            const bool above = Q == 0 ? hottest == Phase::liquid : hottest != Phase::vapour;
            return above ? HUGE_VAL : -HUGE_VAL;
        };
        return {temperature(0), temperature(1)};
    }

    // A column of cells is probed at three pressures in turn.
    Interval boiling(double p) {
        for (const auto& [known_p, known] : boiling_) {
            if (known_p == p) {
                return known;
            }
        }
        std::rotate(boiling_.begin(), boiling_.end() - 1, boiling_.end());
        boiling_.front() = {p, find_boiling(p)};
        return boiling_.front().second;
    }

    bool on_other_side(double T, Interval boils) const {
        return request_.fill == Fill::vapour ? T < boils.max
                                             : request_.fill == Fill::liquid && T > boils.min;
    }

    Phase hint() const {
        return request_.fill == Fill::both     ? Phase::unknown
               : request_.fill == Fill::vapour ? Phase::vapour
                                               : Phase::liquid;
    }

    void fill(double p, double T, std::span<double> record) {
        record[0] = p;
        record[1] = T;
        const Interval boils = boiling(p);
        const bool vapour = request_.fill == Fill::vapour;
        if (!on_other_side(T, boils)) {
            must_look_up(task_.table, Pressure{p}, Temperature{T}, request_.outputs,
                         record.subspan(2), hint());
        } else if (std::isfinite(vapour ? boils.max : boils.min)) {
            must_look_up(task_.table, Pressure{p}, Quality{vapour ? 1.0 : 0.0}, request_.outputs,
                         record.subspan(2));
        } else {
            throw RequestError("the table has no " + std::string(name(hint())) +
                               " at p = " + short_text(p) +
                               " Pa; change the pressure range or the option phase");
        }
    }

    bool judge(std::span<const double> record, Verdict& verdict) {
        const double p = record[0];
        const double T = record[1];
        const Interval boils = boiling(p);
        const bool in_band = request_.fill == Fill::both && crosses_ &&
                             Interval{boils.min * (1 - band_), boils.max * (1 + band_)}.contains(T);
        const bool in_gap = p > gap_.min && p < gap_.max;
        if (in_band || in_gap || on_other_side(T, boils) ||
            !look_up(task_.table, Pressure{p}, Temperature{T}, request_.outputs, exact_, hint())) {
            return false;
        }
        verdict.p = p;
        verdict.T = T;
        for (std::size_t n = 0; n < exact_.size(); ++n) {
            verdict.errors[n] = scaled_error(request_.outputs[n], record[2 + n], exact_[n], fluid_);
        }
        return true;
    }

    // Just beside the saturation line, or the band round it. For a band, each side takes half.
    Point edge(double fraction) const {
        const bool both = request_.fill == Fill::both;
        const bool vapour = both ? fraction < 0.5 : request_.fill == Fill::vapour;
        const double along = both ? std::fmod(2 * fraction, 1) : fraction;
        const double T = std::lerp(task_.T.min, std::min(task_.T.max, fluid_.Tc), along);
        const double away = (both ? band_ : 0) + 1e-7;
        return {saturation_pressure(task_.table, T, vapour ? 1 : 0),
                T * (vapour ? 1 + away : 1 - away)};
    }

    const Task& task_;
    const PtGridRequest& request_;
    FluidConstants fluid_;
    double band_;
    bool crosses_ = false;
    Interval gap_;
    std::vector<double> exact_;
    std::array<std::pair<double, Interval>, 4> boiling_{};  // at the latest pressures
};

}  // namespace

Fill chosen_fill(const Task& task, Fill fallback) {
    if (!task.request.options.contains("phase")) {
        return fallback;
    }
    const std::string word = task.choice("phase", {"both", "vapour", "vapor", "liquid"});
    return word == "both" ? Fill::both : word == "liquid" ? Fill::liquid : Fill::vapour;
}

NodeGrid choose_pt_grid(const Task& task, const PtGridRequest& request) {
    task.require({Property::p, Property::T});
    PtProblem problem(task, request);
    NodeGrid grid = choose_grid(task, problem.problem());
    for (const std::string& note : problem.notes()) {
        grid.accuracy.notes.push_back(note);
    }
    return grid;
}

Export describe_pt_grid(const NodeGrid& grid) {
    return {"",
            grid.accuracy,
            {{"grid", std::to_string(grid.x.size()) + " pressures x " +
                          std::to_string(grid.y.size()) + " temperatures"}}};
}

double saturation_temperature(const Table& table, double p, double Q) {
    return table.at(Pressure{p}, Quality{Q}, PropertySet{Property::T}).T;
}

double saturation_pressure(const Table& table, double T, double Q) {
    return table.at(Temperature{T}, Quality{Q}, PropertySet{Property::p}).p;
}

bool look_up(const Table& table, Value first, Value second, std::span<const Output> outputs,
             std::span<double> values, Phase hint) {
    thread_local std::vector<Column> columns;
    columns.clear();
    for (std::size_t n = 0; n < outputs.size(); ++n) {
        columns.push_back({outputs[n], &values[n]});
    }
    return table.eval(1, {first.property, &first.value}, {second.property, &second.value}, columns,
                      nullptr, {.hint = hint}) == 0 &&
           std::all_of(values.begin(), values.end(), [](double v) { return std::isfinite(v); });
}

void must_look_up(const Table& table, Value first, Value second, std::span<const Output> outputs,
                  std::span<double> values, Phase hint) {
    if (!look_up(table, first, second, outputs, values, hint)) {
        throw RequestError("the table lacks a value at " + std::string(name(first.property)) +
                           " = " + short_text(first.value) + ", " +
                           std::string(name(second.property)) + " = " + short_text(second.value) +
                           "; choose a range without that state");
    }
}

}  // namespace fluidtab::exporting
