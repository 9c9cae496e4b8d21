// What stands behind a Table. A table method derives from Model and solves for one state; inputs,
// statuses, outputs, derivatives and states outside the range are handled here for all methods.
#pragma once

#include <cstddef>
#include <memory>
#include <span>

#include "fluidtab/info.hpp"
#include "table/file/archive.hpp"
#include "table/local_state.hpp"

namespace fluidtab {

/// The pair as models see it: with rho for v, and in the order rho, p, T, h, s, u, Q.
Pair canonical(Pair pair) noexcept;

/// Finite inputs of a canonical pair.
struct Query {
    Pair pair;
    double first;
    double second;
};

/// Orders two inputs, and turns v into rho.
Query make_query(Value first, Value second) noexcept;

/// The arguments of Table::eval, with the inputs in canonical order. `first` may still be v.
struct Batch {
    Batch(const Info& info, std::size_t states, Input a, Input b, std::span<const Column> outputs,
          Status* statuses, Options settings) noexcept;

    Query query(std::size_t index) const noexcept;

    std::size_t count;
    Pair pair;
    Input first;
    Input second;
    std::span<const Column> columns;
    Status* status;
    Options options;
    PropertySet valued;          ///< properties whose values are asked for
    PropertySet differentiated;  ///< properties that appear in a derivative
    Needs needs;
    Status success = Status::ok;  ///< missing_property if the table lacks an output
};

class Model {
public:
    Model(const Model&) = delete;
    Model& operator=(const Model&) = delete;
    virtual ~Model() = default;

    const Archive& archive() const noexcept { return archive_; }
    const Info& info() const noexcept { return info_; }

    /// `pair` is canonical.
    virtual bool accepts(Pair pair) const noexcept = 0;

    /// Fills `state`, which arrives all NaN, and returns ok, outside_range or not_covered. The
    /// query's pair is an accepted one. On failure `state` may hold anything.
    virtual Status solve(const Query& query, Needs needs, Phase hint,
                         LocalState& state) const noexcept = 0;

    /// A method overrides these where it can beat calling answer() for each state.
    virtual State at(const Query& query, PropertySet wanted, Options options) const noexcept;
    virtual std::size_t eval(const Batch& batch) const noexcept;

    /// solve() for any query: checks the inputs, applies `options`, and leaves NaN on failure.
    Status answer(const Query& query, Needs needs, Options options,
                  LocalState& state) const noexcept;

    /// Writes the outputs and status of one state of a batch, and returns the status.
    Status eval_one(const Batch& batch, std::size_t index) const noexcept;

protected:
    Model(Archive archive, Info info);

private:
    Archive archive_;
    Info info_;
};

/// The model that the archive's "info" section names. Throws FileError.
std::shared_ptr<const Model> open_model(Archive archive);
/// The same for the papers' methods. src/research defines it.
std::shared_ptr<const Model> open_research_model(Archive archive, Info info);

}  // namespace fluidtab
