// What stands behind a Table. A table method derives from Model and solves for one state; inputs,
// statuses, outputs, derivatives and states outside the range are handled here for all methods.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "table/batch.hpp"
#include "table/file/archive.hpp"
#include "table/known_misses.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

class Model {
public:
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;
    virtual ~Model() = default;

    const Archive& archive() const noexcept { return archive_; }
    const Info& info() const noexcept { return info_; }

    /// `pair` is canonical.
    virtual bool accepts(Pair pair) const noexcept = 0;
    /// Empty unless the method or its options leave this state of the source out on purpose. It
    /// then names all such states, as in "two-phase states". Any other refusal is a fault.
    virtual std::string_view leaves_out(const State& /*state*/) const noexcept { return {}; }
    /// Whether the table has every output of the request.
    bool gives(const core::Request& request) const noexcept {
        return info_.properties.contains_all(request.valued) &&
               differentiable_.contains_all(request.differentiated) &&
               (has_second_derivatives_ || !request.second_derivatives);
    }

    /// Fills `state`, which arrives all NaN, and returns ok, outside_range or not_covered. The
    /// query's pair is an accepted one. On failure `state` may hold anything.
    virtual Status solve(const Query& query, Needs needs, Phase hint,
                         LocalState& state) const noexcept = 0;

    /// Table's functions. A method overrides them where it can beat answer() for each state.
    virtual State at(Value first, Value second, PropertySet wanted, Options options) const noexcept;
    virtual FlowState flow(double rho, double u, Options options) const noexcept;
    virtual Status eval_state(Value first, Value second, std::span<const Column> columns,
                              Options options) const noexcept;
    /// The caller keeps the arithmetic quiet.
    virtual std::size_t eval(const Batch& batch) const noexcept;

    const KnownMisses& known_misses() const noexcept { return known_misses_; }

    /// Prepares a batch, runs it through eval(), and adds `verified` and what `strict` asks.
    std::size_t run(Batch batch) const noexcept;

    /// solve() for any query: checks the inputs, applies `options`, and leaves NaN on failure.
    Status answer(const Query& query, Needs needs, Options options,
                  LocalState& state) const noexcept;

    /// Writes the outputs and status of one state of a batch, and returns the status.
    Status eval_one(const Batch& batch, std::size_t index) const noexcept;

protected:
    using CurvedState = core::LocalState<core::Dual<Dual>>;

    Model(Archive archive, Info info, bool has_second_derivatives = false);

    /// As solve(), with second derivatives, for a method that has them.
    virtual void solve_curved(const Query& /*query*/, Needs /*needs*/, Phase /*hint*/,
                              CurvedState& /*state*/) const noexcept {}

private:
    bool write_rare_outputs(const Batch& batch, std::size_t index, Status status) const noexcept;

    std::size_t mark_unverified(const Batch& batch) const noexcept;

    Archive archive_;
    Info info_;
    KnownMisses known_misses_;
    PropertySet differentiable_;
    bool has_second_derivatives_;
};

/// The model that the archive's "info" section names. Throws FileError.
std::shared_ptr<const Model> open_model(Archive archive);
/// The same for the papers' methods. src/research defines it.
std::shared_ptr<const Model> open_research_model(Archive archive, Info info);

}  // namespace fluidtab
