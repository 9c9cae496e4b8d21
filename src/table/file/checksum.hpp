#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace fluidtab {

/// XXH64 with seed 0, written from its specification so that reading a table needs no library.
std::uint64_t checksum(std::span<const std::byte> bytes) noexcept;

}  // namespace fluidtab
