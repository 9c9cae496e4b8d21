// Any bytes as a network in SU2's format: it is refused, or every look-up stays in bounds.
#include <cstdlib>

#include "fluidtab/network.hpp"
#include "support/exercise.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace fluidtab;
    const MlpFile file{"fuzz", std::string(data, data + size)};
    try {
        const Table table = import_networks({&file, 1}, nullptr, {.tolerance = 1e-2});
        test::Random random(size);
        if (test::exercise(table, random) != 0) {
            std::abort();
        }
    } catch (const FileError&) {
        return 0;
    } catch (const RequestError&) {
        return 0;
    }
    return 0;
}
