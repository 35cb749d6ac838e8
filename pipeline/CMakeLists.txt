lfrgen_room(pipeline
  PUBLIC lfrgen_lfr lfrgen_analysis nlohmann_json::nlohmann_json
  PRIVATE Boost::program_options TBB::tbb)
set_source_files_properties(jobs/manifest.cpp PROPERTIES
  COMPILE_DEFINITIONS LFRGEN_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and the JSON library is slow to optimise.
target_compile_options(lfrgen_pipeline PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0>)
