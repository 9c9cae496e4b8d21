// Where a table is not known to keep its limits, for the output `verified` and the option `strict`.
#pragma once

#include <cstdint>
#include <span>

#include "fluidtab/core/query.hpp"
#include "table/file/archive.hpp"

namespace fluidtab {

/// Outputs that miss their limits together, as one bit for each kind.
using Kinds = std::uint8_t;
namespace kind {
inline constexpr Kinds state = 1;  ///< p, T, rho, u, h and s, on which all others rest
inline constexpr Kinds sound = 2;
inline constexpr Kinds heat_capacity = 4;
inline constexpr Kinds viscosity = 8;
inline constexpr Kinds conductivity = 16;
inline constexpr Kinds derivative = 32;
inline constexpr Kinds never_verified = 64;  ///< second derivatives
}  // namespace kind

/// Those that the outputs depend on. `verified` by itself stands for all that a State holds.
Kinds kinds_needed(const core::Request& request) noexcept;
/// The one that a measurement of this output speaks of.
Kinds kind_measured(Output output) noexcept;

/// The cells of the range, which are even in ln p and ln T.
struct MissGrid {
    static constexpr int pressures = 128;
    static constexpr int temperatures = 512;
    static constexpr std::size_t cells = std::size_t{pressures} * temperatures;
    static constexpr const char* section = "unverified";

    Interval p;
    Interval T;

    /// States beyond the range fall in the nearest cell.
    std::size_t cell(double pressure, double temperature) const noexcept;
};

class KnownMisses {
public:
    /// The archive must outlive it. Throws FileError.
    KnownMisses(const Archive& archive, const Info& info);

    bool is_verified(Kinds needed, double p, double T) const noexcept;

private:
    MissGrid grid_;
    FluidConstants fluid_;
    std::span<const Kinds> cells_;  // empty if the file does not say where its misses lie
    Kinds everywhere_ = kind::never_verified;
};

}  // namespace fluidtab
