# `cmake --install`, in three components: lookup (with all headers), fit and cli.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/fluidtab)
set(pkgconfig_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
set(generated ${PROJECT_BINARY_DIR}/package)

# A C or Fortran compiler does not link the C++ library by itself.
if("c++" IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES)
    set(runtime_flags "-lc++ -lm")
else()
    set(runtime_flags "-lstdc++ -lm")
endif()
string(REPLACE " " ";" runtime_libraries ${runtime_flags})
foreach(library IN LISTS runtime_libraries)
    target_link_libraries(fluidtab INTERFACE
        $<INSTALL_INTERFACE:$<$<NOT:$<LINK_LANGUAGE:CXX>>:${library}>>)
endforeach()

# The pkg-config files find the prefix from their own place, so an installation can be moved.
file(RELATIVE_PATH prefix_from_pkgconfig
    ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" prefix_from_pkgconfig ${prefix_from_pkgconfig})
foreach(folder INCLUDEDIR LIBDIR DATADIR)
    set(pkgconfig_${folder} "\${prefix}")
    cmake_path(APPEND pkgconfig_${folder} ${CMAKE_INSTALL_${folder}})
endforeach()

get_property(fit_packages GLOBAL PROPERTY fluidtab_packages)
list(REMOVE_DUPLICATES fit_packages)
list(REMOVE_ITEM fit_packages OpenMP)  # only the flow solver uses it, which is not installed
configure_package_config_file(cmake/fluidtab-config.cmake.in ${generated}/fluidtab-config.cmake
    INSTALL_DESTINATION ${package_folder} PATH_VARS CMAKE_INSTALL_DATADIR)
# What is released keeps working, so any later version will do.
write_basic_package_version_file(${generated}/fluidtab-config-version.cmake
    COMPATIBILITY AnyNewerVersion)
configure_file(cmake/fluidtab.pc.in ${generated}/fluidtab.pc @ONLY)

install(TARGETS fluidtab fluidtab_core EXPORT fluidtab-lookup COMPONENT lookup
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT fluidtab-lookup NAMESPACE fluidtab:: DESTINATION ${package_folder} COMPONENT lookup)
install(DIRECTORY include/fluidtab TYPE INCLUDE COMPONENT lookup)
install(FILES fortran/fluidtab.f90 DESTINATION ${CMAKE_INSTALL_DATADIR}/fluidtab COMPONENT lookup)
install(FILES ${generated}/fluidtab-config.cmake ${generated}/fluidtab-config-version.cmake
              cmake/FortranModule.cmake
    DESTINATION ${package_folder} COMPONENT lookup)
install(FILES ${generated}/fluidtab.pc DESTINATION ${pkgconfig_folder} COMPONENT lookup)

if(NOT FLUIDTAB_FIT)
    return()
endif()

set(fit_flags "")
foreach(name export fit)
    if(TARGET fluidtab_${name})
        set_target_properties(fluidtab_${name} PROPERTIES EXPORT_NAME ${name})
        install(TARGETS fluidtab_${name} EXPORT fluidtab-fit COMPONENT fit)
        list(APPEND fit_flags -lfluidtab_${name})
    endif()
endforeach()
get_property(package_flags GLOBAL PROPERTY fluidtab_package_flags)
list(FILTER package_flags EXCLUDE REGEX openmp)
list(TRANSFORM CMAKE_DL_LIBS PREPEND -l OUTPUT_VARIABLE dl_flags)
list(APPEND fit_flags ${package_flags} ${dl_flags} -pthread)
list(JOIN fit_flags " " fit_flags)
configure_file(cmake/fluidtab-fit.pc.in ${generated}/fluidtab-fit.pc @ONLY)
install(EXPORT fluidtab-fit NAMESPACE fluidtab:: DESTINATION ${package_folder} COMPONENT fit)
install(FILES ${generated}/fluidtab-fit.pc DESTINATION ${pkgconfig_folder} COMPONENT fit)

get_property(programs GLOBAL PROPERTY fluidtab_programs)
if(programs)
    install(TARGETS ${programs} COMPONENT cli)
endif()
