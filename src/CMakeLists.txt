# libfluidtab: opens tables and looks states up. It depends on the C++ library alone.
fluidtab_sources(look_up_sources spline table)
add_library(fluidtab STATIC ${look_up_sources})
add_library(fluidtab::fluidtab ALIAS fluidtab)
fluidtab_configure(fluidtab)
target_include_directories(fluidtab PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_source_files_properties(table/table.cpp PROPERTIES
    COMPILE_DEFINITIONS FLUIDTAB_VERSION="${PROJECT_VERSION}")

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    set(avx2 -mavx2 -mfma -ffp-contract=fast)
    set_source_files_properties(spline/kernels_avx2.cpp table/entropy/kernels_avx2.cpp PROPERTIES
        COMPILE_OPTIONS "${avx2}")
    set_source_files_properties(spline/kernels_avx512.cpp table/entropy/kernels_avx512.cpp PROPERTIES
        COMPILE_OPTIONS "${avx2};-mavx512f;-mavx512vl;-mavx512dq")
endif()

if(NOT FLUIDTAB_FIT)
    return()
endif()

# libfluidtab_fit: sources, fitting and verification.
find_package(Threads REQUIRED)
fluidtab_sources(fit_sources fit source)
add_library(fluidtab_fit STATIC ${fit_sources})
add_library(fluidtab::fit ALIAS fluidtab_fit)
fluidtab_configure(fluidtab_fit)
target_link_libraries(fluidtab_fit PUBLIC fluidtab PRIVATE Threads::Threads ${CMAKE_DL_LIBS})

# A method that needs a third-party library calls fluidtab_use(fluidtab_fit ...) in this file.
file(GLOB method_dependencies CONFIGURE_DEPENDS fit/*/dependencies.cmake)
foreach(file IN LISTS method_dependencies)
    include(${file})
endforeach()

# The command, and the libraries that it alone needs.
if(FLUIDTAB_CLI OR FLUIDTAB_PYTHON OR FLUIDTAB_TESTS)
    fluidtab_add_folders(*)
endif()
