cmake_minimum_required(VERSION 3.25)
project(example LANGUAGES CXX)

find_package(lfrgen 1.0 REQUIRED)
add_executable(example example.cpp)
target_link_libraries(example PRIVATE lfrgen::lfrgen)

# Each installed header compiles alone.
foreach(header lfrgen samples stream graph/error)
  file(GENERATE OUTPUT ${header}.cpp CONTENT "#include <lfrgen/${header}.hpp>\nstatic lfrgen::Cancelled error;\n")
  target_sources(example PRIVATE ${PROJECT_BINARY_DIR}/${header}.cpp)
endforeach()

find_library(STXXL_LIBRARY stxxl REQUIRED)
find_package(OpenMP REQUIRED)
add_executable(stxxl_host stxxl_host.cpp)
target_link_libraries(stxxl_host PRIVATE lfrgen::lfrgen ${STXXL_LIBRARY} OpenMP::OpenMP_CXX)
target_compile_options(stxxl_host PRIVATE -O1)
