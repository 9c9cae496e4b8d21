// A batch takes its states through each step together, so that the processor overlaps their waits
// for memory and for results. Whatever is not plain goes through the single-state path instead.
#include "research/plane/newton.hpp"
#include "research/plane/plane_model.hpp"

namespace fluidtab::plane {
namespace {

constexpr std::size_t lane_count = 16;
constexpr std::size_t fewest_for_lanes = 8;
constexpr int max_lane_reads = 6;

}  // namespace

// A mesh has a tree for its own plane too, and a grid needs none.
void PlaneModel::start_lanes(std::span<Lane> lanes, std::size_t channels) const noexcept {
    const bool native = lanes.front().query.pair == layout_.pair();
    const KdTree* tree = seed_points_.tree(lanes.front().query.pair);
    for (Lane& lane : lanes) {
        lane.place = search_place(lane.query);
        lane.cursor.zones = lane.zones;
        lane.cursor.seed_point = no_index;
        lane.cursor.settled = false;
        lane.channels = native ? channels : main_channels;
        lane.stride = longest_step;
        lane.inverted = !native;
        lane.stage = Lane::moving;
    }
    if (tree == nullptr) {
        return;
    }
    for (Lane& lane : lanes) {
        Neighbour near{};
        if (!near_seed_points(lane.place) || !tree->nearby(lane.place, lane.zones, near)) {
            lane.stage = Lane::given_up;
            continue;
        }
        lane.cursor.seed_point = near.index;
        interpolant_->prefetch(near.index);
        if (!native) {
            lane.cursor.zones &= near.zones;
            __builtin_prefetch(&tangents_[near.index].place);
            __builtin_prefetch(&tangents_[near.index].keys.back());
        }
    }
    for (Lane& lane : lanes) {
        if (lane.stage == Lane::moving && !native) {
            lane.place = start_near(lane.query, lane.place, lane.cursor.seed_point);
        }
    }
    for (Lane& lane : lanes) {
        if (lane.stage == Lane::moving) {
            interpolant_->approach(lane.place, lane.cursor);
        }
    }
}

// Newton's method, for as long as each step is less than half of the one before.
inline void PlaneModel::step_lane(Lane& lane, const Dual& a, const Dual& b,
                                  std::size_t channels) const noexcept {
    const Coordinates step =
        newton_step(a, b, a.value - lane.query.first, b.value - lane.query.second);
    const double stride = length(step);
    if (stride < converged_step && lane.channels == channels) {
        lane.stage = Lane::done;
        layout_.take_step(step, lane.at, lane.reading);
    } else if (stride < lane.stride) {
        lane.place = {lane.place.x + step.x, lane.place.y + step.y};
        lane.stride = std::max(stride / 2, converged_step);
        lane.channels = stride < nearly_converged_step ? channels : main_channels;
    } else {
        lane.stage = Lane::given_up;
    }
}

void PlaneModel::read_lanes(std::span<Lane> lanes, Needs needs) const noexcept {
    const Pair pair = lanes.front().query.pair;
    const bool native = pair == layout_.pair();
    const bool held = layout_.holds(pair.first) && layout_.holds(pair.second);
    const std::size_t channels = channels_for(needs);
    start_lanes(lanes, channels);
    if (const std::size_t channel = layout_.channel_along_y(pair); channel < all_channels) {
        for (Lane& lane : lanes) {
            if (lane.stage == Lane::moving &&
                interpolant_->solve_for_y(lane.place, channel,
                                          given_and_other(lane.query, layout_.pair().first)[1],
                                          lane.cursor)) {
                lane.channels = channels;
            }
        }
    }
    bool moving = true;
    for (int reads = 0; moving && reads < max_lane_reads; ++reads) {
        for (Lane& lane : lanes) {
            if (lane.stage == Lane::moving) {
                lane.at = native ? lane.query : layout_.query(lane.place);
                const bool covered =
                    read_interpolant(lane.at, lane.place, lane.channels, lane.cursor, lane.reading);
                lane.stage = !covered ? Lane::given_up : native ? Lane::done : Lane::moving;
            }
        }
        moving = false;
        for (Lane& lane : lanes) {
            if (lane.stage == Lane::moving) {
                if (held) {
                    step_lane(lane, layout_.held(pair.first, lane.at, lane.reading),
                              layout_.held(pair.second, lane.at, lane.reading), channels);
                } else {
                    layout_.decode(lane.at, lane.reading, main_channels, lane.state);
                    step_lane(lane, lane.state.*key_member(pair.first),
                              lane.state.*key_member(pair.second), channels);
                }
                moving = moving || lane.stage == Lane::moving;
            }
        }
    }
}

// Turns the lane's reading into its state. False if that is in doubt.
inline bool PlaneModel::finish_lane(Lane& lane, Needs needs) const noexcept {
    LocalState& state = lane.state;
    const bool doubtful = lane.inverted && may_stray(lane.query, lane.zones);
    const bool ambiguous = lane.inverted && may_have_twin(lane.query.pair);
    if (needs.slopes || doubtful || ambiguous) {
        layout_.decode(lane.at, lane.reading, channels_for(needs), state);
    } else {
        layout_.decode_values(lane.at, lane.reading.value, channels_for(needs), state);
    }
    if (!p_.contains(state.p.value) || !T_.contains(state.T.value) ||
        (doubtful && astray(lane.zones, state)) || (ambiguous && shrinks_when_warmed(state))) {
        return false;
    }
    restore_inputs(lane.query, state);
    state.phase =
        single_phase_label(state.p.value, state.T.value, state.rho.value, info().constants);
    return true;
}

std::size_t PlaneModel::eval(const Batch& batch) const noexcept {
    if (has_gaps_) {
        return eval_with_gaps(batch);
    }
    if (batch.count < fewest_for_lanes || frame_.measured != 0 || !accepts(batch.pair) ||
        batch.pair.second == Property::Q || !is_ordinary(batch.request)) {
        return Model::eval(batch);
    }
    std::array<Lane, lane_count> room;
    std::size_t flagged = 0;
    const auto eval_alone = [&](std::size_t index) {
        flagged += eval_one(batch, index) == Status::ok ? 0U : 1U;
    };
    for (std::size_t index = 0; index < batch.count;) {
        for (const Column& column : batch.columns) {
            __builtin_prefetch(column.values + std::min(index + lane_count / 2, batch.count - 1));
            __builtin_prefetch(column.values + std::min(index + lane_count, batch.count - 1));
        }
        std::size_t count = 0;
        for (; index < batch.count && count < room.size(); ++index) {
            Lane& lane = room[count];
            lane.index = index;
            lane.query.pair = batch.pair;
            const double first =
                batch.first.values[static_cast<std::ptrdiff_t>(index) * batch.first.stride];
            lane.query.first = batch.first.property == Property::v ? 1 / first : first;
            lane.query.second =
                batch.second.values[static_cast<std::ptrdiff_t>(index) * batch.second.stride];
            const bool finite = std::isfinite(first + lane.query.first + lane.query.second);
            lane.zones = finite ? verdict_on(lane.query, batch.options.hint).zones : Zones{0};
            if ((lane.zones & zone::single_phase) != 0) {
                ++count;
            } else {
                eval_alone(index);
            }
        }
        if (count > 0) {
            read_lanes(std::span(room).first(count), batch.needs);
        }

        std::array<const Lane*, lane_count> done{};
        std::size_t done_count = 0;
        for (Lane& lane : std::span(room).first(count)) {
            if (lane.stage != Lane::done || !finish_lane(lane, batch.needs)) {
                eval_alone(lane.index);
                continue;
            }
            done[done_count++] = &lane;
            if (batch.status != nullptr) {
                batch.status[lane.index] = batch.success;
            }
        }
        flagged += batch.success == Status::ok ? 0 : done_count;
        for (const auto& [output, values] : batch.columns) {
            const auto member = output.is_derivative ? nullptr : member_of(output.property);
            for (const Lane* lane : std::span(done).first(done_count)) {
                values[lane->index] = member != nullptr
                                          ? (lane->state.*member).value
                                          : output_of(lane->state, output, info().constants);
            }
        }
    }
    return flagged;
}

}  // namespace fluidtab::plane
