// Takes table files apart by docs/file-format.md, without the library's reader.
#pragma once

#include <cstdint>
#include <cstring>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "table/file/checksum.hpp"

namespace fluidtab::test {

class TableBytes {
public:
    static constexpr std::size_t checksum_at = 8;
    static constexpr std::size_t version_at = 16;
    static constexpr std::size_t section_count_at = 20;
    static constexpr std::size_t file_size_at = 24;
    static constexpr std::size_t record_size = 64;  // of the header, and of a directory entry

    struct Section {
        std::string name;
        std::size_t offset_at;  ///< where the directory holds the offset, and then the size
        std::size_t offset;
        std::size_t size;
    };

    explicit TableBytes(std::span<const std::byte> file) : bytes(file.begin(), file.end()) {}

    template <class Number>
    Number read(std::size_t offset) const {
        Number number;
        std::memcpy(&number, &bytes.at(offset), sizeof number);
        return number;
    }
    template <class Number>
    void write(std::size_t offset, Number number) {
        std::memcpy(&bytes.at(offset), &number, sizeof number);
    }

    std::vector<Section> sections() const {
        std::vector<Section> all;
        for (std::size_t n = 1; n <= read<std::uint32_t>(section_count_at); ++n) {
            const std::size_t entry = n * record_size;
            const auto* name = reinterpret_cast<const char*>(&bytes.at(entry));
            all.push_back({std::string(name, ::strnlen(name, 48)), entry + 48,
                           read<std::uint64_t>(entry + 48), read<std::uint64_t>(entry + 56)});
        }
        return all;
    }
    Section section(const std::string& name) const {
        for (const Section& candidate : sections()) {
            if (candidate.name == name) {
                return candidate;
            }
        }
        throw std::out_of_range("no section " + name);
    }
    std::vector<double> doubles(const std::string& name) const {
        const Section found = section(name);
        std::vector<double> numbers(found.size / sizeof(double));
        std::memcpy(numbers.data(), &bytes.at(found.offset), found.size);
        return numbers;
    }

    /// Makes the recorded size and checksum true, so that a damaged file gets past them.
    std::span<const std::byte> sealed() {
        if (bytes.size() >= record_size) {
            write<std::uint64_t>(file_size_at, bytes.size());
            write(checksum_at, checksum(std::span(bytes).subspan(version_at)));
        }
        return bytes;
    }

    std::vector<std::byte> bytes;
};

}  // namespace fluidtab::test
