# NAME.cpp is a libFuzzer target. Its seeds are the files in NAME/, and its words are in NAME.dict.
# CTest gives each a short run from a fixed seed, and the target run_fuzz_NAME a long one.
if(NOT CMAKE_CXX_COMPILER_ID STREQUAL Clang OR NOT FLUIDTAB_SANITIZE MATCHES address)
    return()
endif()
set(FLUIDTAB_FUZZ_SECONDS 60 CACHE STRING "The length of a long run")

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(fuzz_${name} ${source})
    fluidtab_configure(fuzz_${name})
    target_include_directories(fuzz_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    if(name MATCHES ^table_)
        target_link_libraries(fuzz_${name} PRIVATE fluidtab)
    else()
        target_link_libraries(fuzz_${name} PRIVATE ${all_libraries})
    endif()

    # libFuzzer keeps what it finds in the first folder.
    set(inputs ${CMAKE_CURRENT_BINARY_DIR}/${name}_corpus)
    file(MAKE_DIRECTORY ${inputs})
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name})
        list(APPEND inputs ${CMAKE_CURRENT_SOURCE_DIR}/${name})
    endif()
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${name}.dict)
        list(APPEND inputs -dict=${CMAKE_CURRENT_SOURCE_DIR}/${name}.dict)
    endif()
    add_test(NAME fuzz_${name}
        COMMAND fuzz_${name} -seed=1 -runs=20000 -max_total_time=5 -timeout=20 ${inputs})
    add_custom_target(run_fuzz_${name} USES_TERMINAL
        COMMAND fuzz_${name} -max_total_time=${FLUIDTAB_FUZZ_SECONDS} -timeout=20 ${inputs})
endforeach()
