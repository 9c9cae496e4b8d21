# fluidtab::fortran. A .mod file suits one compiler alone, so the user's project compiles the module.
function(fluidtab_add_fortran_module source)
    if(NOT CMAKE_Fortran_COMPILER_LOADED OR TARGET fluidtab_fortran)
        return()
    endif()
    set(modules ${CMAKE_CURRENT_BINARY_DIR}/fluidtab_modules)
    add_library(fluidtab_fortran STATIC EXCLUDE_FROM_ALL ${source})
    add_library(fluidtab::fortran ALIAS fluidtab_fortran)
    set_target_properties(fluidtab_fortran PROPERTIES
        Fortran_MODULE_DIRECTORY ${modules} POSITION_INDEPENDENT_CODE ON)
    target_include_directories(fluidtab_fortran PUBLIC ${modules})
    target_link_libraries(fluidtab_fortran PUBLIC fluidtab::fluidtab)
endfunction()
