cmake_minimum_required(VERSION 3.24)
project(builder LANGUAGES CXX)

find_package(fluidtab 0.1 REQUIRED COMPONENTS fit)
add_executable(builder builder.cpp)
target_link_libraries(builder PRIVATE fluidtab::fit)
