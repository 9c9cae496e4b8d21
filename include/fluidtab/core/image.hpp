// A table as one block of bytes that may be copied anywhere: a header, and then the arrays.
#pragma once

#include "fluidtab/core/view.hpp"

namespace fluidtab::core {

/// Table::image() writes it. An image is not a file format: it serves the release that made it.
struct ImageHeader {
    /// Its last byte counts the changes to View.
    static constexpr std::uint64_t expected_signature = 0x46544142494d4701;

    std::uint64_t signature = expected_signature;
    std::uint64_t view_size = sizeof(View);
    std::uint64_t image_size = 0;
    View view;  ///< with each array's offset in the image in place of its address
};

/// Sets `view` to the table in `image`, as it lies at `copy`, which may be a device's address and
/// is not read. False if these are not the `size` bytes of an image from this release, or if `copy`
/// is not a multiple of 8.
inline bool view_image(const void* image, std::size_t size, const void* copy, View& view) {
    ImageHeader header;
    const auto base = reinterpret_cast<std::uintptr_t>(copy);
    if (size < sizeof header || base % alignof(double) != 0) {
        return false;
    }
    std::memcpy(&header, image, sizeof header);
    bool sound = header.signature == ImageHeader::expected_signature &&
                 header.view_size == sizeof(View) && header.image_size == size;
    auto place = [&](auto& array) {
        const auto offset = reinterpret_cast<std::uintptr_t>(array.data);
        sound = sound && offset <= size && array.size <= (size - offset) / sizeof *array.data;
        // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may be another processor's.
        array.data = reinterpret_cast<decltype(array.data)>(base + offset);
    };
    header.view.for_each_array(place);
    if (sound) {
        view = header.view;
    }
    return sound;
}

}  // namespace fluidtab::core
