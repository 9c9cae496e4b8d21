// What a table records about itself.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "fluidtab/property.hpp"
#include "fluidtab/state.hpp"

namespace fluidtab {

struct Interval {
    double min = no_value;
    double max = no_value;

    constexpr bool contains(double value) const { return value >= min && value <= max; }
};

struct FluidConstants {
    double molar_mass = no_value;    ///< kg/mol
    double gas_constant = no_value;  ///< specific, J/(kg K)
    double Tc = no_value;            ///< critical temperature, K
    double pc = no_value;            ///< critical pressure, Pa
    double rhoc = no_value;          ///< critical density, kg/m3
    /// False for a gas with no liquid. Tc, pc and rhoc then only set scales.
    bool condenses = true;
};

/// The state where one quantity, looked up by one pair, came closest to its limit or passed it.
struct Measurement {
    std::string pair;           ///< "p,h"
    std::string quantity;       ///< an output's name, or "status" for the share of refused states
    bool critical_box = false;  ///< T within 0.2 % of Tc and p within 2 % of pc
    double error = 0;           ///< on the quantity's scale; see docs/accuracy.md
    double limit = 0;           ///< at that state; infinite where the error is only reported
    double p = no_value;        ///< Pa
    double T = no_value;        ///< K
    double Q = no_value;

    bool missed() const { return !(error <= limit); }
};

/// A comparison with the source on states that the fit never saw.
struct Accuracy {
    std::size_t states = 0;
    std::vector<Measurement> worst;
    std::vector<std::string> notes;  ///< such as the states where the source had no answer

    /// True if states were compared and none passed its limit.
    bool met() const;
    /// One sentence per missed limit: which quantity, where and by how much.
    std::vector<std::string> misses() const;
    /// The same with one sentence per quantity: its worst miss, and how many more there are.
    std::vector<std::string> grouped_misses() const;
};

/// Named values as text, such as {"Tc", "304.13"}.
using Parameters = std::map<std::string, std::string>;

struct Info {
    std::string fluid;             ///< as the source spells it
    std::string source;            ///< "CoolProp"
    std::string source_version;    ///< "8.0.0"
    Parameters source_parameters;  ///< what else defines the source, such as a cubic's constants
    std::string method;            ///< "spline"
    double tolerance = no_value;   ///< as requested; `accuracy` holds what was measured
    Interval p;                    ///< the range, Pa
    Interval T;                    ///< the range, K
    Interval rho;                  ///< extremes over the range, kg/m3
    Interval s;                    ///< extremes over the range, J/(kg K)
    FluidConstants constants;
    std::vector<Pair> native_pairs;  ///< the pairs that need no inversion
    PropertySet properties;          ///< the outputs that the table has
    Accuracy accuracy;
    /// Facts that depend on the method, as label and text: {"p,h intervals", "69 x 100"}.
    std::vector<std::pair<std::string, std::string>> details;
};

}  // namespace fluidtab
