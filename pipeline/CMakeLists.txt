# The stages only call the hot loops of other rooms.
lfrgen_room(pipeline COLD EXCEPT api
  PUBLIC lfrgen_lfr lfrgen_abcd lfrgen_sbm lfrgen_null_models lfrgen_analysis
  PRIVATE nlohmann_json::nlohmann_json Boost::program_options TBB::tbb)
set_source_files_properties(run/manifest.cpp PROPERTIES
  COMPILE_DEFINITIONS LFRGEN_VERSION="${PROJECT_VERSION}")
# From version 13 on, GCC suspects every function that takes a temporary and returns a reference.
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 13)
  target_compile_options(lfrgen_pipeline PRIVATE -Wno-dangling-reference)
endif()

# The program does without the public functions. As objects, they all go into the shared library.
add_library(lfrgen_api OBJECT api/lfrgen.cpp api/samples.cpp api/stream.cpp)
target_link_libraries(lfrgen_api PUBLIC lfrgen_pipeline)
lfrgen_cold_with_precompiled(lfrgen_api)
