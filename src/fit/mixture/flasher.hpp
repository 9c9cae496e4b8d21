// Asks a mixture's source for states, and lets only true solutions through.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "fit/mixture/sample.hpp"
#include "fluidtab/build.hpp"

namespace fluidtab::mixtures {

/// What a flash holds, besides the pressure.
enum class Held : std::uint8_t { fraction, temperature };

constexpr Held other(Held held) {
    return held == Held::fraction ? Held::temperature : Held::fraction;
}

/// A method that returns nothing leaves the reason in last_failure(). All may throw Cancelled.
class Flasher {
public:
    /// Throws SourceError if the source describes no usable mixture.
    Flasher(const MixtureSource& source, Progress progress);

    const SourceInfo& info() const { return info_; }
    const MixtureInfo& mixture() const { return mixture_; }
    /// The cheaper way into the dome.
    Held preferred() const {
        return mixture_.slow_by_fraction ? Held::temperature : Held::fraction;
    }

    /// The split at aim.p and at aim.Q_mole or aim.T. The rest of `aim`, if it has compositions,
    /// is the source's first guess.
    std::optional<Sample> flash(Held held, const Split& aim);
    /// The whole mixture as one phase, from a density near its own.
    std::optional<Sample> single_phase(double p, double T, Side side, double rho);

    /// Leaves NaN for what the source does not give.
    void add_transport(Sample& sample);
    /// Of mu_liquid, mu_vapour, k_liquid, k_vapour and sigma, those that it has always given.
    PropertySet transport() const { return transport_; }
    /// One sentence for each that it has failed to give.
    const std::vector<std::string>& transport_gaps() const { return transport_gaps_; }

    const std::string& last_failure() const { return last_failure_; }
    std::size_t flashes() const { return flashes_; }
    std::size_t rejected() const { return rejected_; }

    /// Names what happens next, for the progress callback.
    void stage(std::string text);

private:
    template <class Work>
    std::optional<Sample> guarded(Work work);
    PhaseSample solve_phase(SourcePoint point, std::vector<double> fractions);
    Sample tested(const Split& split);
    void ask_transport(Sample& sample, double T_factor);
    void poll() const;

    std::unique_ptr<Source> owned_;
    MixtureSource* source_;
    SourceInfo info_;
    MixtureInfo mixture_;
    std::vector<double> overall_;
    Progress progress_;
    std::string stage_;
    std::string last_failure_;
    PropertySet transport_;
    std::vector<std::string> transport_gaps_;
    std::size_t flashes_ = 0;
    std::size_t rejected_ = 0;
};

}  // namespace fluidtab::mixtures
