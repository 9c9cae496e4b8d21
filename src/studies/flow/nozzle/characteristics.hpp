// The method of characteristics for steady, irrotational, supersonic flow of any fluid.
//
// With beta = sqrt(M^2 - 1), the two characteristics through a point run along
//     d+ = (u beta - v, v beta + u)   and   d- = (u beta + v, v beta - u).
// Over a step t d+ the velocity changes by  d- . (du, dv) = delta V^2 v t / y,  and over a step
// t d- by  d+ . (du, dv) = delta V^2 v t / y.  delta is 0 in a plane, and 1 about an axis.
#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "studies/flow/duct/isentrope.hpp"

namespace fluidtab::flow {

struct NetPoint {
    double x;  ///< m, downstream of the throat
    double y;  ///< m, from the axis
    double u;  ///< m/s
    double v;  ///< m/s
};

/// Points along one curve, each with its state.
struct NetLine {
    std::vector<NetPoint> points;
    std::vector<FluidState> states;

    std::size_t size() const { return points.size(); }
    void add(const NetPoint& point, const FluidState& state) {
        points.push_back(point);
        states.push_back(state);
    }
};

/// The methods throw NoState, and RequestError where the characteristics have no solution.
class Characteristics {
public:
    /// The mass that crosses a segment, at a rate that is linear along it.
    struct Crossing {
        double first;  ///< half of what would cross at the first end's rate
        double second;

        double whole() const { return first + second; }
        /// The part t of the segment that `mass` crosses: 2 first t + (second - first) t^2 = mass.
        double part_for(double mass) const {
            return mass / (first + std::sqrt(first * first + (second - first) * mass));
        }
    };

    Characteristics(const Isentrope& isentrope, bool axisymmetric)
        : isentrope_(isentrope), axisymmetric_(axisymmetric) {}

    /// Moves the states, which are nearby, to the speeds of their points.
    void settle(NetLine& line) const;

    /// Extends `line`, which holds one point, along its C- characteristic. That crosses the C+
    /// characteristics of the points of `previous` from `first` on, and may end on the axis.
    void trace(NetLine& line, const NetLine& previous, std::size_t first, bool to_axis) const;

    /// The whole C- characteristic from the point (x,y) of a wall that has the given angle there.
    /// `previous` is the one before, from the wall to the axis.
    NetLine from_wall(double x, double y, double angle, const NetLine& previous) const;

    /// The mass flow between points n - 1 and n, positive if n is further from the axis. In a
    /// plane it is of both halves, in kg/s for each metre of depth.
    Crossing flow_across(const NetLine& line, std::size_t n) const;
    /// The same through all of a line.
    double mass_flow(const NetLine& line) const;

private:
    const Isentrope& isentrope_;
    bool axisymmetric_;
};

}  // namespace fluidtab::flow
