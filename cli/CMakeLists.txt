add_executable(lfrgen_cli commands.cpp console.cpp help.cpp tables.cpp)
target_link_libraries(lfrgen_cli PRIVATE lfrgen_pipeline)
# The precompiled header is made for libraries, and fits only code that is compiled like theirs.
target_compile_options(lfrgen_cli PRIVATE -fPIC $<IF:$<CONFIG:Release>,-O1,-Og>)
target_precompile_headers(lfrgen_cli REUSE_FROM lfrgen_precompiled)
set_target_properties(lfrgen_cli PROPERTIES OUTPUT_NAME lfrgen POSITION_INDEPENDENT_CODE OFF)
