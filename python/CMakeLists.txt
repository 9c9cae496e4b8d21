# The extension fluidtab._core.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
    OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
find_package(nanobind CONFIG REQUIRED)

# Each bindings/NAME.cpp defines fluidtab::python::bind_NAME(module). The others add to the class
# Table, so its file goes first.
file(GLOB binding_sources CONFIGURE_DEPENDS bindings/*.cpp)
file(GLOB support_sources CONFIGURE_DEPENDS bindings/support/*.cpp)
set(names table)
foreach(source IN LISTS binding_sources)
    cmake_path(GET source STEM name)
    list(APPEND names ${name})
endforeach()
list(REMOVE_DUPLICATES names)
foreach(name IN LISTS names)
    string(APPEND declarations "void bind_${name}(nanobind::module_& module);\n")
    string(APPEND calls "    fluidtab::python::bind_${name}(module);\n")
endforeach()
configure_file(bindings/module.cpp.in module.cpp @ONLY)

nanobind_add_module(fluidtab_python NB_SUPPRESS_WARNINGS NB_DOMAIN fluidtab
    ${binding_sources} ${support_sources} ${CMAKE_CURRENT_BINARY_DIR}/module.cpp)
fluidtab_configure(fluidtab_python)
target_include_directories(fluidtab_python PRIVATE bindings)
target_link_libraries(fluidtab_python PRIVATE fluidtab_cli)
target_link_options(fluidtab_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)
set(package ${CMAKE_CURRENT_BINARY_DIR}/fluidtab)
set_target_properties(fluidtab_python PROPERTIES
    OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY $<1:${package}>)
# nanobind's own sources cannot share a translation unit.
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD OFF)

# What else a binding needs, such as another library.
file(GLOB binding_settings CONFIGURE_DEPENDS bindings/*.cmake)
foreach(settings IN LISTS binding_settings)
    include(${settings})
endforeach()

if(SKBUILD)
    install(TARGETS fluidtab_python LIBRARY DESTINATION . COMPONENT python)
    return()
endif()

# Links to the Python files make this folder a package that is never stale.
file(MAKE_DIRECTORY ${package})
file(GLOB old_entries ${package}/*)
foreach(entry IN LISTS old_entries)
    if(IS_SYMLINK ${entry})
        file(REMOVE ${entry})
    endif()
endforeach()
file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/fluidtab fluidtab/*)
list(REMOVE_ITEM entries __pycache__)
foreach(entry IN LISTS entries)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/fluidtab/${entry} ${package}/${entry} SYMBOLIC)
endforeach()

# As in the wheel, for `fluidtab config`.
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/include ${package}/include SYMBOLIC)
file(MAKE_DIRECTORY ${package}/lib)
file(CREATE_LINK ${PROJECT_BINARY_DIR}/src/libfluidtab.a ${package}/lib/libfluidtab.a SYMBOLIC)
