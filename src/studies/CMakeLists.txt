# Flows, uncertainty, comparison and timing, on tables and on equations of state.
fluidtab_sources(study_sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(fluidtab_studies STATIC ${study_sources})
fluidtab_configure(fluidtab_studies)
fluidtab_use(fluidtab_studies OpenMP)
target_link_libraries(fluidtab_studies PUBLIC fluidtab_fit)
