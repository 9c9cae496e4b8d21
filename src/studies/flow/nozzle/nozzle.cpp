// The flow leaves a start line in the throat, and expands along a circular arc until the axis has
// the design speed. That is the kernel. Past it, the wall is the streamline of the flow that joins
// the kernel's last characteristic to the uniform jet.
#include "studies/flow/nozzle/nozzle.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/text.hpp"

namespace fluidtab::flow {
namespace {

class Designer {
public:
    Designer(Fluid& fluid, const Nozzle& nozzle, const Progress& progress)
        : nozzle_(nozzle),
          progress_(progress),
          isentrope_(fluid,
                     located([] { return "the inlet"; }, [&] { return fluid.at(nozzle.total); })),
          method_(isentrope_, nozzle.axisymmetric) {
        design_.total = isentrope_.total();
        design_.sonic = located([] { return "the throat"; }, [&] { return isentrope_.at_mach(1); });
        design_.exit =
            located([] { return "the exit"; }, [&] { return isentrope_.at_mach(nozzle.mach); });
        design_.one_dimensional_area_ratio =
            isentrope_.flux(design_.sonic) / isentrope_.flux(design_.exit);
        exit_speed_ = isentrope_.speed(design_.exit);
    }

    NozzleDesign run() {
        leave_throat();
        expand_kernel();
        straighten();
        const double height = design_.wall.points.back().y / nozzle_.throat;
        design_.area_ratio = nozzle_.axisymmetric ? height * height : height;
        return std::move(design_);
    }

private:
    void keep(NetLine line) {
        points_ += line.size();
        if (points_ > max_net_points) {
            throw RequestError("the net would have more than " + std::to_string(max_net_points) +
                               " points; use fewer on the start line");
        }
        if (progress_ && design_.net.size() % 16 == 0 &&
            !progress_("characteristic " + std::to_string(design_.net.size()))) {
            throw Cancelled();
        }
        design_.net.push_back(std::move(line));
    }

    // A characteristic from the wall to the axis.
    void keep_whole(NetLine line) {
        design_.wall.add(line.points[0], line.states[0]);
        design_.mass_error =
            std::max(design_.mass_error, std::abs(method_.mass_flow(line) / design_.mass_flow + 1));
        keep(std::move(line));
    }

    // Sauer's transonic solution, along its line v = 0 from the sonic point of the axis to the
    // wall at the throat. A real gas has 2 Gamma where the perfect one has gamma + 1.
    NetLine start_line() const {
        const double Gamma = isentrope_.fundamental_derivative(design_.sonic);
        if (!(Gamma > 0)) {
            throw RequestError("the fundamental derivative at the throat is " + short_text(Gamma) +
                               "; a rounded throat needs a positive one");
        }
        const double delta = nozzle_.axisymmetric ? 1 : 0;
        const double R = nozzle_.upstream_radius;
        const double bulge =
            nozzle_.throat * std::sqrt(Gamma * (1 + delta) / (2 * R)) / (3 + delta);
        const double sonic_speed = isentrope_.speed(design_.sonic);
        NetLine line;
        for (std::size_t n = 0; n < nozzle_.points; ++n) {
            const double y = static_cast<double>(n) / static_cast<double>(nozzle_.points - 1);
            line.add({bulge * (1 - y * y), nozzle_.throat * y,
                      sonic_speed * (1 + y * y / (R * (3 + delta))), 0},
                     design_.sonic);
        }
        method_.settle(line);
        return line;
    }

    void leave_throat() {
        const NetLine start = start_line();
        design_.mass_flow = method_.mass_flow(start);
        for (std::size_t n = 0; n < start.size(); ++n) {
            NetLine line;
            line.add(start.points[n], start.states[n]);
            if (n > 0) {
                method_.trace(line, design_.net.back(), 0, true);
            }
            n + 1 < start.size() ? keep(std::move(line)) : keep_whole(std::move(line));
        }
        const NetLine& last = design_.net.back();
        if (last.points.back().u >= exit_speed_) {
            throw RequestError("the throat alone takes the flow to Mach " +
                               short_text(last.points.back().u / last.states.back().c, 3) +
                               "; ask for more, or give it a larger upstream radius");
        }
    }

    NetLine from_arc(double angle) const {
        const double radius = nozzle_.downstream_radius * nozzle_.throat;
        return method_.from_wall(radius * std::sin(angle),
                                 nozzle_.throat + 2 * radius * std::pow(std::sin(angle / 2), 2),
                                 angle, design_.net.back());
    }

