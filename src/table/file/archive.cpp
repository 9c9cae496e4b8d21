#include "table/file/archive.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <stdexcept>
#include <utility>

#include "fluidtab/error.hpp"
#include "table/file/checksum.hpp"

namespace fluidtab {
namespace {

static_assert(std::endian::native == std::endian::little, "tables are mapped as little-endian");

// The line ends and the high byte show a transfer in text mode.
constexpr std::array<char, 8> signature{'\x89', 'F', 'T', 'A', 'B', '\r', '\n', '\x1a'};
constexpr std::uint32_t max_sections = 4096;

struct Header {
    std::array<char, 8> signature;
    std::uint64_t checksum;  // of everything after this field
    std::uint32_t version;
    std::uint32_t sections;
    std::uint64_t file_size;
    std::array<char, 32> reserved;
};

struct Entry {
    std::array<char, 48> name;  // padded with zeros
    std::uint64_t offset;
    std::uint64_t size;
};

static_assert(sizeof(Header) == storage_alignment && sizeof(Entry) == storage_alignment);
constexpr std::size_t checked_from = offsetof(Header, version);

template <class Record>
Record read(std::span<const std::byte> bytes, std::size_t offset) {
    Record record{};
    std::memcpy(&record, bytes.data() + offset, sizeof record);
    return record;
}

Header checked_header(std::span<const std::byte> bytes) {
    if (bytes.empty()) {
        throw FileError("it is empty");
    }
    if (std::memcmp(bytes.data(), signature.data(), std::min(bytes.size(), signature.size())) !=
        0) {
        throw FileError("it is not a fluidtab table (make one with `fluidtab build`)");
    }
    if (bytes.size() < sizeof(Header)) {
        throw FileError("it is truncated within its header; copy or build it again");
    }
    const auto header = read<Header>(bytes, 0);
    if (header.version > format_version) {
        throw FileError("it has format version " + std::to_string(header.version) +
                        ", newer than the version " + std::to_string(format_version) +
                        " that this fluidtab reads; upgrade fluidtab");
    }
    if (header.file_size != bytes.size()) {
        throw FileError(
            std::string(header.file_size > bytes.size() ? "it is truncated" : "it is too long") +
            ": it has " + std::to_string(bytes.size()) + " bytes and should have " +
            std::to_string(header.file_size) + "; copy or build it again");
    }
    if (header.checksum != checksum(bytes.subspan(checked_from))) {
        throw FileError("it is corrupt: the checksum does not match; copy or build it again");
    }
    if (header.version == 0 || header.sections > max_sections ||
        sizeof(Header) + header.sections * sizeof(Entry) > bytes.size()) {
        throw_malformed("header", "is inconsistent");
    }
    return header;
}

std::size_t aligned(std::size_t size) {
    return (size + storage_alignment - 1) / storage_alignment * storage_alignment;
}

}  // namespace

void throw_malformed(std::string_view part, std::string_view fault) {
    throw FileError("it is malformed: '" + std::string(part) + "' " + std::string(fault) +
                    "; build it again");
}

Archive::Archive(Storage storage) : storage_(std::move(storage)) {
    const Header header = checked_header(bytes());
    for (std::size_t n = 0; n < header.sections; ++n) {
        const auto entry = read<Entry>(bytes(), sizeof(Header) + n * sizeof(Entry));
        if (entry.offset % storage_alignment != 0 || entry.offset > bytes().size() ||
            entry.size > bytes().size() - entry.offset) {
            throw_malformed("directory", "points outside the file");
        }
        const std::string name(entry.name.begin(),
                               std::find(entry.name.begin(), entry.name.end(), '\0'));
        sections_[name] = bytes().subspan(entry.offset, entry.size);
    }
}

std::span<const std::byte> Archive::section(const std::string& name) const {
    const auto found = sections_.find(name);
    if (found == sections_.end()) {
        throw_malformed(name, "is missing");
    }
    return found->second;
}

Archive ArchiveWriter::finish() const {
    std::vector<std::byte> file(sizeof(Header) + sections_.size() * sizeof(Entry));
    std::size_t entry_offset = sizeof(Header);
    for (const auto& [name, contents] : sections_) {
        Entry entry{{}, file.size(), contents.size()};
        if (name.size() > entry.name.size()) {
            throw std::logic_error("section name too long: " + name);
        }
        std::copy(name.begin(), name.end(), entry.name.begin());
        std::memcpy(&file[entry_offset], &entry, sizeof entry);
        entry_offset += sizeof entry;
        file.insert(file.end(), contents.begin(), contents.end());
        file.resize(aligned(file.size()));
    }
    if (file.size() > max_table_bytes) {
        throw RequestError("the table would pass 2 GiB; loosen the tolerance or narrow the range");
    }

    Header header{signature,   0, format_version, static_cast<std::uint32_t>(sections_.size()),
                  file.size(), {}};
    std::memcpy(file.data(), &header, sizeof header);
    header.checksum = checksum(std::span(file).subspan(checked_from));
    std::memcpy(file.data(), &header, sizeof header);
    return Archive(copy_bytes(file));
}

}  // namespace fluidtab
