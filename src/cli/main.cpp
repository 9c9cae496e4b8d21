#include "cli/cli.hpp"

int main(int argc, char** argv) {
    return fluidtab::cli::run({argv + (argc > 0 ? 1 : 0), argv + argc});
}
