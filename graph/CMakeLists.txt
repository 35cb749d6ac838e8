lfrgen_library(graph
  SOURCES
    block_store.cpp bucket_index.cpp buckets.cpp buffer.cpp descriptor.cpp edge_list.cpp edge_sorter.cpp
    edge_stream.cpp external.cpp memberships.cpp message.cpp parallel.cpp permutation.cpp scratch.cpp
    scratch_file.cpp vector_sort.cpp
    formats/arcs.cpp formats/binary_parsers.cpp formats/compression.cpp formats/decimal.cpp
    formats/edge_list_parser.cpp
    formats/encoding.cpp formats/fields.cpp formats/format.cpp formats/graph_reader.cpp
    formats/graph_writer.cpp formats/input_file.cpp formats/labels.cpp formats/lists.cpp
    formats/matrix_market_parser.cpp formats/metis_parser.cpp formats/output_file.cpp
    formats/table.cpp formats/text_file.cpp
  PUBLIC fmt::fmt Threads::Threads
  PRIVATE TBB::tbb hwy::hwy hwy::hwy_contrib ZLIB::ZLIB ${STXXL_LIBRARY} ${ZSTD_LIBRARY})
target_include_directories(lfrgen_graph SYSTEM PRIVATE ${STXXL_INCLUDE_DIR} ${ZSTD_INCLUDE_DIR})
lfrgen_vector_source(bucket_index.cpp)
# GCC 12 reports a false positive inside STXXL's sorter after inlining.
# Optimising it under a sanitizer takes minutes, and its loser tree shifts by -1 for a value it ignores.
set_source_files_properties(external.cpp PROPERTIES
  COMPILE_OPTIONS "-Wno-array-bounds;$<$<CONFIG:Sanitize>:-O0>;$<$<CONFIG:Sanitize>:-fno-sanitize=shift>")
