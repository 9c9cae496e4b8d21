# Third-party libraries: the system's package if there is one, otherwise a pinned release.

include(FetchContent)

# A dependency found in one folder is needed to link in others.
set(CMAKE_FIND_PACKAGE_TARGETS_GLOBAL ON)

# Downloads a release unless `target` exists. With HEADERS, `target` is just that folder of it.
function(fluidtab_download name target)
    cmake_parse_arguments(arg "" "REPOSITORY;TAG;HEADERS" "OPTIONS" ${ARGN})
    if(TARGET ${target})
        return()
    endif()
    message(STATUS "${name} is not installed: downloading ${arg_TAG} from ${arg_REPOSITORY}")
    # No such subfolder exists, so this only fetches.
    FetchContent_Declare(${name} GIT_REPOSITORY ${arg_REPOSITORY} GIT_TAG ${arg_TAG}
                         GIT_SHALLOW ON SOURCE_SUBDIR fetch-only)
    FetchContent_MakeAvailable(${name})
    FetchContent_GetProperties(${name} SOURCE_DIR source BINARY_DIR binary)
    if(arg_HEADERS)
        add_library(${target} INTERFACE IMPORTED GLOBAL)
        target_include_directories(${target} INTERFACE ${source}/${arg_HEADERS})
    else()
        set(CMAKE_POLICY_DEFAULT_CMP0077 NEW)
        set(CMAKE_UNITY_BUILD OFF)
        foreach(option IN LISTS arg_OPTIONS)
            string(REPLACE "=" ";" name_and_value ${option})
            set(${name_and_value})
        endforeach()
        add_subdirectory(${source} ${binary} EXCLUDE_FROM_ALL)
    endif()
endfunction()

# Lets `target` use libraries privately, such as fluidtab_use(fluidtab_cli CLI11 nlohmann_json).
function(fluidtab_use target)
    foreach(name IN LISTS ARGN)
        set(headers "")
        set(library "")
        if(name STREQUAL CLI11)
            set(headers CLI11::CLI11)
            find_package(CLI11 2.1 CONFIG QUIET)
            fluidtab_download(CLI11 ${headers} HEADERS include
                REPOSITORY https://github.com/CLIUtils/CLI11.git TAG v2.1.2)
        elseif(name STREQUAL nlohmann_json)
            set(headers nlohmann_json::nlohmann_json)
            find_package(nlohmann_json 3.10 CONFIG QUIET)
            fluidtab_download(nlohmann_json ${headers} HEADERS single_include
                REPOSITORY https://github.com/nlohmann/json.git TAG v3.11.2)
        elseif(name STREQUAL Qhull)  # the reentrant C library, <libqhull_r/qhull_ra.h>
            find_package(Qhull CONFIG QUIET)
            if(TARGET Qhull::qhull_r)
                set(library Qhull::qhull_r)
                set_property(GLOBAL APPEND PROPERTY fluidtab_packages Qhull)
                set_property(GLOBAL APPEND PROPERTY fluidtab_package_flags -lqhull_r)
            else()
                fluidtab_download(Qhull qhullstatic_r
                    REPOSITORY https://github.com/qhull/qhull.git TAG v8.0.2)
                FetchContent_GetProperties(Qhull SOURCE_DIR source)
                target_include_directories(${target} SYSTEM PRIVATE ${source}/src)
                target_sources(${target} PRIVATE $<TARGET_OBJECTS:qhullstatic_r>)
            endif()
        elseif(name STREQUAL OpenMP)  # comes with the compiler; without it, loops run serially
            find_package(OpenMP QUIET COMPONENTS CXX)
            if(TARGET OpenMP::OpenMP_CXX)
                set(library OpenMP::OpenMP_CXX)
                set_property(GLOBAL APPEND PROPERTY fluidtab_packages OpenMP)
                set_property(GLOBAL APPEND PROPERTY fluidtab_package_flags ${OpenMP_CXX_FLAGS})
            endif()
        elseif(name STREQUAL GTest)
            find_package(GTest 1.11 CONFIG QUIET)
            fluidtab_download(GTest GTest::gtest OPTIONS INSTALL_GTEST=OFF
                REPOSITORY https://github.com/google/googletest.git TAG release-1.12.1)
            set(library GTest::gtest GTest::gmock GTest::gtest_main)
        else()
            message(FATAL_ERROR "fluidtab_use does not know ${name}: add it to this function")
        endif()
        # An installed fluidtab does not need the header-only libraries.
        target_link_libraries(${target} PRIVATE $<BUILD_INTERFACE:${headers}> ${library})
    endforeach()
endfunction()
