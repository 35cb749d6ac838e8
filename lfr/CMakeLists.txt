lfrgen_library(lfr
  SOURCES
    assignment.cpp blueprint.cpp community_graphs.cpp community_sizes.cpp feasibility.cpp merge.cpp
    model.cpp moves.cpp repair.cpp subgraph.cpp
  PUBLIC lfrgen_randomization)
