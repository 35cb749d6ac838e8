lfrgen_room(model PUBLIC lfrgen_randomization PRIVATE hwy::hwy)
lfrgen_vector_source(clustering/triangle_switches.cpp)
