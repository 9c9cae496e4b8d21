// A fitted table: open it, look states up, save it.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "fluidtab/error.hpp"
#include "fluidtab/info.hpp"
#include "fluidtab/property.hpp"
#include "fluidtab/state.hpp"

namespace fluidtab {

class Model;

/// Immutable, and cheap to copy: copies and threads share one mapping. Look-ups never throw,
/// lock or allocate.
class Table {
public:
    /// Maps the file and verifies its checksum. Throws FileError with the cause.
    static Table open(const std::filesystem::path& path);
    /// Copies the contents of a table file. Throws FileError with the cause.
    static Table from_bytes(std::span<const std::byte> bytes);

    /// Replaces `path` in one step, so a failed save leaves the old file. Throws FileError.
    void save(const std::filesystem::path& path) const;
    /// The contents of the table's file, valid while a copy of the table lives.
    std::span<const std::byte> bytes() const noexcept;

    /// A default table as one block of bytes for the header-only core; see fluidtab/core.hpp.
    /// Throws RequestError for any other table.
    std::vector<std::byte> image() const;

    const Info& info() const noexcept;
    /// Whether the table has this output. If not, look-ups give missing_property.
    bool gives(Output output) const noexcept;
    bool accepts(Pair pair) const noexcept;
    /// Every pair that the table accepts. Each one with rho also works with v.
    std::vector<Pair> pairs() const;

    /// Everything the table has about one state: `table.at(Pressure{8e6}, Enthalpy{4e5})`.
    State at(Value first, Value second, Options options = {}) const noexcept;
    /// The same, paying only for `wanted`. Other members may be left NaN.
    State at(Value first, Value second, PropertySet wanted, Options options = {}) const noexcept;
    /// One output of one state, such as a derivative.
    double get(Output output, Value first, Value second, Options options = {},
               Status* status = nullptr) const noexcept;
    FlowState flow(Density rho, InternalEnergy u, Options options = {}) const noexcept;

    /// Looks `count` states up, and returns how many have a status other than ok. `status` is
    /// null, or takes one status per state.
    std::size_t eval(std::size_t count, Input first, Input second, std::span<const Column> columns,
                     Status* status = nullptr, Options options = {}) const noexcept;

    /// For fluidtab's own builders and exporters; Model is not a public type.
    explicit Table(std::shared_ptr<const Model> model) noexcept;
    const Model& model() const noexcept { return *model_; }

private:
    std::shared_ptr<const Model> model_;
};

/// The library's version, such as "0.1.0".
std::string_view version() noexcept;

/// The kernels in use: "avx512", "avx2" or "portable". The widest that the processor runs, unless
/// the environment variable FLUIDTAB_KERNELS names a narrower one.
std::string_view kernel_name() noexcept;

}  // namespace fluidtab
