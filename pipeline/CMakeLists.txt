lfrgen_room(pipeline
  PUBLIC lfrgen_lfr lfrgen_analysis
  PRIVATE nlohmann_json::nlohmann_json Boost::program_options TBB::tbb)
set_source_files_properties(run/manifest.cpp PROPERTIES
  COMPILE_DEFINITIONS LFRGEN_VERSION="${PROJECT_VERSION}")
# The stages only call the hot loops of other rooms.
target_compile_options(lfrgen_pipeline PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0>)
