#include "table/spline/chart.hpp"

#include <utility>

namespace fluidtab {
namespace {

// A saturated phase on the surface, and its place there as a function of the dome's coordinates.
struct SaturatedState {
    Dual x;
    Dual y;
    LocalState state;

    SaturatedState(const Surface& surface, Dual p, const SaturatedPhase<Dual>& phase, Needs needs)
        : x(surface.over_pressure() ? p : 1.0 / phase.v),
          y(surface.over_pressure() ? phase.h : phase.h - p * phase.v) {
        surface.describe(x.value, y.value, surface.grid().locate(x.value, y.value), needs, state);
    }

    LocalState along_saturation() const {
        LocalState result;
        for (const auto member : {&LocalState::rho, &LocalState::cp, &LocalState::cv,
                                  &LocalState::mu, &LocalState::k}) {
            result.*member = compose(state.*member, x, y);
        }
        return result;
    }
};

}  // namespace

Chart::Chart(const Archive& archive, const Info& info, Pair pair, const Saturation* saturation)
    : info_(&info), surface_(archive, info, pair), saturation_(saturation), range_(info) {
    if (saturation != nullptr && pair == density_energy) {
        tie_guide_.emplace(archive, name(pair) + ".guide.tie", surface_.grid().x(),
                           surface_.grid().y());
        liquid_line_.emplace(*saturation);
    }
}

Site Chart::find_on_surface(double x, double y) const noexcept {
    Site site{.x = x, .y = y, .spot = surface_.grid().locate(x, y)};
    if (surface_.grid().contains(x, y) && (surface_.flags(site.spot) & cell::fitted) != 0) {
        site.kind = Site::Kind::surface;
    }
    return site;
}

Site Chart::find(double x, double y) const noexcept {
    Site site = find_on_surface(x, y);
    if (saturation_ == nullptr || !surface_.grid().contains(x, y) ||
        is_plainly_on_surface(surface_.flags(site.spot), x, y)) {
        return site;
    }

    if (!surface_.over_pressure()) {
        site.dome.x = tie_line_start(site.spot);
        const Saturation::Split split = saturation_->split(x, y, site.dome);
        if (split != Saturation::Split::single_phase) {
            site.kind =
                split == Saturation::Split::two_phase ? Site::Kind::dome : Site::Kind::nowhere;
            site.beneath_dome = split == Saturation::Split::beneath;
        }
    } else if (saturation_->spans(x)) {
        site.dome.x = Saturation::coordinate(x, saturation_->pc());
        site.dome.Q =
            Saturation::quality(saturation_->tie_line(site.dome.x), site.dome.x, Property::h, y);
        if (site.dome.Q >= 0 && site.dome.Q <= 1) {
            site.kind = Site::Kind::dome;
        }
    } else if (saturation_->beneath(x, y)) {
        site.kind = Site::Kind::nowhere;
        site.beneath_dome = true;
    }
    return site;
}

void Chart::describe(const Site& site, Needs needs, LocalState& state) const noexcept {
    if (site.kind == Site::Kind::dome) {
        describe_mixture(site.dome, needs, state);
    } else {
        surface_.describe(site.x, site.y, site.spot, needs, state);
    }
}

void Chart::describe_mixture(DomePoint point, Needs needs, LocalState& state) const noexcept {
    TieLine<Dual> ends;
    saturation_->describe(point, needs, state, ends);

    if ((point.Q == 0 || point.Q == 1) && !needs.equilibrium) {
        // One saturated phase: the curves' values, with the phase's own c and derivatives.
        LocalState own =
            SaturatedState(surface_, ends.p, point.Q == 0 ? ends.liquid : ends.vapour, needs).state;
        for (const auto member :
             {&LocalState::p, &LocalState::T, &LocalState::rho, &LocalState::u, &LocalState::h,
              &LocalState::s, &LocalState::Q, &LocalState::sigma}) {
            (own.*member).value = (state.*member).value;
        }
        own.phase = Phase::two_phase;
        state = own;
    } else if (needs.heat_capacities || needs.transport) {
        mix_phases(SaturatedState(surface_, ends.p, ends.liquid, needs).along_saturation(),
                   SaturatedState(surface_, ends.p, ends.vapour, needs).along_saturation(), state);
    }
}

}  // namespace fluidtab
