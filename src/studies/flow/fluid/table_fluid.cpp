// A table of any method as a flow's fluid.
#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/text.hpp"
#include "studies/flow/fluid/fluid.hpp"

namespace fluidtab::flow {
namespace {

class TableFluid final : public Fluid {
public:
    explicit TableFluid(Table table)
        : table_(std::move(table)),
          native_ph_(
              std::ranges::count(table_.info().native_pairs, Pair{Property::p, Property::h}) > 0) {}

    std::unique_ptr<Fluid> clone() const override { return std::make_unique<TableFluid>(*this); }

    FluidTraits traits() const override {
        return {table_.info().constants.gas_constant,
                table_.info().properties.contains_all({Property::mu, Property::k})};
    }

    std::optional<FluidState> find(Value first, Value second, const FluidState& /*near*/) override {
        PropertySet wanted = basics;
        if (second.property == Property::T) {
            wanted.insert(Property::cp);
        }
        const State state = table_.at(first, second, wanted);
        if (!std::isfinite(state.p + state.T + state.rho + state.h + state.s + state.c)) {
            note_failure(first, second, state.status);
            return std::nullopt;
        }
        return FluidState{state.p, state.T, state.rho, state.h, state.s, state.c, state.cp};
    }

    std::size_t expand(std::span<FluidState> states, const double* h, double s) override {
        for (std::size_t start = 0; start < states.size(); start += block) {
            const std::span part = states.subspan(start, std::min(block, states.size() - start));
            if (native_ph_ && expand_by_pressure(part, h + start, s)) {
                continue;
            }
            if (const std::size_t done = Fluid::expand(part, h + start, s); done < part.size()) {
                return start + done;
            }
        }
        return states.size();
    }

    std::size_t update(const Cells& cells) override {
        const std::array<Column, 5> columns{{{Property::p, cells.p},
                                             {Property::T, cells.T},
                                             {Property::c, cells.c},
                                             {Property::mu, cells.mu},
                                             {Property::k, cells.k}}};
        const std::span wanted(columns.data(), cells.mu != nullptr ? 5 : 3);
        if (table_.eval(cells.count, {Property::rho, cells.rho}, {Property::u, cells.u}, wanted) ==
            0) {
            return cells.count;
        }
        std::size_t n = 0;
        while (n + 1 < cells.count && std::isfinite(cells.p[n] + cells.T[n] + cells.c[n])) {
            ++n;
        }
        const Density rho{cells.rho[n]};
        const InternalEnergy u{cells.u[n]};
        note_failure(rho, u, table_.at(rho, u, basics).status);
        return n;
    }

    NoState refusal() const override {
        const std::string inputs = inputs_text(failed_[0], failed_[1]);
        if (status_ != Status::outside_range) {
            const Status cause = status_ == Status::ok ? Status::missing_property : status_;
            return NoState("the table has no answer for " + inputs + ": " +
                           std::string(description(cause)));
        }
        const State edge = table_.at(failed_[0], failed_[1], {Outside::clamp});
        const State beyond = table_.at(failed_[0], failed_[1], {Outside::extrapolate});
        const Info& info = table_.info();
        return NoState("the state " + inputs + " is outside the table's range of " +
                           short_text(info.p.min) + " to " + short_text(info.p.max) + " Pa and " +
                           short_text(info.T.min) + " to " + short_text(info.T.max) + " K",
                       {beyond.p > 0 ? beyond.p : (edge.p > 0 ? edge.p : info.p.min) / 2,
                        beyond.T > 0 ? beyond.T : (edge.T > 0 ? edge.T : info.T.min) * 0.9});
    }

private:
    static constexpr std::size_t block = 128;
    static constexpr PropertySet basics{Property::p, Property::T, Property::rho,
                                        Property::h, Property::s, Property::c};

    void note_failure(Value first, Value second, Status status) {
        if (status == Status::unsupported_pair) {
            throw RequestError("the table cannot be asked by (" +
                               name(Pair{first.property, second.property}) +
                               "), which this flow needs; build one with the pairs p,h and rho,u");
        }
        failed_ = {first, second};
        status_ = status;
    }

    // Newton's method on the (p,h) surface, by dp = rho (dh - T ds). From states nearby that takes
    // one or two native look-ups, which is quicker than the table's own search by (h,s).
    bool expand_by_pressure(std::span<FluidState> states, const double* h, double s) const {
        std::array<double, block> p;
        std::array<double, block> T;
        std::array<double, block> rho;
        std::array<double, block> entropy;
        std::array<double, block> c;
        const std::array<Column, 4> columns{{{Property::T, T.data()},
                                             {Property::rho, rho.data()},
                                             {Property::s, entropy.data()},
                                             {Property::c, c.data()}}};
        for (std::size_t n = 0; n < states.size(); ++n) {
            const FluidState& near = states[n];
            const double rise = h[n] - near.h - near.T * (s - near.s);
            p[n] = near.p + near.rho * rise * (1 + rise / (2 * near.c * near.c));
        }
        for (int step = 0; step < 4; ++step) {
            if (table_.eval(states.size(), {Property::p, p.data()}, {Property::h, h}, columns) >
                0) {
                return false;
            }
            bool settled = true;
            for (std::size_t n = 0; n < states.size(); ++n) {
                const double dp = rho[n] * T[n] * (entropy[n] - s);
                p[n] += dp;
                settled &= std::abs(dp) <= 1e-7 * p[n];
            }
            for (std::size_t n = 0; settled && n < states.size(); ++n) {
                FluidState& state = states[n];
                state.p = p[n];
                state.T = T[n];
                state.rho = rho[n];
                state.h = h[n];
                state.s = s;
                state.c = c[n];
            }
            if (settled) {
                return true;
            }
        }
        return false;
    }

    Table table_;
    bool native_ph_;
    std::array<Value, 2> failed_{};
    Status status_ = Status::ok;
};

}  // namespace

std::unique_ptr<Fluid> table_fluid(Table table) {
    return std::make_unique<TableFluid>(std::move(table));
}

}  // namespace fluidtab::flow
