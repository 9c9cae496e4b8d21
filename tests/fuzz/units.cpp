// Quantities, ranges and names as typed: each is refused with RequestError, or makes sense.
// The first byte chooses the dimension.
#include "cli/units.hpp"

#include <cmath>
#include <cstdlib>

#include "fluidtab/error.hpp"

namespace {

template <class Check>
void refused_or(Check holds) {
    try {
        if (!holds()) {
            std::abort();
        }
    } catch (const fluidtab::RequestError&) {
        return;
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fluidtab;
    if (size == 0) {
        return 0;
    }
    constexpr unsigned dimensions = static_cast<unsigned>(cli::Dimension::angle) + 1;
    const auto dimension = static_cast<cli::Dimension>(data[0] % dimensions);
    const std::string_view text(reinterpret_cast<const char*>(data) + 1, size - 1);
    refused_or([&] { return std::isfinite(cli::parse_quantity(text, dimension, 0.044)); });
    refused_or([&] { return cli::parse_unit(text, dimension).scale > 0; });
    refused_or([&] {
        const Interval range = cli::parse_interval(text, dimension);
        return std::isfinite(range.min) && std::isfinite(range.max);
    });
    refused_or([&] { return parse_output(name(parse_output(text))) == parse_output(text); });
    refused_or([&] { return parse_pair(name(parse_pair(text))) == parse_pair(text); });
    return 0;
}
