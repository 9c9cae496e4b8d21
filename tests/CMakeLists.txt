# The C++ files directly in tests/<folder> make one GoogleTest program, test_<folder>, so that its
# tests can share tables. tests/<folder>/CMakeLists.txt, if there is one, may add to that target.

function(fluidtab_configure_test target)
    fluidtab_configure(${target})
    fluidtab_use(${target} GTest)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_definitions(${target} PRIVATE FLUIDTAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
    target_compile_options(${target} PRIVATE -O0)  # their time goes into compiling, not running
endfunction()

# Sanitizers make the identities several times slower, so there they run on some of the tables.
set(filter *)
if(FLUIDTAB_SANITIZE)
    set(filter -*/IdealGas:*/DomeCutByPressure:*/DensityOnly:Methods/Identities.*/uniform:Methods/Identities.*/quadtree:Methods/Identities.*/stretched_mixture)
endif()

set(core_folders core table fit source)
get_property(all_libraries GLOBAL PROPERTY fluidtab_libraries)

file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
list(REMOVE_ITEM folders support fuzz install)
foreach(folder IN LISTS folders)
    file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    if(NOT sources)
        continue()
    endif()
    add_executable(test_${folder} ${sources})
    fluidtab_configure_test(test_${folder})
    if(folder IN_LIST core_folders)
        target_link_libraries(test_${folder} PRIVATE fluidtab_fit)
    else()
        target_link_libraries(test_${folder} PRIVATE ${all_libraries})
    endif()
    add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1 --gtest_filter=${filter})
endforeach()

# The examples left out are projects of their own, which tests/install builds as a user would.
fluidtab_add_folders(${PROJECT_SOURCE_DIR}/examples/*
    EXCEPT examples/c examples/cpp examples/cuda examples/fortran examples/mpi)
if(NOT FLUIDTAB_SANITIZE)
    fluidtab_add_folders(${PROJECT_SOURCE_DIR}/bench)
endif()
fluidtab_add_folders(*)
