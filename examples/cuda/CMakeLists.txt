cmake_minimum_required(VERSION 3.24)
project(flow LANGUAGES CXX CUDA)

find_package(fluidtab 0.1 REQUIRED)

# The kernel needs the core's headers alone.
add_library(kernel STATIC flow.cu)
target_compile_features(kernel PRIVATE cuda_std_17)
target_link_libraries(kernel PRIVATE fluidtab::core)

# The library opens the file.
add_executable(flow main.cpp)
target_link_libraries(flow PRIVATE kernel fluidtab::fluidtab)
