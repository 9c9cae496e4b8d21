#include "table/file/storage.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstdio>
#include <new>
#include <string>
#include <system_error>

#include "fluidtab/error.hpp"
#include "table/file/link_target.hpp"

namespace fluidtab {
namespace {

[[noreturn]] void throw_system_error() { throw FileError(std::generic_category().message(errno)); }

class Descriptor {
public:
    explicit Descriptor(int number) : number_(number) {
        if (number < 0) {
            throw_system_error();
        }
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() { ::close(number_); }

    int number() const { return number_; }

private:
    int number_;
};

// Creates a file that no other thread or process has, and sets `path` to its name.
int create_temporary(const std::filesystem::path& folder, std::filesystem::path& path) {
    static std::atomic<unsigned> counter{0};
    while (true) {
        path = folder / (".fluidtab-" + std::to_string(::getpid()) + "-" +
                         std::to_string(counter++) + ".tmp");
        const int number = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (number >= 0 || errno != EEXIST) {
            return number;
        }
    }
}

void write_all(const Descriptor& file, std::span<const std::byte> bytes) {
    while (!bytes.empty()) {
        const ssize_t written = ::write(file.number(), bytes.data(), bytes.size());
        if (written < 0 && errno != EINTR) {
            throw_system_error();
        }
        bytes = bytes.subspan(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
    }
}

void replace_file(const std::filesystem::path& target, std::span<const std::byte> bytes) {
    struct stat old {};
    const bool exists = ::stat(target.c_str(), &old) == 0;
    if (!exists && errno != ENOENT) {
        throw_system_error();
    }
    if (exists && !S_ISREG(old.st_mode)) {
        throw FileError(S_ISDIR(old.st_mode) ? "it is a folder" : "it is not a regular file");
    }
    std::filesystem::path temporary;
    const Descriptor file(create_temporary(target.parent_path(), temporary));
    try {
        write_all(file, bytes);
        if ((exists && ::fchmod(file.number(), old.st_mode & 0777) != 0) ||
            ::fsync(file.number()) != 0 || std::rename(temporary.c_str(), target.c_str()) != 0) {
            throw_system_error();
        }
    } catch (const FileError&) {
        ::unlink(temporary.c_str());
        throw;
    }
}

}  // namespace

Storage map_file(const std::filesystem::path& path) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const Descriptor file(::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
    struct stat status {};
    if (::fstat(file.number(), &status) != 0) {
        throw_system_error();
    }
    if (!S_ISREG(status.st_mode)) {
        throw FileError(S_ISDIR(status.st_mode) ? "it is a folder" : "it is not a regular file");
    }
    const auto size = static_cast<std::size_t>(status.st_size);
    if (size > max_table_bytes) {
        throw FileError("it is larger than the 2 GiB that a table can have");
    }
    if (size == 0) {
        return {};
    }
    void* address = ::mmap(nullptr, size, PROT_READ, MAP_SHARED, file.number(), 0);
    if (address == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr): POSIX defines it so.
        throw_system_error();
    }
    return {std::shared_ptr<void>(address, [size](void* mapped) { ::munmap(mapped, size); }),
            {static_cast<const std::byte*>(address), size}};
}

Storage copy_bytes(std::span<const std::byte> bytes) {
    static constexpr std::align_val_t alignment{storage_alignment};
    const std::shared_ptr<void> memory(::operator new(bytes.size(), alignment),
                                       [](void* block) { ::operator delete(block, alignment); });
    auto* copy = static_cast<std::byte*>(memory.get());
    std::copy(bytes.begin(), bytes.end(), copy);
    return {memory, {copy, bytes.size()}};
}

void write_atomically(const std::filesystem::path& path, std::span<const std::byte> bytes) {
    try {
        replace_file(link_target(path), bytes);
    } catch (const FileError& error) {
        throw FileError("cannot write '" + path.string() + "': " + error.what());
    }
}

}  // namespace fluidtab
