# A project of its own: cmake -S examples -B build/examples && cmake --build build/examples
cmake_minimum_required(VERSION 3.25)
project(lfrgen_examples LANGUAGES CXX)

find_package(lfrgen 1.0 REQUIRED)

# Debian's STXXL has no CMake package, and is configured for OpenMP.
find_library(STXXL_LIBRARY stxxl REQUIRED)
find_package(OpenMP REQUIRED)

add_executable(stxxl_pipeline stxxl_pipeline.cpp)
target_link_libraries(stxxl_pipeline PRIVATE lfrgen::lfrgen ${STXXL_LIBRARY} OpenMP::OpenMP_CXX)
