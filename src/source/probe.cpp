#include "source/probe.hpp"

#include <algorithm>
#include <initializer_list>
#include <vector>

#include "base/text.hpp"
#include "fluidtab/mixture_source.hpp"

namespace fluidtab {
namespace {

class ProbeRecord {
public:
    void add(const std::string& words) { text_ += words + '\n'; }

    void add(std::initializer_list<double> numbers) {
        constexpr int digits = 11;  // beyond any table's tolerance, and short of round-off
        for (const double number : numbers) {
            text_ += short_text(number, digits) + ' ';
        }
        text_ += '\n';
    }

    void add(const SourceState& s) { add({s.p, s.T, s.rho, s.u, s.s, s.cv, s.dp_drho, s.dp_dT}); }
    void add(const Transport& transport) { add({transport.mu, transport.k}); }

    // That a source has no answer is an answer too.
    template <class Ask>
    void attempt(Ask ask) {
        try {
            ask();
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception&) {
            text_ += "none\n";
        }
    }

    const std::string& text() const { return text_; }

private:
    std::string text_;
};

std::vector<SourcePoint> probe_points(const SourceInfo& info) {
    const auto point = [&](double rho, double T, double p) {
        return SourcePoint{rho * info.constants.rhoc,
                           std::max(info.T.min, std::min(T * info.constants.Tc, info.T.max)),
                           p * info.constants.pc, rho > 1 ? Side::liquid : Side::vapour};
    };
    // In reduced units, close to one state of a simple fluid.
    return {point(0.004, 0.7, 0.01), point(2.5, 0.7, 1),    point(2, 0.9, 1.2),
            point(0.1, 0.95, 0.3),   point(0.9, 1.05, 1.3), point(1.6, 1.3, 5.5),
            point(0.2, 2, 1.4)};
}

void probe_pure(Source& source, const SourceInfo& info, ProbeRecord& record) {
    for (const SourcePoint& point : probe_points(info)) {
        record.attempt([&] {
            const SourceState state = source.state(point);
            record.add(state);
            if (info.has_viscosity || info.has_conductivity) {
                record.add(source.transport(state));
            }
        });
    }
    if (!info.constants.condenses) {
        return;
    }
    for (const double share : {0.2, 0.8}) {
        const double T = info.T.min + share * (info.constants.Tc - info.T.min);
        record.attempt([&] {
            record.add(source.saturated(T, Side::liquid));
            record.add(source.saturated(T, Side::vapour));
            record.add({info.has_surface_tension ? source.surface_tension(T) : 0});
        });
    }
}

// Single phases fix the equilibria, and cost far less than a flash. Equal fractions bring out the
// interactions of traces, which matter in an incipient phase.
void probe_mixture(MixtureSource& source, const SourceInfo& info, ProbeRecord& record) {
    std::vector<double> overall;
    for (const Component& component : source.mixture().components) {
        overall.push_back(component.mole_fraction);
        record.add({component.mole_fraction, component.molar_mass});
    }
    const std::vector<double> equal(overall.size(), 1 / static_cast<double>(overall.size()));
    for (const std::vector<double>& fractions : {overall, equal}) {
        for (const SourcePoint& point : probe_points(info)) {
            record.attempt([&] {
                const SourceState state = source.phase(point, fractions);
                record.add(state);
                if (info.has_viscosity || info.has_conductivity) {
                    record.add(source.phase_transport(state, fractions));
                }
            });
        }
    }
}

}  // namespace

std::string probe(Source& source) {
    const SourceInfo info = source.info();
    const FluidConstants& fluid = info.constants;
    ProbeRecord record;
    for (const std::string& words : {info.fluid, info.name, info.version}) {
        record.add(words);
    }
    for (const auto& [key, value] : info.parameters) {
        record.add(key);
        record.add(value);
    }
    record.add({fluid.molar_mass, fluid.gas_constant, fluid.Tc, fluid.pc, fluid.rhoc, info.T.min,
                info.T.max, info.p_min, info.p_max, info.p_triple});
    if (auto* mixture = dynamic_cast<MixtureSource*>(&source)) {
        probe_mixture(*mixture, info, record);
    } else {
        probe_pure(source, info, record);
    }
    return record.text();
}

}  // namespace fluidtab
