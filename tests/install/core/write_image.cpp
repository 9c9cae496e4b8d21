// Writes the image of a table to the standard output.
#include <cstdio>
#include <fluidtab/table.hpp>

int main(int /*count*/, char** words) {
    const std::vector<std::byte> image = fluidtab::Table::open(words[1]).image();
    return std::fwrite(image.data(), 1, image.size(), stdout) == image.size() ? 0 : 1;
}
