lfrgen_library(graph
  SOURCES
    block_store.cpp buckets.cpp buffer.cpp descriptor.cpp edge_list.cpp edge_sorter.cpp
    edge_stream.cpp external.cpp memberships.cpp message.cpp parallel.cpp permutation.cpp scratch.cpp
    scratch_file.cpp vector_sort.cpp
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE TBB::tbb hwy::hwy_contrib ZLIB::ZLIB ${STXXL_LIBRARY} ${ZSTD_LIBRARY})
target_include_directories(lfrgen_graph SYSTEM PRIVATE ${STXXL_INCLUDE_DIR} ${ZSTD_INCLUDE_DIR})
# GCC 12 reports a false positive inside STXXL's sorter after inlining.
set_source_files_properties(external.cpp PROPERTIES COMPILE_OPTIONS -Wno-array-bounds)
