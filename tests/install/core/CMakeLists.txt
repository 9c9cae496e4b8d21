cmake_minimum_required(VERSION 3.24)
project(core_alone LANGUAGES CXX)

find_package(fluidtab 0.1 REQUIRED)
add_executable(write_image write_image.cpp)
target_link_libraries(write_image PRIVATE fluidtab::fluidtab)

add_executable(on_host on_host.cpp)
target_link_libraries(on_host PRIVATE fluidtab::core)
target_compile_options(on_host PRIVATE -fno-exceptions -fno-rtti -Wall -Wextra -Wpedantic -Werror)
set_target_properties(on_host PROPERTIES CXX_STANDARD 17 CXX_EXTENSIONS OFF NO_SYSTEM_FROM_IMPORTED ON)
