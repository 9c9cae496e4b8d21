// Random states of a mixture, as its source has them.
#pragma once

#include <random>

#include "fit/mixture/flasher.hpp"
#include "fit/verify/failures.hpp"

namespace fluidtab::mixtures {

/// All that can be asked about a state. What it does not have is NaN.
struct Answers {
    std::array<double, property_count> values;
    std::array<std::vector<double>, 2> fractions;  ///< by Side
    Status status = Status::ok;

    double operator[](Property property) const { return values[index(property)]; }
    double& operator[](Property property) { return values[index(property)]; }
    bool two_phase() const { return !std::isnan((*this)[Property::Q]); }
};

Answers look_up(const Table& table, Value first, Value second);

/// The table only says where to look, and gives the source's flash its first guess.
class ReferenceSampler {
public:
    ReferenceSampler(const Table& table, Flasher& flasher, std::seed_seq& seed);

    /// In turns: anywhere in the range, on its edges, in the dome, and on or beside its lines.
    /// Nothing where the source fails. Where the table does, only p, T and its status are set.
    std::optional<Answers> next();

    const Failures& failures() const { return failures_; }

private:
    double uniform();
    double pressure(bool on_edge);
    std::optional<Answers> inside_dome(double p, double fraction);
    std::optional<Answers> at_temperature(double p, double T);
    std::optional<Answers> two_phase(const Answers& guess, Held first);
    std::optional<Answers> complete(Sample sample);
    void add_equilibrium_slopes(const Sample& sample, Held held, const Answers& guess,
                                Answers& reference);

    const Table* table_;
    Flasher* flasher_;
    std::mt19937_64 random_;
    std::size_t drawn_ = 0;
    std::size_t single_phases_ = 0;
    Failures failures_;
};

}  // namespace fluidtab::mixtures
