// Bytes on disk and in memory.
#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <span>

namespace fluidtab {

inline constexpr std::size_t max_table_bytes = std::size_t{1} << 31;
inline constexpr std::size_t storage_alignment = 64;

/// Read-only bytes, aligned to storage_alignment, that live as long as any copy of `owner`.
struct Storage {
    std::shared_ptr<const void> owner;
    std::span<const std::byte> bytes;
};

/// Maps a regular file of at most max_table_bytes. Throws FileError with the cause alone.
Storage map_file(const std::filesystem::path& path);

Storage copy_bytes(std::span<const std::byte> bytes);

/// Writes a temporary file beside `path`, flushes it to disk and renames it, so `path` holds the
/// old contents or the new ones whatever happens. Throws FileError.
void write_atomically(const std::filesystem::path& path, std::span<const std::byte> bytes);

}  // namespace fluidtab
