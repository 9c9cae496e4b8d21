# Settings that all of fluidtab's own targets share.

if(FLUIDTAB_SANITIZE)
    add_compile_options(-fsanitize=${FLUIDTAB_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_compile_definitions(FLUIDTAB_SANITIZED)  # the core then leaves inlining to the compiler
    add_link_options(-fsanitize=${FLUIDTAB_SANITIZE})
    if(FLUIDTAB_SANITIZE MATCHES address)
        # AddressSanitizer sees the bad accesses. These checks on every pointer keep even
        # std::array's operator[] from being inlined, and make inner loops eight times slower.
        add_compile_options(-fno-sanitize=alignment,null,object-size,pointer-overflow)
    endif()
endif()

function(fluidtab_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
    target_compile_options(${target} PRIVATE
        -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
        -Wno-missing-field-initializers $<$<BOOL:${FLUIDTAB_WERROR}>:-Werror>
        # GCC 12 warns wrongly of std::string's operator+, and of partly filled scratch arrays.
        "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-maybe-uninitialized>"
        # Both let loops with sqrt, division and comparisons vectorise. Neither changes a result.
        -fno-math-errno -fno-trapping-math
        -fno-semantic-interposition)

    # The tests link every library under src/, and every program there is installed.
    get_target_property(type ${target} TYPE)
    set(source_folder ${PROJECT_SOURCE_DIR}/src)
    cmake_path(IS_PREFIX source_folder ${CMAKE_CURRENT_SOURCE_DIR} in_source_folder)
    if(in_source_folder AND type STREQUAL STATIC_LIBRARY)
        set_property(GLOBAL APPEND PROPERTY fluidtab_libraries ${target})
    elseif(in_source_folder AND type STREQUAL EXECUTABLE)
        set_property(GLOBAL APPEND PROPERTY fluidtab_programs ${target})
    endif()
endfunction()

# For code whose time goes into the libraries below it, so that optimising only slows the build.
function(fluidtab_optimise_lightly target)
    if(FLUIDTAB_SANITIZE)
        target_compile_options(${target} PRIVATE -O0)
    else()
        target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
endfunction()

# Sets `variable` to the C++ sources under the given folders.
function(fluidtab_sources variable)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
    set(${variable} ${files} PARENT_SCOPE)
endfunction()

# Adds each folder that matches a pattern and has a CMakeLists.txt.
function(fluidtab_add_folders)
    cmake_parse_arguments(arg "" "" EXCEPT ${ARGN})
    list(TRANSFORM arg_UNPARSED_ARGUMENTS APPEND /CMakeLists.txt OUTPUT_VARIABLE patterns)
    file(GLOB lists CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${patterns})
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        if(NOT folder IN_LIST arg_EXCEPT)
            add_subdirectory(${PROJECT_SOURCE_DIR}/${folder} ${PROJECT_BINARY_DIR}/${folder})
        endif()
    endforeach()
endfunction()
