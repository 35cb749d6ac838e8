# Every dependency is a Debian package; `make setup` installs them.
find_package(TBB REQUIRED)
find_package(Boost REQUIRED CONFIG COMPONENTS program_options)
find_package(hwy REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)
find_package(BZip2 REQUIRED)
find_package(LibLZMA REQUIRED)
find_package(EXPAT 2.4 REQUIRED)
find_package(Threads REQUIRED)

# These come without a CMake package on some releases.
find_library(STXXL_LIBRARY stxxl REQUIRED)
find_path(STXXL_INCLUDE_DIR stxxl.h REQUIRED)
find_library(ZSTD_LIBRARY zstd REQUIRED)
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(NETTLE_LIBRARY nettle REQUIRED)
find_path(NETTLE_INCLUDE_DIR nettle/sha2.h REQUIRED)
