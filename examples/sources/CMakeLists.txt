enable_language(C)

add_executable(example_own_model own_model.cpp)
fluidtab_configure(example_own_model)
target_link_libraries(example_own_model PRIVATE fluidtab::fit)
add_test(NAME example_own_model COMMAND example_own_model)
# Berthelot's line is van der Waals's with (T/Tc)^2 for T/Tc, and (p/pc)(T/Tc) for p/pc.
set_tests_properties(example_own_model PROPERTIES PASS_REGULAR_EXPRESSION "boils at 124\\.0[1-3]"
    FAIL_REGULAR_EXPRESSION "Missed")

# A plug-in needs fluidtab's header and nothing else.
add_library(clausius_plugin MODULE clausius_plugin.c)
target_include_directories(clausius_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_compile_options(clausius_plugin PRIVATE
    -Wall -Wextra -Wpedantic $<$<BOOL:${FLUIDTAB_WERROR}>:-Werror>)
target_link_libraries(clausius_plugin PRIVATE m)
