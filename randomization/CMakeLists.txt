lfrgen_library(randomization
  SOURCES
    em_cb.cpp em_es.cpp em_gcb.cpp em_pgcb.cpp im_cb.cpp im_es.cpp kernel.cpp pgcb_batch.cpp
    pgcb_plan.cpp randomizer.cpp realization.cpp schedule.cpp small_curveball.cpp trade_sequence.cpp
  PUBLIC lfrgen_havel_hakimi
  PRIVATE TBB::tbb hwy::hwy)
# The kernel writes messages as pairs of 32-bit lanes and reads them as 64-bit words. Unless it may
# merge constants, GCC copies Highway's compression tables to the stack on every use.
set_source_files_properties(kernel.cpp PROPERTIES
  COMPILE_OPTIONS "-fno-strict-aliasing;$<$<CONFIG:Release>:-fmerge-all-constants>")
# Under a sanitizer each instruction set takes a minute to compile, and the fuzzers use none.
if(LFRGEN_FUZZERS)
  set_source_files_properties(kernel.cpp PROPERTIES COMPILE_DEFINITIONS HWY_COMPILE_ONLY_SCALAR)
elseif(CMAKE_BUILD_TYPE STREQUAL Sanitize)
  set_source_files_properties(kernel.cpp PROPERTIES
    COMPILE_DEFINITIONS "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL)")
endif()
