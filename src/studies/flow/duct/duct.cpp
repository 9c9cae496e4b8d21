#include "studies/flow/duct/duct.hpp"

#include <cmath>

#include "base/text.hpp"
#include "studies/flow/duct/isentrope.hpp"

namespace fluidtab::flow {
namespace {

constexpr double choking_slack = 1e-10;  // a flux this close to the sonic one is sonic

// One isentrope, with its sonic point if the fluid has that state.
class Stream {
public:
    Stream(Fluid& fluid, const FluidState& total) : line_(fluid, total) {
        try {
            sonic_ = line_.at_mach(1);
        } catch (const NoState& error) {
            no_sonic_.emplace(error.at("the throat"));
        }
    }

    const Isentrope& line() const { return line_; }
    double sonic_pressure() const { return sonic_.p; }
    double sonic_flux() const { return line_.flux(sonic_); }
    const FluidState& sonic() const {
        if (no_sonic_) {
            throw NoState(*no_sonic_);
        }
        return sonic_;
    }

    FluidState at_flux(double flux, Branch branch, const FluidState& near) const {
        if (flux > sonic_flux() * (1 + 1e3 * choking_slack)) {
            throw RequestError("the flow behind the shock chokes at a second throat");
        }
        if (flux >= sonic_flux() * (1 - choking_slack)) {
            return sonic_;
        }
        const double p0 = line_.total().p;
        const Interval bracket = branch == Branch::supersonic
                                     ? Interval{1e-12 * p0, sonic().p}
                                     : Interval{no_sonic_ ? 1e-12 * p0 : sonic_.p, p0};
        return line_.at_flux(flux, bracket, branch == Branch::supersonic, near);
    }

private:
    Isentrope line_;
    FluidState sonic_;
    std::optional<NoState> no_sonic_;
};

class DuctSolver {
public:
    DuctSolver(Fluid& fluid, const Duct& duct)
        : duct_(duct),
          throat_(duct.area.throat()),
          ahead_(fluid, located([] { return "the inlet"; }, [&] { return fluid.at(duct.total); })),
          past_throat_(duct.branch) {
        flow_.total = ahead_.line().total();
        flow_.choking_flow = ahead_.sonic_flux() * throat_.value;
        flow_.sonic_pressure = ahead_.sonic_pressure();
        if (duct.back_pressure) {
            meet_back_pressure(*duct.back_pressure);
        } else if (duct.mass_flow) {
            carry(*duct.mass_flow);
        } else {
            choke();
        }
    }

    DuctFlow solve(std::span<const double> positions, const Progress& progress) {
        FluidState state = flow_.total;
        flow_.stations.reserve(positions.size());
        for (const double x : positions) {
            if (progress && flow_.stations.size() % 4096 == 0 &&
                !progress("station " + std::to_string(flow_.stations.size()))) {
                throw Cancelled();
            }
            const bool shocked = behind_ && x > flow_.shock_x;
            if (shocked && (flow_.stations.empty() || flow_.stations.back().x <= flow_.shock_x)) {
                state = behind_->line().total();
            }
            const Branch branch =
                shocked || (choked_ && x < throat_.x) ? Branch::subsonic : past_throat_;
            const double area = duct_.area(x);
            const double flux = flow_.mass_flow / area;
            state =
                located([&] { return "x = " + short_text(x) + " m"; },
                        [&] { return (shocked ? *behind_ : ahead_).at_flux(flux, branch, state); });
            flow_.stations.push_back({x, area, flux / state.rho, state});
        }
        return std::move(flow_);
    }

private:
    void choke() {
        flow_.mass_flow = ahead_.line().flux(ahead_.sonic()) * throat_.value;
        choked_ = true;
    }

    void carry(double mass_flow) {
        if (mass_flow > flow_.choking_flow * (1 + choking_slack)) {
            throw RequestError("a mass flow of " + short_text(mass_flow) +
                               " kg/s chokes the duct at x = " + short_text(throat_.x) +
                               " m; the maximum is " + short_text(flow_.choking_flow, 8) + " kg/s");
        }
        flow_.mass_flow = mass_flow;
        choked_ = mass_flow >= flow_.choking_flow * (1 - choking_slack);
    }

    void meet_back_pressure(double p) {
        if (!(p < flow_.total.p)) {
            throw RequestError("the back pressure must be below the total pressure");
        }
        const Isentrope& line = ahead_.line();
        const double exit_area = duct_.area.exit().value;
        if (!(p <= flow_.sonic_pressure)) {
            const FluidState exit =
                located([] { return "the exit"; }, [&] { return line.at_pressure(p); });
            if (!(line.flux(exit) * exit_area >= flow_.choking_flow)) {
                flow_.mass_flow = line.flux(exit) * exit_area;
                past_throat_ = Branch::subsonic;
                return;
            }
        }
        choke();
        past_throat_ = Branch::supersonic;
        located([] { return "the shock"; }, [&] { place_shock(p, flow_.mass_flow / exit_area); });
    }

    // The pressure that the flow behind a shock has at the exit falls as the shock moves down the
    // duct. If it is still too high with the shock at the exit, the duct holds none.
    void place_shock(double back_pressure, double exit_flux) {
        const Isentrope& line = ahead_.line();
        const FluidState& sonic = ahead_.sonic();
        if (exit_flux >= ahead_.sonic_flux() * (1 - choking_slack)) {
            return;
        }
        const auto total_behind = [&](const FluidState& ahead) {
            const FluidState behind = line.behind_shock(ahead, sonic);
            return line.fluid().at(Enthalpy{flow_.total.h}, Entropy{behind.s}, behind);
        };
        double pressure_excess = 0;
        double area_excess = 0;
        const FluidState ahead = line.descend(sonic, [&](const FluidState& state) {
            const Isentrope behind(line.fluid(), total_behind(state));
            const FluidState end = behind.descend(behind.total(), [&](const FluidState& slow) {
                return std::max(std::pow(behind.flux(slow) / exit_flux, 2),
                                std::pow(behind.speed(slow) / slow.c, 2)) -
                       1;
            });
            pressure_excess = back_pressure / end.p - 1;
            area_excess = exit_flux / line.flux(state) - 1;
            return std::max(pressure_excess, area_excess);
        });
        if (pressure_excess > area_excess) {
            flow_.shock_x = duct_.area.widens_to(flow_.mass_flow / line.flux(ahead));
            flow_.shock_mach = line.speed(ahead) / ahead.c;
            behind_.emplace(line.fluid(), total_behind(ahead));
        }
    }

    const Duct& duct_;
    Profile::Point throat_;
    Stream ahead_;
    std::optional<Stream> behind_;  // the shock
    Branch past_throat_;
    bool choked_ = false;
    DuctFlow flow_;
};

}  // namespace

DuctFlow solve_duct(Fluid& fluid, const Duct& duct, std::span<const double> x,
                    const Progress& progress) {
    return DuctSolver(fluid, duct).solve(x, progress);
}

}  // namespace fluidtab::flow
