// A table file with its checksum made true: it is refused, or every look-up stays in bounds.
#include <cstdlib>

#include "support/exercise.hpp"
#include "support/table_bytes.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    fluidtab::test::TableBytes file(std::as_bytes(std::span(data, size)));
    try {
        const fluidtab::Table table = fluidtab::Table::from_bytes(file.sealed());
        fluidtab::test::Random random(size);
        if (fluidtab::test::exercise(table, random) != 0) {
            std::abort();
        }
    } catch (const fluidtab::FileError&) {
        return 0;
    }
    return 0;
}
