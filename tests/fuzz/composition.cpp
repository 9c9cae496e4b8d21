// Any bytes as a composition: it is refused, or has a basis and named fractions from 0 to 100.
#include "cli/csv/composition.hpp"

#include <cstdlib>
#include <sstream>

#include "fluidtab/error.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fluidtab;
    std::istringstream stream(std::string(data, data + size));
    try {
        const cli::CompositionFile file = cli::read_composition(stream);
        if (file.basis != cli::Basis::mole && file.basis != cli::Basis::mass) {
            std::abort();
        }
        for (const auto& [component, fraction] : file.fractions) {
            if (component.empty() || !(fraction >= 0 && fraction <= 100)) {
                std::abort();
            }
        }
    } catch (const FileError&) {
        return 0;
    } catch (const RequestError&) {
        return 0;
    }
    return 0;
}
