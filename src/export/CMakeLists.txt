# libfluidtab_export: tables in the formats of other programs.

# The file formats/NAME.cpp defines `Format NAME_format()`.
file(GLOB format_files CONFIGURE_DEPENDS formats/*.cpp)
set(declarations "")
set(calls "")
foreach(file IN LISTS format_files)
    cmake_path(GET file STEM name)
    string(APPEND declarations "Format ${name}_format();\n")
    string(APPEND calls "        ${name}_format(),\n")
endforeach()

file(READ c_look_up.c.in c_look_up)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS c_look_up.c.in)
configure_file(generated.cpp.in generated.cpp @ONLY)

fluidtab_sources(export_sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(fluidtab_export STATIC ${export_sources} ${CMAKE_CURRENT_BINARY_DIR}/generated.cpp)
add_library(fluidtab::export ALIAS fluidtab_export)
fluidtab_configure(fluidtab_export)
fluidtab_optimise_lightly(fluidtab_export)
target_link_libraries(fluidtab_export PUBLIC fluidtab)
