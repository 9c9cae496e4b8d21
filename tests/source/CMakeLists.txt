add_library(coolprop_stand_in MODULE libraries/coolprop_stand_in.cpp)
fluidtab_configure(coolprop_stand_in)
target_link_libraries(coolprop_stand_in PRIVATE fluidtab_fit)

add_library(gas_plugin MODULE libraries/gas_plugin.cpp)
fluidtab_configure(gas_plugin)
target_include_directories(gas_plugin PRIVATE ${PROJECT_SOURCE_DIR}/include)

add_dependencies(test_source clausius_plugin coolprop_stand_in gas_plugin)
target_link_libraries(test_source PRIVATE ${CMAKE_DL_LIBS})
target_compile_definitions(test_source PRIVATE
    CLAUSIUS_PLUGIN="$<TARGET_FILE:clausius_plugin>"
    COOLPROP_STAND_IN="$<TARGET_FILE:coolprop_stand_in>"
    GAS_PLUGIN="$<TARGET_FILE:gas_plugin>")
