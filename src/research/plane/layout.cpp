#include "research/plane/layout.hpp"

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
    channel_of_.fill(all_channels);
    std::size_t count = 0;
    for (const Property property :
         {Property::p, Property::T, Property::rho, energy_, Property::s}) {
        if (property != pair.first && property != pair.second && count < others_.size()) {
            const bool coded = (property == Property::rho && log_density_) ||
                               (property == Property::p && pressure_per_density_);
            channel_of_[key_index(property)] = coded ? all_channels : count;
            others_[count++] = member_of(property);
        }
    }
}

std::size_t Layout::channel_along_y(Pair inputs) const noexcept {
    return inputs.first == pair_.first    ? plain_channel(inputs.second)
           : inputs.second == pair_.first ? plain_channel(inputs.first)
                                          : all_channels;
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

// `member` gives a reference to a member of the state, or to its value. The axes are set.
template <class Member, class Channel>
void Layout::decode_into(Member member, Channel channel, std::size_t channels) const noexcept {
    using std::abs;
    using std::exp;
    for (std::size_t n = 0; n < others_.size(); ++n) {
        member(others_[n]) = channel(n);
    }
    auto& p = member(&LocalState::p);
    auto& rho = member(&LocalState::rho);
    if (log_density_) {
        rho = exp(rho);
    }
    if (pressure_per_density_) {
        p = p * rho;
    }
    if (energy_ == Property::u) {
        member(&LocalState::h) = member(&LocalState::u) + p / rho;
    } else {
        member(&LocalState::u) = member(&LocalState::h) - p / rho;
    }
    // A polynomial may swing through zero next to the critical point.
    member(&LocalState::c) = abs(channel(3));
    if (channels > main_channels) {
        member(&LocalState::cp) = 1.0 / abs(channel(4));
        member(&LocalState::cv) = abs(channel(5));
        member(&LocalState::mu) = abs(channel(6));
        member(&LocalState::k) = abs(channel(7));
    }
}

void Layout::decode(const Query& at, const Reading& reading, std::size_t channels,
                    LocalState& state) const noexcept {
    state.*axes_[0] = first_axis(at);
    state.*axes_[1] = second_axis(at);
    decode_into([&](Dual LocalState::*member) -> Dual& { return state.*member; },
                [&](std::size_t n) {
                    return Dual{reading.value[n], reading.dx[n], reading.dy[n]};
                },
                channels);
}

void Layout::decode_values(const Query& at, const Channels& values, std::size_t channels,
                           LocalState& state) const noexcept {
    (state.*axes_[0]).value = at.first;
    (state.*axes_[1]).value = at.second;
    decode_into([&](Dual LocalState::*member) -> double& { return (state.*member).value; },
                [&](std::size_t n) { return values[n]; }, channels);
}

}  // namespace fluidtab::plane
