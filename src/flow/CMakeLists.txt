# Flows on tables and on equations of state, for the commands duct, nozzle, flow and uq.
fluidtab_sources(flow_sources ${CMAKE_CURRENT_SOURCE_DIR})
add_library(fluidtab_flow STATIC ${flow_sources})
fluidtab_configure(fluidtab_flow)
fluidtab_use(fluidtab_flow OpenMP)
target_link_libraries(fluidtab_flow PUBLIC fluidtab_fit)
