lfrgen_library(havel_hakimi
  SOURCES
    configuration_model.cpp degree_model.cpp degree_sequence.cpp erdos_gallai.cpp havel_hakimi.cpp power_law.cpp
    rewiring.cpp tile.cpp
  PUBLIC lfrgen_graph)
