lfrgen_room(core
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE TBB::tbb hwy::hwy hwy::hwy_contrib ZLIB::ZLIB ${STXXL_LIBRARY} ${ZSTD_LIBRARY})
target_include_directories(lfrgen_core SYSTEM PRIVATE ${STXXL_INCLUDE_DIR} ${ZSTD_INCLUDE_DIR})
lfrgen_vector_source(storage/bucket_index.cpp)
# GCC 12 reports a false positive inside STXXL's sorter after inlining.
# Optimising it under a sanitizer takes minutes, and its loser tree shifts by -1 for a value it ignores.
set_source_files_properties(storage/external.cpp PROPERTIES
  COMPILE_OPTIONS "-Wno-array-bounds;$<$<CONFIG:Sanitize>:-O0>;$<$<CONFIG:Sanitize>:-fno-sanitize=shift>")
