cmake_minimum_required(VERSION 3.25)
project(flow LANGUAGES CXX CUDA)

find_package(fluidtab 0.1 REQUIRED)
add_executable(flow flow.cu)
target_compile_features(flow PRIVATE cuda_std_20)
# The kernel needs the core alone. The library opens the file.
target_link_libraries(flow PRIVATE fluidtab::core fluidtab::fluidtab)
