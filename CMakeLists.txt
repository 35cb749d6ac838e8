cmake_minimum_required(VERSION 3.25)
project(lfrgen VERSION 1.0.0 LANGUAGES CXX
  DESCRIPTION "LFR benchmarks and degree-preserving null models within a memory budget")

option(LFRGEN_TESTS "Build the tests" OFF)
option(LFRGEN_EXPERIMENTS "Build the programs behind the experiments and benchmarks" OFF)
option(LFRGEN_FUZZERS "Build the libFuzzer targets (needs Clang)" OFF)
option(LFRGEN_PYTHON "Build the Python module" OFF)

if(NOT CMAKE_BUILD_TYPE AND PROJECT_IS_TOP_LEVEL)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
include(cmake/targets.cmake)

# Each library may use only those above it.
add_subdirectory(graph)
add_subdirectory(havel_hakimi)
add_subdirectory(randomization)
add_subdirectory(lfr)
add_subdirectory(analysis)
add_subdirectory(pipeline)
add_subdirectory(cli)
