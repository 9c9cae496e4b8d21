cmake_minimum_required(VERSION 3.24)
project(shared_table LANGUAGES C)

find_package(fluidtab 0.1 REQUIRED)
find_package(MPI REQUIRED)
add_executable(shared_table shared_table.c)
target_link_libraries(shared_table PRIVATE fluidtab::fluidtab MPI::MPI_C)
