add_executable(lfrgen_cli console.cpp help.cpp main.cpp tables.cpp)
target_link_libraries(lfrgen_cli PRIVATE lfrgen_pipeline)
target_compile_options(lfrgen_cli PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0>)
set_target_properties(lfrgen_cli PROPERTIES OUTPUT_NAME lfrgen)
