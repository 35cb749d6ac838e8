lfrgen_room(randomization PUBLIC lfrgen_havel_hakimi PRIVATE TBB::tbb hwy::hwy)
lfrgen_vector_source(kernel/kernel.cpp)
lfrgen_vector_source(pgcb/routing.cpp)
