# The libraries whose own builds do not suit: STXXL's is too old for CMake 4, Boost's needs all of
# Boost, and that of bzip2 runs what it compiles.
cmake_minimum_required(VERSION 3.25)
project(libraries LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 14)

file(GLOB_RECURSE sources ${SOURCES}/libstxxl-dev/lib/*.cpp)
add_library(stxxl STATIC ${sources})
# Debian's configuration asks for OpenMP, which lfrgen does not use.
file(READ /usr/include/stxxl/bits/config.h config)
string(REPLACE "#define STXXL_PARALLEL_MODE_EXPLICIT 1" "" config "${config}")
file(COPY ${SOURCES}/libstxxl-dev/include DESTINATION ${CMAKE_INSTALL_PREFIX})
file(WRITE ${CMAKE_INSTALL_PREFIX}/include/stxxl/bits/config.h "${config}")

file(GLOB sources ${SOURCES}/boost/libs/program_options/src/*.cpp)
add_library(program_options STATIC ${sources})
file(CREATE_LINK /usr/include/boost ${CMAKE_INSTALL_PREFIX}/include/boost SYMBOLIC)
add_library(headers INTERFACE)
install(TARGETS program_options headers EXPORT boost)
install(EXPORT boost NAMESPACE Boost:: FILE BoostConfig.cmake DESTINATION lib/cmake/Boost)

set(sources blocksort bzlib compress crctable decompress huffman randtable)
list(TRANSFORM sources REPLACE ".+" ${SOURCES}/libbz2-dev/\\0.c)
add_library(bz2 STATIC ${sources})
install(FILES ${SOURCES}/libbz2-dev/bzlib.h TYPE INCLUDE)

install(TARGETS stxxl bz2)