    // A step that is small both in speed, by Prandtl and Meyer's d(angle) = beta dV / V, and in
    // length, against the spacing of the net.
    double angle_step() const {
        const NetPoint& wall = design_.wall.points.back();
        const double V = std::hypot(wall.u, wall.v);
        const double beta =
            std::sqrt(std::max(std::pow(V / design_.wall.states.back().c, 2) - 1, 0.0));
        const double by_speed = (exit_speed_ - isentrope_.speed(design_.sonic)) / (4 * V);
        const double by_length = wall.y / (nozzle_.downstream_radius * nozzle_.throat);
        return beta * std::min(by_speed, by_length) / static_cast<double>(nozzle_.points);
    }

    void expand_kernel() {
        double& angle = design_.wall_angle;
        for (bool reached = false; !reached;) {
            const double step = angle_step();
            if (!(step > 0 && angle + step < 0.45 * std::numbers::pi)) {
                throw RequestError("the flow cannot reach Mach " + short_text(nozzle_.mach) +
                                   " along the arc; try a lower one, or a larger radius");
            }
            NetLine line;
            const auto excess = [&](double part) {
                line = from_arc(angle + part * step);
                return line.points.back().u / exit_speed_ - 1;
            };
            const double before = design_.net.back().points.back().u / exit_speed_ - 1;
            const double after = excess(1);
            reached = after >= 0;
            angle += step * (reached ? secant_root(excess, 1e-9, 1, before / (before - after),
                                                   after - before, 1e-9)
                                     : 1);
            keep_whole(std::move(line));
        }
    }

    // Ends `line`, which runs upward, where `mass_flow` more has crossed it.
    NetLine cut_at_wall(const NetLine& line, double mass_flow, std::size_t& beyond) const {
        NetLine inside;
        double part = 0;
        for (beyond = 1;; ++beyond) {
            inside.add(line.points[beyond - 1], line.states[beyond - 1]);
            const Characteristics::Crossing through = method_.flow_across(line, beyond);
            if (mass_flow <= through.whole() || beyond + 1 == line.size()) {
                part = through.part_for(mass_flow);
                break;
            }
            mass_flow -= through.whole();
        }
        const NetPoint& a = line.points[beyond - 1];
        const NetPoint& b = line.points[beyond];
        NetLine wall;
        wall.add({std::lerp(a.x, b.x, part), std::lerp(a.y, b.y, part), std::lerp(a.u, b.u, part),
                  std::lerp(a.v, b.v, part)},
                 line.states[beyond - 1]);
        method_.settle(wall);
        inside.add(wall.points[0], wall.states[0]);
        return inside;
    }

    static void reverse(NetLine& line) {
        std::reverse(line.points.begin(), line.points.end());
        std::reverse(line.states.begin(), line.states.end());
    }

    // Traces characteristics backward, from the straight one that bounds the uniform jet.
    void straighten() {
        NetLine previous = design_.net.back();
        reverse(previous);
        const double mass_flow = method_.mass_flow(previous);
        const double area = mass_flow / isentrope_.flux(design_.exit);
        const double height = nozzle_.axisymmetric ? std::sqrt(area / std::numbers::pi) : area / 2;
        const double length = height * std::sqrt(nozzle_.mach * nozzle_.mach - 1);
        const double start = previous.points[0].x;
        const std::size_t lines = 3 * nozzle_.points;
        for (std::size_t n = 1; n <= lines; ++n) {
            const double part = static_cast<double>(n) / static_cast<double>(lines);
            NetLine line;
            line.add({start + part * length, part * height, exit_speed_, 0}, design_.exit);
            if (n < lines) {
                method_.trace(line, previous, 1, false);
                const double in_jet = nozzle_.axisymmetric ? part * part : part;
                std::size_t beyond = 0;
                previous = std::move(line);
                line = cut_at_wall(previous, (1 - in_jet) * mass_flow, beyond);
                previous.points.resize(beyond + 1);
                previous.states.resize(beyond + 1);
                reverse(line);
            }
            design_.wall.add(line.points[0], line.states[0]);
            design_.wall_angle =
                std::max(design_.wall_angle, std::atan2(line.points[0].v, line.points[0].u));
            keep(std::move(line));
        }
    }

    const Nozzle& nozzle_;
    const Progress& progress_;
    Isentrope isentrope_;
    Characteristics method_;
    NozzleDesign design_;
    double exit_speed_;
    std::size_t points_ = 0;
};

}  // namespace

NozzleDesign design_nozzle(Fluid& fluid, const Nozzle& nozzle, const Progress& progress) {
    return Designer(fluid, nozzle, progress).run();
}

}  // namespace fluidtab::flow
