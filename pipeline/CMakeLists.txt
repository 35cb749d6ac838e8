lfrgen_room(pipeline EXCEPT api
  PUBLIC lfrgen_lfr lfrgen_analysis
  PRIVATE nlohmann_json::nlohmann_json Boost::program_options TBB::tbb)
set_source_files_properties(run/manifest.cpp PROPERTIES
  COMPILE_DEFINITIONS LFRGEN_VERSION="${PROJECT_VERSION}")
# The stages only call the hot loops of other rooms.
lfrgen_cold_code(lfrgen_pipeline)

# The program does without the public functions. As objects, they all go into the shared library.
add_library(lfrgen_api OBJECT api/lfrgen.cpp api/samples.cpp api/stream.cpp)
target_link_libraries(lfrgen_api PUBLIC lfrgen_pipeline)
target_precompile_headers(lfrgen_api REUSE_FROM lfrgen_precompiled)
lfrgen_cold_code(lfrgen_api)
