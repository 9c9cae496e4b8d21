// The table file: a header, a directory and named arrays. docs/file-format.md has the layout.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "table/file/storage.hpp"

namespace fluidtab {

inline constexpr std::uint32_t format_version = 1;

/// Throws FileError: the named part of a file contradicts the rest.
[[noreturn]] void throw_malformed(std::string_view part, std::string_view fault);

class Archive {
public:
    /// Checks the header, the checksum and the directory. Throws FileError with the cause.
    explicit Archive(Storage storage);

    std::span<const std::byte> bytes() const noexcept { return storage_.bytes; }
    bool has(const std::string& name) const { return sections_.contains(name); }

    /// The section's elements, in place. Throws FileError if it is absent.
    template <class Element>
    std::span<const Element> array(const std::string& name) const {
        const std::span<const std::byte> raw = section(name);
        if (raw.size() % sizeof(Element) != 0) {
            throw_malformed(name, "ends within a number");
        }
        return {reinterpret_cast<const Element*>(raw.data()), raw.size() / sizeof(Element)};
    }

    /// The same, for a section that must hold `count` elements.
    template <class Element>
    std::span<const Element> array(const std::string& name, std::size_t count) const {
        const std::span<const Element> elements = array<Element>(name);
        if (elements.size() != count) {
            throw_malformed(name, "has the wrong length");
        }
        return elements;
    }

private:
    std::span<const std::byte> section(const std::string& name) const;

    Storage storage_;
    std::map<std::string, std::span<const std::byte>> sections_;
};

class ArchiveWriter {
public:
    /// Copies a contiguous range of numbers or characters, replacing any section of that name.
    template <class Range>
    void put(const std::string& name, const Range& elements) {
        const auto raw = std::as_bytes(std::span(elements));
        sections_[name].assign(raw.begin(), raw.end());
    }

    /// The whole file, with its sections in the order of their names.
    Archive finish() const;

private:
    std::map<std::string, std::vector<std::byte>> sections_;
};

}  // namespace fluidtab
