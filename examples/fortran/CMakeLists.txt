cmake_minimum_required(VERSION 3.24)
project(compressor LANGUAGES Fortran)

find_package(fluidtab 0.1 REQUIRED)
add_executable(compressor compressor.f90)
target_link_libraries(compressor PRIVATE fluidtab::fortran)
