#include "table/plane/layout.hpp"

namespace fluidtab::plane {
namespace {

Dual logarithm(Dual a) { return chain(std::log(a.value), 1 / a.value, a); }

}  // namespace

Layout::Layout(Pair pair, const Frame& frame, PropertySet properties)
    : pair_(pair),
      energy_(pair.second == Property::u || !properties.contains(Property::h) ? Property::u
                                                                              : Property::h),
      log_axis_(frame.logarithmic != 0 &&
                (pair.first == Property::p || pair.first == Property::rho)),
      log_density_(frame.logarithmic != 0 && pair.first != Property::rho),
      pressure_per_density_(frame.logarithmic != 0 && pair.first != Property::p &&
                            pair.second != Property::p && properties.contains(Property::rho)),
      origin_{log_axis_ ? std::log(frame.first.min) : frame.first.min, frame.second.min},
      size_{(log_axis_ ? std::log(frame.first.max) : frame.first.max) - origin_.x,
            frame.second.max - origin_.y},
      axes_{member_of(pair.first), member_of(pair.second)} {
    std::size_t count = 0;
    for (const Property property :
         {Property::p, Property::T, Property::rho, energy_, Property::s}) {
        if (property != pair.first && property != pair.second && count < others_.size()) {
            others_[count++] = member_of(property);
        }
    }
}

std::size_t Layout::plain_channel(Property property) const noexcept {
    const bool coded = (property == Property::rho && log_density_) ||
                       (property == Property::p && pressure_per_density_);
    const auto* found = std::find(others_.begin(), others_.end(), member_of(property));
    return coded || found == others_.end() ? all_channels
                                           : static_cast<std::size_t>(found - others_.begin());
}

std::array<Dual, 2> Layout::coordinates(const LocalState& state) const noexcept {
    const Dual first = log_axis_ ? logarithm(state.*axes_[0]) : state.*axes_[0];
    return {(1 / size_.x) * (first - constant(origin_.x)),
            (1 / size_.y) * (state.*axes_[1] - constant(origin_.y))};
}

Reading Layout::encode(const LocalState& state) const noexcept {
    LocalState coded = state;
    coded.p = pressure_per_density_ ? state.p / state.rho : state.p;
    coded.rho = log_density_ ? logarithm(state.rho) : state.rho;
    const std::array<Dual, all_channels> channels{
        coded.*others_[0], coded.*others_[1], coded.*others_[2], state.c,
        1.0 / state.cp,    state.cv,          state.mu,          state.k};
    const auto [x, y] = coordinates(state);
    Reading reading;
    for (std::size_t n = 0; n < all_channels; ++n) {
        reading.value[n] = channels[n].value;
        reading.dx[n] = partial(channels[n], x, y);
        reading.dy[n] = partial(channels[n], y, x);
    }
    return reading;
}

void Layout::decode(const Query& at, const Reading& reading, std::size_t channels,
                    LocalState& state) const noexcept {
    const auto channel = [&](std::size_t n) {
        return Dual{reading.value[n], reading.dx[n], reading.dy[n]};
    };
    state.*axes_[0] = {at.first, log_axis_ ? at.first * size_.x : size_.x, 0};
    state.*axes_[1] = {at.second, 0, size_.y};
    for (std::size_t n = 0; n < others_.size(); ++n) {
        state.*others_[n] = channel(n);
    }
    if (log_density_) {
        state.rho = exp(state.rho);
    }
    if (pressure_per_density_) {
        state.p = state.p * state.rho;
    }
    if (energy_ == Property::u) {
        state.h = state.u + state.p / state.rho;
    } else {
        state.u = state.h - state.p / state.rho;
    }
    // A polynomial may swing through zero next to the critical point.
    state.c = abs(channel(3));
    if (channels > main_channels) {
        state.cp = 1.0 / abs(channel(4));
        state.cv = abs(channel(5));
        state.mu = abs(channel(6));
        state.k = abs(channel(7));
    }
}

}  // namespace fluidtab::plane
