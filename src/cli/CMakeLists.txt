# The command line: fluidtab_cli holds all of it, for the executable and for the Python package.

# The file commands/NAME.cpp defines `Command NAME_command()`.
file(GLOB command_files CONFIGURE_DEPENDS commands/*.cpp)
set(declarations "")
set(calls "")
foreach(file IN LISTS command_files)
    cmake_path(GET file STEM name)
    string(APPEND declarations "Command ${name}_command();\n")
    string(APPEND calls "        ${name}_command(),\n")
endforeach()
configure_file(all_commands.cpp.in all_commands.cpp @ONLY)

fluidtab_sources(cli_sources ${CMAKE_CURRENT_SOURCE_DIR})
list(REMOVE_ITEM cli_sources ${CMAKE_CURRENT_SOURCE_DIR}/main.cpp)
add_library(fluidtab_cli STATIC ${cli_sources} ${CMAKE_CURRENT_BINARY_DIR}/all_commands.cpp)
fluidtab_configure(fluidtab_cli)
fluidtab_use(fluidtab_cli CLI11 nlohmann_json)
find_package(Iconv REQUIRED)  # a part of the C library on Linux
target_link_libraries(fluidtab_cli
    PUBLIC fluidtab_fit fluidtab_export fluidtab_studies PRIVATE Iconv::Iconv)
fluidtab_optimise_lightly(fluidtab_cli)
# Each of these holds a large library that runs once per command.
set_source_files_properties(parser.cpp json.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS -O0)

if(FLUIDTAB_CLI)
    add_executable(fluidtab_command main.cpp)
    fluidtab_configure(fluidtab_command)
    target_link_libraries(fluidtab_command PRIVATE fluidtab_cli)
    set_target_properties(fluidtab_command PROPERTIES
        OUTPUT_NAME fluidtab RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
endif()
