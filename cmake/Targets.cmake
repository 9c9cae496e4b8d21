# Settings that all of fluidtab's own targets share.

if(FLUIDTAB_SANITIZE)
    add_compile_options(-fsanitize=${FLUIDTAB_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=${FLUIDTAB_SANITIZE})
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
endfunction()

# Sets `variable` to the C++ sources under the given folders.
function(fluidtab_sources variable)
    list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE patterns)
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${patterns})
    set(${variable} ${files} PARENT_SCOPE)
endfunction()
