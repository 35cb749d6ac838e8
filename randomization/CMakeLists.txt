lfrgen_library(randomization
  SOURCES
    em_cb.cpp em_es.cpp em_gcb.cpp em_pgcb.cpp im_cb.cpp im_es.cpp kernel.cpp pgcb_batch.cpp
    pgcb_plan.cpp pgcb_rows.cpp pool_table.cpp randomizer.cpp realization.cpp routing.cpp
    schedule.cpp small_curveball.cpp trade_sequence.cpp
  PUBLIC lfrgen_havel_hakimi
  PRIVATE TBB::tbb hwy::hwy)
lfrgen_vector_source(kernel.cpp)
lfrgen_vector_source(routing.cpp)
