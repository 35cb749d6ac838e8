lfrgen_room(core
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE Boost::headers TBB::tbb hwy::hwy hwy::hwy_contrib ZLIB::ZLIB BZip2::BZip2 LibLZMA::LibLZMA EXPAT::EXPAT
    nlohmann_json::nlohmann_json
    ${STXXL_LIBRARY} ${ZSTD_LIBRARY} ${CRYPTO_LIBRARY})
target_include_directories(lfrgen_core SYSTEM PRIVATE
  ${STXXL_INCLUDE_DIR} ${ZSTD_INCLUDE_DIR} ${CRYPTO_INCLUDE_DIR})
lfrgen_vector_source(storage/bucket_index.cpp)
lfrgen_vector_source(support/vector_sort.cpp)
# GCC 12 reports a false positive inside STXXL's merger after inlining. Optimising the containers
# under a sanitizer takes minutes, and a loser tree shifts by -1 for a value that it ignores.
set_property(SOURCE storage/external_queue.cpp storage/record_sorter.cpp PROPERTY COMPILE_OPTIONS
  -Wno-array-bounds "$<$<CONFIG:Release>:-O2>" $<$<CONFIG:Sanitize>:-Og> $<$<CONFIG:Sanitize>:-fno-sanitize=shift>)
