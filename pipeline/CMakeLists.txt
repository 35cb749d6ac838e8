lfrgen_library(pipeline
  SOURCES
    axes.cpp benchmark.cpp classic.cpp destination.cpp flow.cpp generate.cpp input.cpp inspect.cpp
    manifest.cpp null_model.cpp numbers.cpp option_parser.cpp option_table.cpp parameters.cpp
    resources.cpp session.cpp settings.cpp sweep.cpp lfrgen.cpp
  PUBLIC lfrgen_lfr lfrgen_analysis nlohmann_json::nlohmann_json
  PRIVATE Boost::program_options TBB::tbb)
set_source_files_properties(manifest.cpp PROPERTIES
  COMPILE_DEFINITIONS LFRGEN_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and the JSON library is slow to optimise.
target_compile_options(lfrgen_pipeline PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0>)
