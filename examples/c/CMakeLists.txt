cmake_minimum_required(VERSION 3.24)
project(compressor LANGUAGES C)

find_package(fluidtab 0.1 REQUIRED)
add_executable(compressor compressor.c)
target_link_libraries(compressor PRIVATE fluidtab::fluidtab)
