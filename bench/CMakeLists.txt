# The loops that bench/look_up.py times.
add_library(fluidtab_bench MODULE harness.cpp)
fluidtab_configure(fluidtab_bench)
target_link_libraries(fluidtab_bench PRIVATE fluidtab)
