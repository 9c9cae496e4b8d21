// Table::image(): a view and its arrays in one block.
#include "fluidtab/core/image.hpp"

#include <cstring>

#include "fluidtab/table.hpp"
#include "table/spline/spline_model.hpp"

namespace fluidtab {

std::vector<std::byte> Table::image() const {
    const core::View* view = view_of(*model_);
    if (view == nullptr) {
        throw RequestError("the core serves tables of the method 'spline', and this one's is '" +
                           info().method + "'");
    }
    core::ImageHeader header{.view = *view};
    std::vector<std::byte> block(sizeof header);
    auto append = [&](auto& array) {
        block.resize((block.size() + storage_alignment - 1) / storage_alignment *
                     storage_alignment);
        const std::size_t offset = block.size();
        const auto contents = std::as_bytes(std::span(array.data, array.size));
        block.insert(block.end(), contents.begin(), contents.end());
        // NOLINTNEXTLINE(performance-no-int-to-ptr): see ImageHeader.
        array.data = reinterpret_cast<decltype(array.data)>(offset);
    };
    header.view.for_each_array(append);
    header.image_size = block.size();
    std::memcpy(block.data(), &header, sizeof header);
    return block;
}

}  // namespace fluidtab
