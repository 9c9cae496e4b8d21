fluidtab_use(fluidtab_fit Qhull)
# Qhull's headers define many macros.
set_source_files_properties(fit/mesh/delaunay.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
