# The look-up of a default table, in headers alone.
add_library(fluidtab_core INTERFACE)
add_library(fluidtab::core ALIAS fluidtab_core)
set_target_properties(fluidtab_core PROPERTIES EXPORT_NAME core)
target_compile_features(fluidtab_core INTERFACE cxx_std_17)
target_include_directories(fluidtab_core INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

# libfluidtab: opens tables and looks states up. It depends on the C++ library alone.
# A research method's look-up is part of it, and that method's fit/ folder is part of the fitter.
fluidtab_sources(research_fits research/fit research/*/fit)
fluidtab_sources(look_up_sources base table research)
list(REMOVE_ITEM look_up_sources ${research_fits})
add_library(fluidtab STATIC ${look_up_sources})
add_library(fluidtab::fluidtab ALIAS fluidtab)
fluidtab_configure(fluidtab)
target_link_libraries(fluidtab PUBLIC fluidtab_core)
set_source_files_properties(table/table.cpp PROPERTIES
    COMPILE_DEFINITIONS FLUIDTAB_VERSION="${PROJECT_VERSION}")

set_source_files_properties(table/spline/kernels_portable.cpp PROPERTIES
    SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set(avx2 -mavx2 -mfma -ffp-contract=fast)
    set_source_files_properties(table/spline/kernels_avx2.cpp research/entropy/kernels_avx2.cpp PROPERTIES
        COMPILE_OPTIONS "${avx2}")
    set_source_files_properties(table/spline/kernels_avx512.cpp research/entropy/kernels_avx512.cpp PROPERTIES
        COMPILE_OPTIONS "${avx2};-mavx512f;-mavx512vl;-mavx512dq")
endif()

if(NOT FLUIDTAB_FIT)
    return()
endif()

# libfluidtab_fit: sources, fitting and verification.
find_package(Threads REQUIRED)
fluidtab_sources(fit_sources fit source)
add_library(fluidtab_fit STATIC ${fit_sources} ${research_fits})
add_library(fluidtab::fit ALIAS fluidtab_fit)
fluidtab_configure(fluidtab_fit)
target_link_libraries(fluidtab_fit PUBLIC fluidtab PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

fluidtab_use(fluidtab_fit Qhull)
# Qhull's headers define many macros.
set_source_files_properties(research/mesh/fit/delaunay.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# The command, and the libraries that it alone needs.
if(FLUIDTAB_CLI OR FLUIDTAB_PYTHON OR FLUIDTAB_TESTS)
    fluidtab_add_folders(*)
endif()
