# Every dependency is a Debian package. All that are missing are named in one line.
set(missing)

# lfrgen_need(DEBIAN_PACKAGE NAME ...), with the arguments of find_package.
macro(lfrgen_need package name)
  find_package(${name} ${ARGN} QUIET)
  if(NOT ${name}_FOUND)
    list(APPEND missing ${package})
  endif()
endmacro()

# For those that come without a CMake package on some releases.
macro(lfrgen_need_files package name library header)
  find_library(${name}_LIBRARY ${library})
  find_path(${name}_INCLUDE_DIR ${header})
  if(NOT ${name}_LIBRARY OR NOT ${name}_INCLUDE_DIR)
    list(APPEND missing ${package})
  endif()
endmacro()

find_package(Threads REQUIRED)
lfrgen_need_files(libstxxl-dev STXXL stxxl stxxl.h)
lfrgen_need(libtbb-dev TBB CONFIG)
lfrgen_need(libhwy-dev hwy CONFIG)
lfrgen_need(libfmt-dev fmt 9 CONFIG)
lfrgen_need(libboost-program-options-dev Boost CONFIG COMPONENTS program_options)
lfrgen_need(nlohmann-json3-dev nlohmann_json CONFIG)
lfrgen_need(zlib1g-dev ZLIB)
lfrgen_need_files(libzstd-dev ZSTD zstd zstd.h)
lfrgen_need(libbz2-dev BZip2)
lfrgen_need(liblzma-dev LibLZMA)
lfrgen_need(libexpat1-dev EXPAT 2.4)
lfrgen_need_files(libssl-dev CRYPTO crypto openssl/sha.h)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp)
if(NOT NANOFLANN_INCLUDE_DIR)
  list(APPEND missing libnanoflann-dev)
endif()
if(LFRGEN_PYTHON)
  lfrgen_need(python3-dev Python 3.10 COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
endif()

if(missing)
  list(JOIN missing " " missing)
  # CMake does not wrap a line that is indented.
  message(FATAL_ERROR "lfrgen needs libraries that were not found. On Debian or Ubuntu, run\n"
    " sudo apt install ${missing}\nand try again. Elsewhere, install their counterparts.")
endif()
